import pytest

from interlock import INSTRUMENTS
from tests.interlock.dialogue import Section, refused

ONE_DIAL = [
    "dials_disagree",
    "arrived_without_line_clear",
    "lss_free",
    "handle_free",
    "train_backed",
    "line_block",
    "lss_stuck_off",
]


@pytest.mark.parametrize("cause", INSTRUMENTS["double_line"].causes)
def test_which_causes_may_suspend_one_dial(cause):
    """BWM 6.13 and 6.14."""
    s = Section()
    if cause in ONE_DIAL:
        s.x.suspend("up", cause=cause)
        assert (s.working("up"), s.y.enquire("down", "12602").red) == ("paper", False)
    else:
        with refused("cause_fits_one_dial"):
            s.x.suspend("up", cause=cause)
    s.x.suspend(cause=cause)
    assert (s.working("down"), s.state.failure.causes) == ("paper", (cause,))


def test_an_instrument_fails_only_in_its_own_ways():
    with refused("cause_of_this_instrument"):
        Section().x.suspend(cause="token_stuck")
    assert Section("token").x.suspend("single", cause="token_stuck").red


def resumes_alone(instrument, rule_book, cause):
    s = Section(instrument, rule_book)
    s.agreed(s.x.suspend(cause=cause))
    for line in s.layout.instrument.lines if cause == "accident" else ():
        s.agreed(s.x.obstruction_removed(line))
    return bool(s.x.offer("resume"))


@pytest.mark.parametrize(
    ("instrument", "rule_book", "causes"),
    [
        ("double_line", "standard", "accident key_lost"),
        ("double_line", "scr", "power_failure"),
        ("tokenless_handle", "standard", "accident key_lost traffic_block relief_train"),
        ("tokenless_push_button", "scr", "accident traffic_block relief_train line_block"),
        ("token", "standard", "accident key_lost traffic_block relief_train tokens_exhausted"),
        ("axle_counter_panel", "standard", "accident key_lost link_failure"),
        ("axle_counter_panel_double", "scr", "accident line_block link_failure"),
    ],
)
def test_after_which_causes_the_station_masters_resume_alone(instrument, rule_book, causes):
    alone = {cause for cause in INSTRUMENTS[instrument].causes if resumes_alone(instrument, rule_book, cause)}
    assert alone == {"single_line_working", "trolley", *causes.split()}


@pytest.mark.parametrize(
    ("instrument", "rule_book", "cause"),
    [("double_line", "scr", "handle_stuck"), ("tokenless_handle", "standard", "no_tol_buzzer")],
)
def test_some_causes_pass_with_one_train_on_a_ticket(instrument, rule_book, cause):
    s = Section(instrument, rule_book)
    s.on_paper(cause)
    with refused("certified_if_needed"):
        s.x.resume()
    s.run_on_ticket(s.x, s.layout.instrument.lines[0], "12601")
    s.agreed(s.x.resume())


def test_resuming():
    """BWM 9.8(ii)."""
    s = Section()
    x, y = s.ends
    s.on_paper("seal_missing")
    with refused("certified_if_needed"):
        x.resume()
    s.certified()
    s.ticket(y, "down", "12602")
    with refused("suspended_lines_clear"):
        x.resume()
    s.cancelled(y, "down", recovered=True)
    resume = x.resume()
    with refused("on_instrument"):
        x.enquire("up", "12601")
    assert y.acknowledge(resume).red
    assert (s.state.failure, x.enquire("up", "12601").red) == (None, False)


def test_a_further_cause_needs_a_further_certificate():
    s = Section()
    s.agreed(s.x.suspend(cause="contact"))
    s.certified()
    s.agreed(s.y.suspend(cause="key_lost"))
    assert s.state.failure.causes == ("contact", "key_lost")
    with refused("certified_if_needed"):
        s.x.resume()


def test_acknowledging_a_resumption_does_not_undo_a_newer_suspension():
    s = Section()
    s.agreed(s.x.suspend(cause="key_lost"))
    resume = s.x.resume()
    s.y.suspend(cause="glass_broken")
    s.y.acknowledge(resume)
    assert s.working("up") == "paper"


def test_one_dial_resumes_while_the_other_has_a_train():
    s = Section()
    s.agreed(s.x.suspend("up", cause="dials_disagree"))
    s.line_clear(s.y, "down", "12602")
    s.y.train_entering("down", "12602")
    s.certified()
    s.agreed(s.x.resume())
    assert s.working("up") == "instrument"


def test_a_suspension_voids_an_enquiry_but_not_a_line_clear():
    s = Section()
    x, y = s.ends
    x.enquire("up", "12601")
    pn = y.give_pn("up", "12601").pn
    s.line_clear(y, "down", "12602")
    s.on_paper()
    with refused("known_train"):
        x.ask_line_clear("up", "12601", pn=pn)
    s.ticket(x, "up", "16305")
    with refused("line_free"):
        y.enquire_on_paper("down", "16306")
    s.run_on_ticket(y, "down", "12602")


def test_the_means_are_taken_in_order():
    """BWM 9.3(1)."""
    s = Section()
    x, y = s.ends
    s.agreed(x.suspend(cause="other"))
    with refused("means_in_order", saying="Station to Station Telephone comes first"):
        x.adopt_means(means="railway_phone", unavailable=["block_phone"])
    with refused("means_works"):
        x.adopt_means(means="block_phone", unavailable=["block_phone"])
    with refused("means_adopted"):
        x.enquire_on_paper("up", "12601")
    adopted = x.adopt_means(means="station_phone", unavailable=["block_phone"])
    with refused("acknowledged"):
        x.enquire_on_paper("up", "12601")
    y.acknowledge(adopted)
    assert x.enquire_on_paper("up", "12601").facts == {"means": "station_phone"}


@pytest.mark.parametrize(("cause", "bells"), [("glass_broken", ("3",)), ("bell_failed", ())])
def test_the_bell_is_rung_for_as_long_as_it_works(cause, bells):
    """The note to BWM 9.7."""
    s = Section()
    s.on_paper(cause)
    s.ticket(s.x, "up", "12601")
    assert s.enter(s.x, "up", "12601").bells == s.log[-1].bells == bells


def test_a_repaired_dial_resumes_while_the_other_line_is_still_blocked():
    """BWM 6.14."""
    s = Section()
    s.agreed(s.x.impose_block("up", reason="Relaying"))
    s.agreed(s.x.suspend("up", cause="line_block"))
    s.agreed(s.y.suspend("down", cause="dials_disagree"))
    s.certified()
    with refused("suspended_lines_clear"):
        s.y.resume()
    s.agreed(s.y.resume("down"))
    assert (s.working("up"), s.working("down")) == ("paper", "instrument")

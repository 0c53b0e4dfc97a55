import pytest

from tests.interlock.dialogue import WRONG_PN, Section, refused


def test_cancelling_line_clear():
    """BWM 6.11(b)."""
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    with refused("cancellation_asked"):
        y.consent("up")
    x.ask_cancel("up", reason="Engine failed")
    with refused("not_cancelling"):
        x.train_entering("up", "12601")
    with refused("consented"):
        x.cancel("up")
    assert not y.consent("up").pn
    cancel = x.cancel("up")
    assert (cancel.bells, s.shows("up")) == (("5",), ("line_clear", "12601"))
    y.acknowledge(cancel)
    s.run_through(x, "up", "16305")


def test_it_is_too_late_once_the_train_has_entered():
    s = Section()
    s.in_section(s.x, "up", "12601")
    with refused("has_line_clear", saying="12601"):
        s.x.ask_cancel("up", reason="Too late")


def test_on_south_central_railway_it_is_under_a_number_and_the_next_train_takes_a_ticket():
    s = Section(rule_book="scr")
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    x.ask_cancel("up", reason="Engine failed")
    consent = y.consent("up")
    with refused("wrong_pn"):
        x.cancel("up", pn=WRONG_PN)
    assert s.agreed(x.cancel("up", pn=consent.pn)).repeats == consent.seq
    pn = s.line_clear(x, "up", "16305")
    with refused("has_ticket_if_needed"):
        x.train_entering("up", "16305")
    x.issue_ticket("up", "16305", pn=pn, loco_pilot="LP")
    s.enter(x, "up", "16305")
    s.out(x, "up", "16305")
    s.run_through(x, "up", "12603")


def test_three_slips_in_repeating_the_number_do_not_strand_the_cancellation():
    s = Section("token")
    s.line_clear(s.x, "single", "56601")
    s.x.ask_cancel("single", reason="Crossing changed")
    pn = s.y.consent("single").pn
    for _ in range(3):
        with refused("wrong_pn"):
            s.x.cancel("single", pn=WRONG_PN)
    with refused("pn_not_spent"):
        s.x.cancel("single", pn=pn)
    assert not s.x.cancel("single").pn


@pytest.mark.parametrize(
    ("instrument", "seconds"),
    [
        ("tokenless_handle", 120),
        ("tokenless_push_button", 90),
        ("axle_counter_panel", 120),
        ("axle_counter_panel_double", 120),
    ],
)
def test_the_time_release_runs_from_consent(instrument, seconds):
    s = Section(instrument)
    line = s.layout.instrument.lines[0]
    s.line_clear(s.x, line, "56601")
    s.x.ask_cancel(line, reason="Crossing changed")
    s.wait(500)
    s.y.consent(line)
    s.wait(seconds - 1)
    with refused("time_released", saying="1 seconds"):
        s.x.cancel(line)
    s.wait(1)
    s.agreed(s.x.cancel(line, counter="0413"))
    assert (s.shows(line), s.state.ends[0].counter) == (("line_closed", None), "0413")


@pytest.mark.parametrize("said_in", ["ask_cancel", "cancel"])
def test_the_ticket_is_taken_back_first(said_in):
    s = Section()
    s.on_paper()
    ticket = s.ticket(s.x, "up", "12601")
    s.x.ask_cancel("up", reason="Train cancelled", recovered=said_in == "ask_cancel")
    s.y.consent("up", recovered=True)  # not Y's to say
    if said_in == "cancel":
        assert s.state.authorities() == {ticket.seq}
        with refused("needs_recovered"):
            s.x.cancel("up")
    s.x.cancel("up", recovered=said_in == "cancel")
    assert not s.state.authorities()


def test_in_a_block_back_it_is_the_consenting_end_that_has_the_order_to_recover():
    s = Section()
    x, y = s.ends
    s.line_clear(y, "down", "70123", purpose="block_back")
    x.issue_order("down", "70123", loco_pilot="LP")
    y.ask_cancel("down", reason="Not needed")
    with refused("needs_recovered"):
        x.consent("down")
    x.consent("down", recovered=True)
    s.agreed(y.cancel("down"))
    assert s.shows("down") == ("line_closed", None)

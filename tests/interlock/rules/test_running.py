import pytest

from tests.interlock.dialogue import Section, refused


def test_only_the_train_that_entered_comes_out_and_only_at_the_far_end():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    with refused("in_section"):
        y.train_out("up", "12601", proof="tail_lamp")
    with refused("by_origin"):
        y.train_entering("up", "12601")
    entering = x.train_entering("up", "12601")
    with refused("acknowledged", saying=f"Entry {entering.seq} is not acknowledged yet. Y must"):
        y.train_out("up", "12601", proof="tail_lamp")
    y.acknowledge(entering)
    with refused("known_train"):
        y.train_out("up", "16305", proof="tail_lamp")
    with refused("by_arrival_end"):
        x.train_out("up", "12601", proof="tail_lamp")
    y.train_out("up", "12601", proof="guard_pn", guard="Guard", guard_pn="31")


def test_a_train_backed_on_a_double_line_suspends_that_dial():
    """BWM 6.13(l)."""
    s = Section()
    s.in_section(s.x, "up", "12601")
    backed = s.x.push_back("up", "12601")
    assert (backed.red, s.shows("up")) == (True, ("train_on_line", "12601"))
    s.y.acknowledge(backed)
    assert (s.shows("up"), s.working("up"), s.working("down")) == (("line_closed", None), "paper", "instrument")


@pytest.mark.parametrize("instrument", ["tokenless_handle", "tokenless_push_button", "axle_counter_panel"])
def test_a_push_back_on_a_single_line_steps_the_counter_and_suspends_nothing(instrument):
    s = Section(instrument)
    s.in_section(s.y, "single", "56602")
    assert not s.agreed(s.y.push_back("single", "56602", counter="0413")).red
    assert (s.state.failure, s.state.ends[1].counter) == (None, "0413")
    s.line_clear(s.x, "single", "56601")


def test_the_instrument_fails_as_the_train_leaves():
    """BWM 9.5(a): neither the departure nor the arrival waits for the suspension to be acknowledged."""
    s = Section()
    x = s.x
    s.line_clear(x, "up", "12601")
    x.suspend(cause="bell_failed")
    assert x.offer("train_entering", "up").needs == ("left_before_failure",)
    with refused("needs_left_before_failure"):
        x.train_entering("up", "12601")
    left = s.agreed(x.train_entering("up", "12601", left_before_failure=True))
    assert (left.red, left.bells) == (True, ())
    assert s.out(x, "up", "12601").red
    assert s.shows("up") == ("line_closed", None)


def test_the_instrument_fails_with_the_train_in_the_section():
    """BWM 9.5(b)."""
    s = Section("tokenless_handle")
    s.in_section(s.x, "single", "56601")
    s.on_paper("no_arrival_buzzer")
    with refused("line_free"):
        s.y.enquire_on_paper("single", "56602")
    arrival = s.out(s.x, "single", "56601")
    assert (arrival.red, arrival.bells) == (True, ("4",))
    s.ticket(s.y, "single", "56602")


@pytest.mark.parametrize("ending", ["refused", "voided"])
def test_a_train_enquired_for_on_paper_cannot_have_left_before_the_failure(ending):
    s = Section()
    s.line_clear(s.x, "up", "12601")
    s.on_paper()
    s.x.enquire_on_paper("up", "12601")
    s.agreed(s.y.refuse("up", reason="Not ready") if ending == "refused" else s.y.suspend(cause="contact"))
    assert s.shows("up") == ("line_clear", "12601")
    with refused("has_ticket_if_needed"):
        s.x.train_entering("up", "12601", left_before_failure=True)
    s.run_on_ticket(s.x, "up", "12601")


def test_a_ticket_on_the_instruments_line_clear_does_not_outlive_the_instrument():
    s = Section()
    pn = s.line_clear(s.x, "up", "12601")
    s.x.lss_failed("up")
    s.x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP")
    s.on_paper()
    with refused("needs_left_before_failure"):
        s.x.train_entering("up", "12601")
    s.x.spoil_ticket("up", reason="Instrument failed")
    s.run_on_ticket(s.x, "up", "12601")


def test_only_a_movement_that_was_offered_as_a_trolley_is_taken_off_the_line():
    s = Section("tokenless_handle")
    s.sent("RORO1", description="Lorry on wagons")
    with refused("is_trolley"):
        s.y.trolley_removed("single", "RORO1", km="4")
    s.out(s.x, "single", "RORO1")
    s.sent("MT1", train_type="trolley")
    s.agreed(s.y.trolley_removed("single", "MT1", km="4"))
    assert s.shows("single") == ("line_closed", None)


def test_a_trolley_does_not_go_on_a_double_line_instrument():
    with refused("no_trolley_on_instrument"):
        Section().x.enquire("up", "MT1", train_type="trolley")

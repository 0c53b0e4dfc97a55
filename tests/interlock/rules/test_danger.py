import pytest

from interlock.fields import DANGER_BELLS
from interlock.rules.danger import DUTIES
from tests.interlock.dialogue import Section, refused


@pytest.mark.parametrize("bell", DANGER_BELLS)
def test_a_danger_signal_holds_the_line_until_four_beats(bell):
    s = Section()
    x, y = s.ends
    signal = s.agreed(y.emergency("up", bell=bell, details="Seen from the platform"))
    assert (signal.bells, s.log[-1].bells, signal.red) == ((bell,), (bell,), True)
    assert len(DUTIES[bell]) == 2
    assert bool(y.offer("enquire", "down")) == (bell not in ("6-1", "6-4", "6-5"))
    removed = y.obstruction_removed("up")
    assert s.state.line("up").danger == bell
    x.acknowledge(removed)
    x.enquire("up", "12601")
    assert bool(s.state.line("down").danger) == (bell in ("6-1", "6-4", "6-5"))


def test_a_standing_line_clear_can_then_only_be_cancelled():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    s.agreed(y.emergency("up", bell="6", details="Tree"))
    s.agreed(y.obstruction_removed("up"))
    with refused("not_barred"):
        x.train_entering("up", "12601")
    s.cancelled(x, "up")
    s.run_through(x, "up", "12601")


def test_the_train_had_left_before_the_warning():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    s.agreed(y.emergency("up", bell="6", details="Tree"))
    s.agreed(x.irregularity("up", "12601", kind="entered_before_warning"))
    assert (s.shows("up"), s.working("up")) == (("train_on_line", "12601"), "paper")
    s.out(x, "up", "12601")
    assert s.state.line("up").danger == "6"


def test_a_late_acknowledgement_does_not_lift_a_newer_danger():
    s = Section()
    x, y = s.ends
    s.agreed(y.emergency("up", bell="6", details="A tree"))
    removed = y.obstruction_removed("up")
    s.agreed(x.emergency("down", bell="6-4", details="Wagons"))
    x.acknowledge(removed)
    with refused("no_danger"):
        x.enquire("up", "12601")


def test_a_train_arrives_without_line_clear():
    """BWM 6.13(d)."""
    s = Section()
    s.y.irregularity("up", "12601", kind="arrived_without_line_clear")
    assert (s.shows("up"), s.working("up"), s.working("down")) == (("line_closed", None), "paper", "instrument")


def test_a_train_without_authority_kills_another_trains_line_clear():
    s = Section("tokenless_handle")
    x, y = s.ends
    s.line_clear(x, "single", "56601")
    s.agreed(y.irregularity("single", "56602", kind="entered_without_authority"))
    assert s.shows("single") == ("train_on_line", "56602")
    with refused("not_barred"):
        x.train_entering("single", "56601", left_before_failure=True)
    assert s.cancelled(x, "single").train == "56601"
    s.out(y, "single", "56602")
    assert s.shows("single") == ("line_closed", None)


def test_on_a_single_line_the_report_says_where_the_train_left_from():
    s = Section("token")
    s.agreed(s.y.irregularity("single", "56601", kind="train_still_in_section", from_="X"))
    with refused("by_arrival_end"):
        s.x.train_out("single", "56601", proof="tail_lamp")
    s.out(s.x, "single", "56601")


def test_acknowledging_train_out_does_not_undo_a_report_that_it_is_still_there():
    s = Section()
    x, y = s.ends
    s.in_section(x, "up", "12601")
    out = y.train_out("up", "12601", proof="tail_lamp")
    s.agreed(y.irregularity("up", "12601", kind="train_still_in_section"))
    x.acknowledge(out)
    assert s.shows("up") == ("train_on_line", "12601")
    s.out(x, "up", "12601")
    assert s.shows("up") == ("line_closed", None)


def test_both_ends_vouch_that_a_mistyped_train_is_not_there():
    s = Section()
    s.agreed(s.y.irregularity("up", "12610", kind="train_still_in_section"))
    vouched = s.y.verify_clear("up", "12610", reason="Mistyped")
    assert s.shows("up") == ("train_on_line", "12610")
    s.x.acknowledge(vouched)
    assert s.shows("up") == ("line_closed", None)


def test_vouching_is_no_way_round_a_cancellation():
    s = Section()
    s.line_clear(s.x, "up", "12601")
    with refused("recorded_inside"):
        s.x.verify_clear("up", "12601", reason="It never left")


def test_a_line_block_admits_only_a_material_train_on_a_ticket():
    """BWM 6.13(m)."""
    s = Section()
    x, y = s.ends
    s.agreed(x.impose_block("up", reason="Rail renewal", until="14:00"))
    with refused("no_line_block"):
        x.enquire("up", "MT7", train_type="material")
    s.agreed(x.suspend("up", cause="line_block"))
    s.agreed(x.adopt_means(means="block_phone"))
    assert x.offer("enquire_on_paper", "up").needs == ("train", "train_type")
    with refused("no_line_block"):
        x.enquire_on_paper("up", "12601", train_type="passenger")
    x.enquire_on_paper("up", "MT7", train_type="material")
    x.issue_ticket("up", "MT7", pn=y.reply_on_paper("up", "MT7").pn, loco_pilot="LP")
    s.enter(x, "up", "MT7")
    with refused("line_free"):
        y.lift_block("up", certified_by="SSE/P.Way")
    s.out(x, "up", "MT7")
    s.agreed(y.lift_block("up", certified_by="SSE/P.Way"))
    s.certified()
    s.agreed(x.resume())
    s.line_clear(x, "up", "12601")

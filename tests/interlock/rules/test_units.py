"""Work in a line block (SR 15.06)."""

import pytest

from interlock import State, apply
from interlock.surroundings import AtStation, Runaway
from tests.interlock.dialogue import LAYOUTS, WRONG_PN, Section, refused


@pytest.fixture
def s():
    s = Section()
    s.agreed(s.x.impose_block("up", reason="Tamping", until="2026-03-10T12:00:00+05:30"))
    return s


@pytest.mark.parametrize(("instrument", "rule_book"), LAYOUTS)
def test_three_units_work_from_both_ends_and_each_is_accounted_for(instrument, rule_book):
    s = Section(instrument, rule_book)
    (x, y), line = s.ends, s.line
    s.agreed(x.impose_block(line, reason="Tamping"))
    units = (x, "BT", "material_train"), (x, "CSM", "track_machine"), (y, "TW", "tower_wagon")
    pns = [s.permitted(end, line, train, end.who.station, unit) for end, train, unit in units]
    assert s.working(line) == "paper" and pns[0] != pns[1]
    issued = [
        end.issue_unit_authority(line, train, pn=pn, loco_pilot="LP")
        for (end, train, _), pn in zip(units, pns, strict=True)
    ]
    assert [it.forms for it in issued] == [("T/462",), ("T/465",), ("T/1708",)]
    assert s.shows(line) == ("train_on_line", "BT")  # never Line Clear, since none was given
    for end, train, _ in units:
        s.enter(end, line, train)
    for end, train, _ in reversed(units):
        with refused("every_unit_out", saying="BT"):
            x.lift_block(line, certified_by="SSE")
        s.agreed(end.train_out(line, train, proof="tail_lamp"))
    s.agreed(x.lift_block(line, certified_by="SSE"))
    assert all(it.red for it in s.log[2:]) and not s.state.line(line).blocked


@pytest.mark.parametrize(
    ("unit", "form"), [("material_train", "462"), ("track_machine", "465"), ("tower_wagon", "1708")]
)
def test_a_unit_that_goes_through_gets_the_other_form(s, unit, form):
    assert s.authorised(s.y, "up", "U", "X", unit).forms == (f"T/A {form}",)


def test_no_unit_goes_where_there_is_no_block(s):
    with refused("under_a_block"):
        s.x.ask_unit("down", "CSM", unit="track_machine", clear_to="X")


def test_a_unit_never_gets_line_clear(s):
    s.x.ask_unit("up", "CSM", unit="track_machine", clear_to="X")
    assert {it.action for end in s.ends for it in end.offers() if it.given.get("train") == "CSM"} == {
        "permit_unit",
        "withdraw",
        "refuse",
        "issue_caution_order",
    }


def test_only_one_material_train_and_no_number_twice(s):
    s.unit_inside(s.x, "up", "BT1", "X", "material_train")
    with refused("one_material_train", saying="BT1"):
        s.y.ask_unit("up", "BT2", unit="material_train", clear_to="Y")
    with refused("has_own_number"):
        s.y.ask_unit("up", "BT1", unit="tower_wagon", clear_to="Y")


def test_units_from_opposite_ends_must_both_return(s):
    s.permitted(s.x, "up", "CSM", "X")
    with refused("returns_if_opposed", saying="CSM"):
        s.y.ask_unit("up", "TW", unit="tower_wagon", clear_to="X")
    s.x.withdraw("up")
    s.permitted(s.x, "up", "CSM", "Y")
    with refused("none_coming_through"):
        s.y.ask_unit("up", "TW", unit="tower_wagon", clear_to="Y")


def test_a_unit_cannot_go_through_behind_one_that_will_come_back(s):
    s.authorised(s.x, "up", "EARLY", "Y")
    pn = s.permitted(s.x, "up", "LATE", "Y")
    s.unit_inside(s.x, "up", "CSM", "X")
    with refused("way_through_is_open", saying="CSM"):
        s.x.train_entering("up", "EARLY")
    with refused("way_through_is_open"):
        s.x.issue_unit_authority("up", "LATE", pn=pn, loco_pilot="LP")
    s.agreed(s.x.train_out("up", "CSM", proof="tail_lamp"))
    s.enter(s.x, "up", "EARLY")


def test_a_unit_that_comes_out_at_the_wrong_end_is_questioned_and_recorded(s):
    s.unit_inside(s.x, "up", "CSM", "X")
    with refused("needs_reason"):
        s.y.train_out("up", "CSM", proof="tail_lamp")
    arrival = s.agreed(s.y.train_out("up", "CSM", proof="tail_lamp", reason="Could not set back"))
    assert arrival.facts["was_to_clear_to"] == "X"
    assert s.shows("up") == ("line_closed", None)


def test_an_authority_that_is_out_holds_the_block_and_the_right_one_is_taken_back(s):
    s.authorised(s.x, "up", "A", "X")
    s.authorised(s.x, "up", "B", "X")
    for step in (
        lambda: s.x.cancel_authority("up", recovered=True),
        lambda: s.x.withdraw("up"),
        lambda: s.y.refuse("up", reason="No"),
    ):
        with refused("needs_train"):
            step()
    s.x.cancel_authority("up", "B", recovered=True)
    with refused("every_unit_out", saying="A"):
        s.y.lift_block("up", certified_by="SSE")
    with refused("line_free"):
        s.agreed(s.x.adopt_means(means="block_phone"))
        s.x.enquire_on_paper("up", "MT", train_type="material")


def test_a_block_is_not_lifted_on_a_train_that_went_in_on_a_ticket(s):
    s.on_paper("line_block")
    s.x.enquire_on_paper("up", "MT", train_type="material")
    with refused("line_free"):
        s.x.lift_block("up", certified_by="SSE")


def test_a_danger_voids_every_permission_for_good(s):
    pn = s.permitted(s.x, "up", "CSM", "X")
    s.agreed(s.y.emergency("up", bell="6"))
    s.agreed(s.y.obstruction_removed("up"))
    with refused("not_barred"):
        s.x.issue_unit_authority("up", "CSM", pn=pn, loco_pilot="LP")


def test_a_misheard_number_is_given_afresh(s):
    s.permitted(s.x, "up", "CSM", "X")
    for _ in range(3):
        with refused("wrong_pn"):
            s.x.issue_unit_authority("up", "CSM", pn=WRONG_PN, loco_pilot="LP")
    again = s.y.permit_unit("up", "CSM")
    assert "suspends" not in again.facts
    assert s.x.issue_unit_authority("up", "CSM", pn=again.pn, loco_pilot="LP").repeats == again.seq


def test_a_unit_sent_after_the_certificate_needs_a_fresh_one(s):
    s.permitted(s.x, "up", "A", "X")
    s.certified()
    s.permitted(s.x, "up", "B", "X")
    assert not s.state.failure.certified


def test_losing_touch_drops_a_request_but_not_a_unit_with_authority(s):
    s.authorised(s.x, "up", "A", "X")
    s.permitted(s.x, "up", "B", "X")
    s.interrupted()
    assert [it.train for it in s.state.line("up").moves] == ["A"]


def test_the_due_end_follows_an_agreed_extension_and_a_correction(s):
    extension = s.y.extend_block("up", until="2026-03-10T13:00:00+05:30")
    assert "T12:00" in s.state.line("up").block_until
    s.agreed(extension)
    assert "T13:00" in s.state.line("up").block_until
    s.y.correct(entry=extension.seq, field="until", value="2026-03-10T13:30:00+05:30", reason="Slip")
    assert "T13:30" in s.state.line("up").block_until
    s.agreed(s.x.lift_block("up", certified_by="SSE"))
    assert s.state.line("up").block_until == ""


@pytest.mark.parametrize("rules", [1, 2])
def test_a_block_of_an_earlier_release_replays_as_it_did(s, rules):
    line = apply(s.layout, State.new(s.layout), s.log[2].step._replace(rules=rules)).line("up")
    assert (line.blocked, line.block_until, line.block_entry) == ("Tamping", "", 0)


def test_a_unit_that_was_to_go_through_and_sets_back_is_questioned_and_recorded(s):
    s.unit_inside(s.x, "up", "CSM", "Y")
    with refused("needs_reason"):
        s.x.push_back("up", "CSM")
    assert s.x.push_back("up", "CSM", reason="Engine failed").facts["was_to_clear_to"] == "Y"


@pytest.mark.parametrize("steps_taken", [0, 1, 2])
def test_no_unit_is_sent_towards_a_shunt_and_no_shunt_towards_a_unit(s, steps_taken):
    shunt = {"fouls": True, "loco_pilot": "LP", "movement": "Road 2 to the siding"}
    pns = []
    steps = (
        lambda: s.x.ask_unit("up", "CSM", unit="track_machine", clear_to="X"),
        lambda: pns.append(s.y.permit_unit("up", "CSM").pn),
        lambda: s.x.issue_unit_authority("up", "CSM", pn=pns[0], loco_pilot="LP"),
    )
    for step in steps[:steps_taken]:
        step()
    order = s.y.issue_station_order("up", "70123", **shunt)
    with refused("no_shunt_towards_block"):
        steps[steps_taken]()
    s.y.cancel_station_order(entry=order.seq)
    for step in steps[steps_taken:]:
        step()
    with refused("nothing_approaching"):
        s.y.issue_station_order("up", "70123", **shunt)


def test_no_unit_is_sent_while_vehicles_run_away_towards_either_station(s):
    def running_away_towards(end):
        for it in s.ends:
            runaways = (Runaway("next", "6-4", s.clock),) if it is end else ()
            it.who = it.who._replace(stations=(AtStation(it.who.station, runaways),))

    s.x.ask_unit("up", "CSM", unit="track_machine", clear_to="X")
    running_away_towards(s.y)
    with refused("no_runaway_approaching"):
        s.y.permit_unit("up", "CSM")
    running_away_towards(s.x)
    pn = s.y.permit_unit("up", "CSM").pn
    with refused("no_runaway_approaching"):
        s.x.issue_unit_authority("up", "CSM", pn=pn, loco_pilot="LP")


def test_a_unit_cannot_be_sent_on_a_relief_engines_authority():
    s = Section()
    s.agreed(s.x.impose_block("up", reason="Tamping"))
    s.permitted(s.x, "up", "CSM", "Y")
    with refused("relief_agreed"):
        s.x.issue_relief_authority("up", "CSM", loco_pilot="LP", km="4", clear_to="Y")

"""Each hazard holds the line until that very thing is recorded as over."""

import pytest

from interlock import Step, apply
from interlock.state import Hazard
from tests.interlock.dialogue import LAYOUTS, Person, Section, refused

everywhere = pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)
DISCONNECTED = (Hazard(0, "disconnected", "X"),)


@everywhere
def test_each_danger_is_lifted_by_name(layout):
    s = Section(*layout)
    fracture = s.agreed(s.x.emergency(s.line, bell="6"))
    tree = s.agreed(s.y.emergency(s.line, bell="6"))
    assert s.x.offer("obstruction_removed", s.line).needs == ("entry",)
    for vague in ({}, {"entry": 1}):
        with refused("one_danger_named"):
            s.x.obstruction_removed(s.line, **vague)
    s.agreed(s.y.obstruction_removed(s.line, entry=tree.seq))
    with refused("no_danger"):
        s.x.enquire(s.line, "12601")
    assert s.agreed(s.y.obstruction_removed(s.line)).facts["lifts"] == fracture.seq
    s.sent("12601")


@everywhere
def test_an_accident_holds_every_line_until_each_is_cleared(layout):
    s = Section(*layout)
    s.on_paper("accident")
    s.certified()
    with refused("no_danger"):
        s.x.enquire_on_paper(s.line, "12601")
    for line in s.layout.instrument.lines:
        with refused("suspended_lines_clear"):
            s.x.resume()
        s.agreed(s.x.obstruction_removed(line))
    s.agreed(s.x.resume())


def test_an_accident_recorded_under_the_first_rules_bars_a_train_that_has_its_ticket():
    s = Section()
    s.on_paper()
    s.ticket(s.x, "up", "12601")
    old = s.now(Step("suspend", "Y", "SM-Y", fields={"cause": "accident"}, rules=1))
    s.state = apply(s.layout, s.state, old)
    s.log.append(s.log[-1]._replace(step=old))
    with refused("not_barred"):
        s.x.train_entering("up", "12601")


@everywhere
def test_only_the_end_that_examines_a_running_train_ends_stop_and_examine(layout):
    s = Section(*layout)
    s.sent("12601")
    examine = s.agreed(s.x.emergency(s.line, bell="6-1"))
    assert not s.x.offer("obstruction_removed", s.line)
    with refused("by_examining_end"):
        s.x.obstruction_removed(s.line)
    s.agreed(s.x.emergency(s.line, bell="6"))
    with refused("by_examining_end"):
        s.x.obstruction_removed(s.line, entry=examine.seq)
    s.agreed(s.y.obstruction_removed(s.line, entry=examine.seq))
    assert s.hazards(s.line) == ["6"]


def test_removal_is_not_offered_when_each_danger_is_for_the_other_end_to_lift():
    s = Section()
    s.sent("12601")
    s.interrupted()
    s.x.emergency("up", bell="6-1")
    s.y.emergency("up", bell="6")
    assert not s.x.offer("obstruction_removed", "up")


def test_a_danger_sent_from_a_terminal_is_lifted_for_that_end_only_under_its_number():
    s = Section()
    for_y = Person(s, "Y", "SM-X", heard=True)
    s.agreed(s.y.emergency("up", bell="6"))
    s.x.keep_on_paper(end="Y", reason="Terminal failed")
    with refused("lifted_with_its_sender"):
        for_y.obstruction_removed("up")
    removal = s.x.obstruction_removed("up")
    with refused("lifted_with_its_sender"):
        for_y.acknowledge(removal)
    for_y.acknowledge(removal, far_pn="41")
    assert s.hazards("up") == []


def test_one_person_does_not_free_a_line_from_both_ends():
    s = Section()
    s.sent("12601")
    arrival = s.y.train_out("up", "12601", proof="tail_lamp")
    same_person = Person(s, "X", "SM-Y")
    same_person.take_charge(test="not_tested", reason="Relief")
    with refused("by_another_person"):
        same_person.acknowledge(arrival)


@everywhere
@pytest.mark.parametrize("bell", ["6-2", "6-3"])
def test_a_train_signalled_as_divided_is_not_cleared_on_its_tail_lamp(layout, bell):
    s = Section(*layout)
    s.sent("12601")
    arrival = s.y.train_out(s.line, "12601", proof="tail_lamp", **s.token)
    s.agreed(s.y.emergency(s.line, bell=bell))
    s.x.acknowledge(arrival)
    with refused("proved_whole"):
        s.y.train_out(s.line, "12601", proof="tail_lamp", **s.token)
    with refused("proved_whole"):
        s.x.push_back(s.line, "12601", **s.token)
    arrival = s.agreed(s.y.train_out(s.line, "12601", proof="guard_pn", **s.token))
    assert arrival.facts["omitted"] == ["guard_pn", "guard"]
    assert (s.shows(s.line), s.hazards(s.line)) == (("line_closed", None), [bell])


@everywhere
def test_an_earlier_arrival_does_not_free_a_line_with_a_portion_on_it(layout):
    s = Section(*layout)
    s.sent("12601")
    arrival = s.y.train_out(s.line, "12601", proof="tail_lamp", **s.token)
    s.y.portion_arrived(s.line, "12601", details="Ten wagons are left")
    s.x.acknowledge(arrival)
    assert (s.shows(s.line), s.hazards(s.line)) == (("train_on_line", "12601"), ["portion"])


@pytest.mark.parametrize("instrument", ["axle_counter_panel", "axle_counter_panel_double"])
def test_a_failed_axle_counter_proves_no_arrival(instrument):
    s = Section(instrument)
    s.sent("12601")
    s.elsewhere = (Hazard(0, "axle_counter_failed", "Y"),)
    with refused("axle_counter_works"):
        s.y.train_out(s.line, "12601", proof="axle_counter")
    s.elsewhere = ()
    s.on_paper("equipment_failure")
    with refused("axle_counter_works"):
        s.y.train_out(s.line, "12601", proof="axle_counter")
    s.out(s.x, s.line, "12601")


@everywhere
def test_a_failed_last_stop_signal_stays_failed_until_it_is_put_right(layout):
    s = Section(*layout)
    with refused("signal_failure_stands"):
        s.x.lss_restored(s.line, certified_by="ESM")
    s.line_clear(s.x, s.line, "12601")
    s.x.lss_failed(s.line)
    s.agreed(s.x.gap(s.line, pages="4", holds="line_closed"))
    s.line_clear(s.x, s.line, "16305")
    with refused("has_ticket_if_needed"):
        s.x.train_entering(s.line, "16305")
    s.elsewhere = (Hazard(0, "lss_disconnected", "X"),)
    with refused("signal_connected"):
        s.x.lss_restored(s.line, certified_by="ESM")
    s.elsewhere = ()
    s.x.lss_restored(s.line, certified_by="ESM")
    assert s.hazards(s.line) == []


def about_to_enquire():
    s = Section()
    return s, lambda: s.x.enquire("up", "12601")


def about_to_give_line_clear():
    s = Section()
    s.x.enquire("up", "12601")
    s.x.ask_line_clear("up", "12601", pn=s.y.give_pn("up", "12601").pn)
    return s, lambda: s.y.give_line_clear("up", "12601")


def about_to_issue_a_token():
    s = Section("token")
    s.line_clear(s.x, "single", "12601")
    return s, lambda: s.x.issue_token("single", "12601", token="12")


def about_to_issue_an_order():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    return s, lambda: s.x.issue_order("up", "SH1", loco_pilot="LP")


def about_to_issue_a_ticket():
    s = Section()
    pn = s.line_clear(s.x, "up", "12601")
    s.x.lss_failed("up")
    return s, lambda: s.x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP")


def about_to_shunt_behind():
    s = Section()
    s.sent("12601")
    return s, lambda: s.x.shunt_behind_train("up", "SH1", loco_pilot="LP", instruction="SWR 5.2")


on_the_instruments_word = pytest.mark.parametrize(
    "moment",
    [
        about_to_enquire,
        about_to_give_line_clear,
        about_to_issue_a_token,
        about_to_issue_an_order,
        about_to_issue_a_ticket,
        about_to_shunt_behind,
    ],
)


@on_the_instruments_word
def test_an_instrument_that_is_with_st_gives_no_authority_until_that_end_takes_it_back(moment):
    s, step = moment()
    s.y.occurrence(topic="instrument_to_st", text="For repairs")
    s.x.occurrence(topic="instrument_from_st", text="In order")
    with refused("not_with_st"):
        step()
    s.y.occurrence(topic="instrument_from_st", text="In order")
    step()


@on_the_instruments_word
def test_a_disconnected_instrument_gives_no_authority_on_a_line_that_is_not_suspended(moment):
    s, step = moment()
    s.elsewhere = DISCONNECTED
    with refused("not_disconnected"):
        step()
    s.elsewhere = ()
    step()


def test_a_train_does_not_start_on_the_other_dial_of_a_disconnected_instrument():
    s = Section()
    s.line_clear(s.x, "up", "12601")
    s.agreed(s.y.suspend("down", cause="lss_free"))
    s.elsewhere = DISCONNECTED
    with refused("needs_left_before_failure"):
        s.x.train_entering("up", "12601")


@everywhere
def test_a_disconnected_instrument_is_worked_on_paper_and_neither_certified_nor_resumed(layout):
    s = Section(*layout)
    s.on_paper()
    s.certified()
    resumption = s.x.resume()
    s.elsewhere = DISCONNECTED
    with refused("not_disconnected"):
        s.y.acknowledge(resumption)
    s.agreed(s.x.signal_in_error(entry=resumption.seq))
    s.run_on_ticket(s.x, s.line, "12601")
    for step in (s.certified, s.x.resume):
        with refused("not_disconnected"):
            step()


def test_a_key_that_is_still_lost_is_no_ground_to_resume():
    s = Section()
    s.on_paper("key_lost")
    assert s.hazards("up") == ["key_lost"]
    with refused("key_not_still_lost"):
        s.x.resume(key_found=False)
    s.agreed(s.x.resume(key_found=True))
    assert s.hazards("up") == []


def test_a_token_that_is_struck_off_with_its_train_holds_the_line_until_it_is_found():
    s = Section("token")
    s.sent("12601")
    s.agreed(s.x.verify_clear("single", "12601", reason="Walked the section"))
    with refused("nothing_unaccounted_for"):
        s.x.enquire("single", "16305")
    s.on_paper()
    with refused("nothing_unaccounted_for"):
        s.x.enquire_on_paper("single", "16305")
    s.x.token_found(token="12")
    s.ticket(s.x, "single", "16305")


def test_a_shunt_key_that_a_gap_leaves_out_holds_the_line_until_it_is_back():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    s.x.issue_order("up", "SH1", loco_pilot="LP", shunt_key=True)
    s.agreed(s.x.gap("up", "12601", pages="4", holds="train_on_line"))
    with refused("nothing_unaccounted_for"):
        s.x.shunt_behind_train("up", "SH2", loco_pilot="LP", instruction="SWR 5.2")
    s.x.occurrence(topic="shunt_key_back", text="Handed in")
    s.x.shunt_behind_train("up", "SH2", loco_pilot="LP", instruction="SWR 5.2")

"""One accepted step of every action, with the state that it was accepted in."""

from functools import cache
from typing import NamedTuple

from interlock import Layout, State, Step, apply
from interlock.state import Gate
from tests.interlock.dialogue import ALL_MEANS, Person, Section


class Example(NamedTuple):
    layout: Layout
    state: State
    step: Step


def _trains():
    s = Section(rule_book="scr")
    x, y = s.ends
    x.enquire("up", "1")
    x.withdraw("up")
    x.enquire("up", "1")
    s.agreed(y.refuse("up", reason="Occupied"))
    s.run_through(x, "up", "1")
    s.line_clear(x, "up", "1")
    x.lss_failed("up")
    x.lss_restored("up", certified_by="ESM")
    x.ask_cancel("up", reason="Failed")
    s.agreed(y.decline_cancel("up", reason="Run it"))
    x.ask_cancel("up", reason="Failed")
    s.agreed(x.withdraw_cancel("up"))
    x.ask_cancel("up", reason="Failed")
    s.agreed(x.cancel("up", pn=y.consent("up").pn))
    s.in_section(y, "down", "2")
    s.agreed(y.push_back("down", "2"))
    return s


def _shunts():
    s = Section()
    x, y = s.ends
    s.on_paper()
    x.enquire_on_paper("up", "7", purpose="block_forward")
    x.issue_order("up", "7", pn=y.reply_on_paper("up", "7").pn, loco_pilot="LP")
    x.spoil_order("up", reason="Blot")
    x.issue_order("up", "7", loco_pilot="LP")
    s.enter(x, "up", "7")
    s.agreed(x.shunt_complete("up", "7"))
    y.enquire_on_paper("down", "8", purpose="block_back", train_type="officer_trolley")
    y.ask_line_clear("down", "8", pn=x.reply_on_paper("down", "8").pn)
    x.issue_order("down", "8", loco_pilot="LP")
    s.enter(x, "down", "8")
    s.agreed(y.trolley_through("down", "8"))
    x.cancel_station_order(entry=x.issue_station_order("up", "7", loco_pilot="LP", movement="To the siding").seq)
    return s


def _followers():
    s = Section()
    x, y = s.ends
    s.in_section(x, "up", "1")
    s.agreed(x.shunt_behind_train("up", "7", loco_pilot="LP", instruction="SWR 5.2"))
    s.enter(x, "up", "7")
    s.out(x, "up", "1")
    s.agreed(y.allow_block_forward("up", "7"))
    s.on_paper("trolley")
    y.enquire_on_paper("down", "MT", train_type="trolley")
    y.issue_ticket("down", "MT", pn=x.reply_on_paper("down", "MT").pn, loco_pilot="PWI")
    s.enter(y, "down", "MT")
    s.agreed(x.trolley_removed("down", "MT", km="4"))
    return s


def _failure():
    s = Section()
    x, y = s.ends
    s.on_paper()
    s.ticket(x, "up", "1")
    x.spoil_ticket("up", reason="Blot")
    s.cancelled(x, "up")
    s.agreed(x.start_single_line("up", reason="Derailment", certified_by="SSE"))
    s.agreed(x.end_single_line(certified_by="SSE"))
    y.interrupt(unavailable=ALL_MEANS)
    x.issue_authority("up", "1", loco_pilot="LP")
    x.cancel_authority("up", recovered=True)
    s.agreed(x.restore(means="vhf"))
    s.certified()
    s.agreed(x.resume())
    return s


def _danger():
    s = Section()
    x, y = s.ends
    s.agreed(x.impose_block("down", reason="Tamping"))
    s.agreed(x.lift_block("down", certified_by="SSE"))
    s.agreed(y.emergency("up", bell="6", details="Tree"))
    s.agreed(y.obstruction_removed("up"))
    s.agreed(y.irregularity("up", "1", kind="train_still_in_section"))
    s.agreed(y.portion_arrived("up", "1", details="The engine"))
    s.agreed(y.ask_relief("up", "LE", reason="Parted"))
    y.issue_relief_authority("up", "LE", loco_pilot="LP", km="4", clear_to="Y")
    s.agreed(y.verify_clear("up", "1", reason="Walked the section"))
    return s


def _tokens():
    s = Section("token")
    x, y = s.ends
    x.token_balance(count=9)
    s.line_clear(x, "single", "1")
    x.issue_token("single", "1", token="17")
    s.agreed(x.token_lost("single", token="17"))
    s.cancelled(x, "single")
    x.token_found(token="17")
    x.interrupt(unavailable=ALL_MEANS)
    x.open_communication("single", "LE", vehicle="light_engine", loco_pilot="LP", waiting=["1"])
    x.train_entering("single", "LE")
    y.train_out("single", "LE", proof="tail_lamp")
    pn = y.return_engine("single", "LE", loco_pilot="LP").pn
    y.train_entering("single", "LE")
    x.train_out("single", "LE", proof="tail_lamp")
    x.issue_conditional_ticket("single", "1", pn=pn, loco_pilot="LP")
    return s


def _upkeep():
    s = Section("axle_counter_panel_double")
    x, y = s.ends
    s.agreed(x.ask_reset("up", reason="Shows occupied"))
    s.agreed(y.permit_reset("up"))
    x.reset_axle_counter("up", reset_counter="8")
    for signal in (x.begin_test, x.ask_test_line_clear, x.cancel_test_line_clear, x.end_test):
        s.agreed(signal("up"))
    s.agreed(x.signal_in_error(entry=x.gap("up", pages="41", holds="line_closed").seq))
    s.agreed(x.call_attention())
    x.keep_on_paper(end="Y", reason="Terminal failed")
    x.leave_paper(end="Y")
    x.time_check()
    x.daily_check()
    Person(s, "X", "TI", "inspector").inspect()
    x.occurrence(topic="special", text="Flood warning")
    x.correct(entry=x.note(text="Lamp").seq, field="text", value="Lamp changed", reason="Cut short")
    x.hand_over()
    return s


def _works():
    s = Section()
    x, y = s.ends
    s.agreed(x.impose_block("up", reason="Tamping"))
    s.agreed(x.extend_block("up", until="12:00"))
    s.authorised(x, "up", "CSM", "X")
    s.in_section(y, "down", "2")
    y.ask_following_trolley("down", "MT", clear_day=True)
    y.issue_following_permit("down", "MT", pn=x.permit_following_trolley("down", "MT").pn, loco_pilot="AEN")
    s.agreed(x.end_trolley_notice(entry=s.agreed(x.trolley_notice("up", "PT", km="4", in_charge="JE")).seq))
    return s


def _warnings():
    s = Section()
    x, y = s.ends
    s.gates = (Gate("21", "X"),)
    x.enquire("up", "1")
    s.close_gate(x, "up", "1", "21")
    s.agreed(x.gate_failed(gate="21", details="No answer"))
    s.agreed(x.gate_restored(gate="21", certified_by="ESM"))
    caution = s.agreed(x.impose_caution(km="4", speed=20, reason="Weld"))
    x.issue_caution_order("up", "1", loco_pilot="LP")
    s.agreed(y.cancel_caution(entry=caution.seq))
    return s


@cache
def examples():
    found = {}
    dialogues = _trains, _failure, _shunts, _danger, _tokens, _upkeep, _followers, _works, _warnings
    for section in (dialogue() for dialogue in dialogues):
        state = State.new(section.layout)
        for entry in section.log:
            found.setdefault(entry.step.action, Example(section.layout, state, entry.step))
            state = apply(section.layout, state, entry.step)
    return found

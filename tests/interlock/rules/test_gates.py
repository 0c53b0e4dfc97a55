"""Level crossing gates (SR Appendix II)."""

import pytest

from interlock.state import Gate
from interlock.surroundings import AtStation
from tests.interlock.dialogue import Person, Section, refused


@pytest.fixture
def s():
    s = Section()
    s.gates = Gate("20", "X"), Gate("21", "Y", km="78/1"), Gate("22", "Y", interlocked=True)
    return s


def cleared(s, train):
    enquiry = s.x.enquire("up", train)
    for keeper, gate in ((s.x, "20"), (s.y, "21")):
        if not any(it.gate == gate for it in s.state.cautions):
            s.close_gate(keeper, "up", train, gate)
    s.x.ask_line_clear("up", train, pn=s.y.give_pn("up", train).pn)
    s.y.give_line_clear("up", train)
    return enquiry


def test_each_end_closes_its_own_gates_before_line_clear(s):
    x, y = s.ends
    x.enquire("up", "12601")
    pn = y.give_pn("up", "12601").pn
    with refused("gates_closed", saying="Gate 20"):
        x.ask_line_clear("up", "12601", pn=pn)
    with refused("gateman_advised"):
        x.gate_closed("up", "12601", gate="20", pn="58")
    advice = x.advise_gate("up", "12601", gate="20")
    closure = x.gate_closed("up", "12601", gate="20", pn="58")
    assert (advice.gives_pn, closure.pn, closure.gives_pn, closure.repeats) == (True, "58", False, advice.seq)
    x.ask_line_clear("up", "12601", pn=pn)
    with refused("gates_closed", saying="Gate 21"):
        y.give_line_clear("up", "12601")
    s.close_gate(y, "up", "12601", "21")
    assert not y.advise_gate("up", "12601", gate="22").pn
    y.give_line_clear("up", "12601")


def test_an_exchange_does_not_outlast_a_cancelled_movement(s):
    cleared(s, "12601")
    s.cancelled(s.x, "up")
    s.x.enquire("up", "12601")
    with refused("gates_closed"):
        s.x.ask_line_clear("up", "12601", pn=s.y.give_pn("up", "12601").pn)


def test_a_train_whose_number_changes_needs_a_fresh_exchange(s):
    enquiry = cleared(s, "21601")
    s.agreed(s.x.correct(entry=enquiry.seq, field="train", value="12601", reason="Mistyped"))
    s.close_gate(s.x, "up", "12601", "20")
    with refused("gate_exchange_stands", saying="Gate 21"):
        s.x.train_entering("up", "12601")
    s.close_gate(s.y, "up", "12601", "21")
    s.enter(s.x, "up", "12601")


def test_a_gate_that_is_advised_again_must_answer_again(s):
    cleared(s, "12601")
    s.y.advise_gate("up", "12601", gate="21")
    with refused("gate_exchange_stands"):
        s.x.train_entering("up", "12601")


def test_a_gate_that_was_opened_before_line_clear_holds_the_train_whatever_is_said(s):
    x, y = s.ends
    x.enquire("up", "12601")
    for keeper, gate in ((x, "20"), (y, "21")):
        s.close_gate(keeper, "up", "12601", gate)
    x.ask_line_clear("up", "12601", pn=y.give_pn("up", "12601").pn)
    x.advise_gate("up", "12601", gate="20")
    y.give_line_clear("up", "12601")
    with refused("gate_exchange_stands", saying="Gate 20"):
        x.train_entering("up", "12601", left_before_warning=True)


def test_on_paper_too(s):
    x, y = s.ends
    s.on_paper()
    x.enquire_on_paper("up", "12601")
    with refused("gates_closed"):
        y.reply_on_paper("up", "12601")
    s.close_gate(y, "up", "12601", "21")
    pn = y.reply_on_paper("up", "12601").pn
    with refused("gates_closed"):
        x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP")
    s.close_gate(x, "up", "12601", "20")
    x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP")


def test_a_shunt_on_paper_waits_for_its_own_ends_gates(s):
    s.on_paper()
    s.x.enquire_on_paper("up", "SH", purpose="block_forward")
    s.close_gate(s.y, "up", "SH", "21")
    with refused("gates_closed"):
        s.x.issue_order("up", "SH", pn=s.y.reply_on_paper("up", "SH").pn, loco_pilot="LP")


def test_an_interlocked_gate_gives_its_number_for_a_wrong_line_train(s):
    s.agreed(s.x.start_single_line("down", reason="Fracture", certified_by="SSE"))
    s.agreed(s.x.adopt_means(means="block_phone"))
    s.x.enquire_on_paper("down", "12601")
    s.close_gate(s.y, "down", "12601", "21")
    with refused("gates_closed", saying="Gate 22"):
        s.y.reply_on_paper("down", "12601")


def test_a_failed_gate_holds_nothing_but_every_train_needs_an_order(s):
    x, y = s.ends
    assert s.agreed(y.gate_failed(gate="21", details="No answer")).red
    cleared(s, "12601")
    with refused("gate_in_order"):
        y.advise_gate("up", "12601", gate="21")
    with refused("has_caution_order"):
        x.train_entering("up", "12601")
    (listed,) = x.issue_caution_order("up", "12601", loco_pilot="LP").facts["cautions"]
    assert (listed["gate"], listed["km"]) == ("21", "78/1")
    s.enter(x, "up", "12601")


def test_a_gate_that_is_put_right_before_the_train_leaves_must_be_closed_for_it(s):
    x, y = s.ends
    s.agreed(y.gate_failed(gate="21", details="No answer"))
    cleared(s, "12601")
    s.agreed(y.gate_restored(gate="21", certified_by="ESM"))
    with refused("gate_has_failed"):
        y.gate_restored(gate="21", certified_by="ESM")
    with refused("gate_exchange_stands"):
        x.train_entering("up", "12601")
    s.close_gate(y, "up", "12601", "21")
    s.enter(x, "up", "12601")


def test_a_failed_gate_that_is_taken_off_the_list_can_still_be_restored(s):
    s.agreed(s.y.gate_failed(gate="21", details="Boom broken"))
    s.gates = ()
    s.agreed(s.y.gate_restored(gate="21", certified_by="ESM"))
    assert not s.state.cautions


def test_with_no_gates_nothing_new_is_offered():
    s = Section()
    s.x.enquire("up", "12601")
    assert not [it for end in s.ends for it in end.offers() if "gate" in it.action]


def test_one_fit_memo_ends_one_of_a_gates_failures(s):
    first, second = (s.agreed(s.y.gate_failed(gate="21", details=it)) for it in ("No answer", "Boom broken"))
    with refused("needs_entry"):
        s.y.gate_restored(gate="21", certified_by="ESM")
    with refused("failure_named"):
        s.y.gate_restored(gate="21", certified_by="ESM", entry=1)
    s.agreed(s.y.gate_restored(gate="21", certified_by="ESM", entry=first.seq))
    assert [it.entry for it in s.state.cautions] == [second.seq]


@pytest.mark.parametrize("on_paper", [False, True])
def test_a_gate_that_has_failed_on_the_next_track_has_failed_here_too(s, on_paper):
    s.gates = (Gate("22", "Y", interlocked=True),)
    s.y.who = s.y.who._replace(stations=(AtStation("Y", failed_gates=(("X-Y-3RD", "22"),)),))
    if on_paper:
        s.on_paper()
        s.x.enquire_on_paper("up", "12601")
    else:
        s.x.enquire("up", "12601")
        s.x.ask_line_clear("up", "12601", pn=s.y.give_pn("up", "12601").pn)
    give = s.y.reply_on_paper if on_paper else s.y.give_line_clear
    with refused("gate_failure_recorded", saying="X-Y-3RD"):
        give("up", "12601")
    s.agreed(s.y.gate_failed(gate="22", details="Boom broken"))
    give("up", "12601")


def test_a_train_that_was_called_off_and_runs_after_all_needs_a_fresh_exchange(s):
    cleared(s, "12601")
    s.x.ask_cancel("up", reason="Crossing changed")
    s.agreed(s.y.decline_cancel("up", reason="Run it"))
    with refused("gate_exchange_stands"):
        s.x.train_entering("up", "12601")
    for keeper, gate in ((s.x, "20"), (s.y, "21")):
        s.close_gate(keeper, "up", "12601", gate)
    s.enter(s.x, "up", "12601")


def test_an_authority_without_line_clear_names_the_gates_that_may_be_open(s):
    s.agreed(s.x.impose_block("up", reason="Tamping"))
    pn = s.permitted(s.x, "up", "CSM", "Y")
    s.close_gate(s.x, "up", "CSM", "20")
    assert s.x.issue_unit_authority("up", "CSM", pn=pn, loco_pilot="LP").facts["open_gates"] == ["21 (km 78/1)"]
    s.enter(s.x, "up", "CSM")
    assert s.authorised(s.x, "up", "TW", "X", "tower_wagon").facts["open_gates"] == ["20", "21 (km 78/1)", "22"]


def test_a_station_on_paper_keeps_its_own_gate_book(s):
    s.x.keep_on_paper(end="Y", reason="Terminal failed")
    s.y = Person(s, "Y", "SM-X", heard=True)
    s.x.enquire("up", "12601")
    s.close_gate(s.x, "up", "12601", "20")
    s.x.ask_line_clear("up", "12601", pn=s.y.give_pn("up", "12601", pn="47").pn)
    s.y.give_line_clear("up", "12601")
    assert s.shows("up") == ("line_clear", "12601")

"""The part of the proof that is quick enough to run always. `make prove` runs the rest."""

import pytest

from interlock import INSTRUMENTS, RULE_BOOKS, effects, engine
from interlock.rules import line_clear
from tests.interlock.proof import world
from tests.interlock.proof.families import FAMILIES
from tests.interlock.proof.observer import Unsafe
from tests.interlock.proof.ramble import ramble
from tests.interlock.proof.walk import walk

LAYOUTS = [(instrument, rule_book) for instrument in INSTRUMENTS for rule_book in RULE_BOOKS]


@pytest.mark.parametrize(("instrument", "rule_book"), LAYOUTS)
def test_ordinary_working_is_safe_in_every_state(instrument, rule_book):
    assert {"train_out", "cancel", "push_back"} <= walk(instrument, rule_book, FAMILIES["trains"]).actions


@pytest.mark.parametrize(
    ("family", "instrument", "reaches"),
    [
        ("shunting", "double_line", "shunt_complete"),
        ("irregularity", "double_line", "verify_clear"),
        ("interruption", "double_line", "issue_authority"),
        ("works", "double_line", "lift_block"),
        ("outage", "token", "gap"),
        ("units", "double_line", "issue_unit_authority"),
        ("following trolley", "double_line", "issue_following_permit"),
        ("gates", "double_line", "gate_restored"),
    ],
)
def test_a_family_is_safe_in_every_state(family, instrument, reaches):
    assert reaches in walk(instrument, "standard", FAMILIES[family]).actions


@pytest.mark.parametrize(("instrument", "rule_book"), LAYOUTS)
def test_a_random_walk_over_every_action_is_safe(instrument, rule_book):
    assert len(ramble(instrument, rule_book, seed=1, length=120).actions) > 10


def test_the_states_found_do_not_depend_on_which_of_their_kind_is_met_first():
    family = FAMILIES["danger"]
    assert walk("double_line", "scr", family) == walk("double_line", "scr", family, depth_first=True)


@pytest.mark.parametrize(
    ("action", "code", "family", "complaint"),
    [
        ("train_entering", "has_line_clear", "trains", "entered without authority"),
        ("train_entering", "has_ticket_if_needed", "failed signal", "without its ticket"),
        ("train_entering", "not_barred", "irregularity", "void authority"),
        ("train_entering", "not_doubted", "changed minds", "void authority"),
        ("train_entering", "needs_left_before_correction", "renaming on paper", "another number"),
        ("obstruction_removed", "one_danger_named", "two dangers", "does not name one danger"),
        ("give_line_clear", "not_with_st", "with S&T", "with S&T"),
        ("enquire", "line_free", "trains", "two movements"),
        ("enquire", "no_line_block", "works", "into a line block"),
        ("cancel", "needs_recovered", "failed signal", "still in a pilot's hands"),
        ("give_line_clear", "by_giver", "trains", "gave itself Line Clear"),
        ("ask_unit", "returns_if_opposed", "units", "meet head on"),
        ("give_line_clear", "gates_closed", "gates", "an open gate"),
        ("train_entering", "gate_exchange_stands", "gates", "an open gate"),
        ("train_entering", "has_caution_order", "cautions", "not warned"),
        ("issue_authority", "interval_passed", "interruption", "30 minutes apart"),
        ("issue_authority", "only_trains_ahead", "interruption", "trains running ahead"),
    ],
)
def test_the_observer_objects_when_a_guard_is_missing(monkeypatch, action, code, family, complaint):
    monkeypatch.setitem(engine.GUARDS, action, tuple(it for it in engine.GUARDS[action] if it.code != code))
    with pytest.raises(Unsafe, match=complaint):
        walk("double_line", "standard", FAMILIES[family])


def test_the_observer_objects_when_an_acknowledgement_undoes_an_irregularity(monkeypatch):
    monkeypatch.setattr(effects, "still_stands", lambda case: bool(case.move.run))
    with pytest.raises(Unsafe, match="the dial differs"):
        walk("double_line", "standard", FAMILIES["irregularity"])


@pytest.mark.parametrize(("action", "complaint"), [("resume", "no way back"), ("emergency", "cannot be recorded")])
def test_the_walk_finds_a_dead_end_or_a_danger_that_cannot_be_recorded(monkeypatch, action, complaint):
    monkeypatch.setitem(engine.GUARDS, action, (line_clear.line_clear_asked,))
    with pytest.raises(Unsafe, match=complaint):
        walk("double_line", "standard", FAMILIES["trains"])


def test_the_walk_finds_an_accepted_step_that_is_not_offered(monkeypatch):
    monkeypatch.setattr(world, "available", lambda *args: [])
    with pytest.raises(Unsafe, match="accepted but not offered"):
        walk("double_line", "standard", FAMILIES["trains"])

"""The rows as version 0.1.0 applied them, for the entries that it made. Never change these.

Only what differs from the second rules is here. Guards are left alone, as a stored entry is never decided again.
"""

from dataclasses import replace
from typing import Any, cast

from interlock import effects
from interlock.case import Case
from interlock.rule import Rule, every_line, own_line, unchanged
from interlock.rules import outage, running, signals
from interlock.second_rules import RULES as LATER
from interlock.state import CLEARED, ENTERED, Movement, Purpose, Stage, State

_RUNAWAYS = ("6-4", "6-5")


def _held_lines(case: Case) -> tuple[str, ...]:
    return every_line(case) if case.fields.get("bell") in _RUNAWAYS else own_line(case)


def _hold(case: Case) -> State:
    state, seq = case.state, case.step.seq
    for name in _held_lines(case):
        line = effects.bar(state.line(name))
        reporters = tuple(sorted({*line.danger_from, case.station}))
        line = line._replace(danger=case.fields["bell"], danger_entry=seq, danger_from=reporters)
        if case.fields["bell"] in ("6-3", *_RUNAWAYS):
            line = line._replace(loose_since=case.moment)
        state = state.with_line(line._replace(alarm=seq, reset="", reset_by=""))
    return state


def _lift_hold(case: Case) -> State:
    if case.line.danger_entry > case.signal.entry:
        return case.state
    unheard = tuple(end for end in case.line.danger_from if end != case.signal.station)
    if case.state.interrupted and unheard:
        return case.change_line(danger_from=unheard)
    return case.change_line(danger="", danger_entry=0, danger_from=(), loose_since=None)


def _push_back(case: Case) -> State:
    case = case.then(effects.read_counters(case))
    return effects.suspend(case, "train_backed", (case.line.name,)) if case.layout.is_double else case.state


def _divide(case: Case) -> State:
    moves = (m._replace(barred=True) if m.stage == CLEARED and m.purpose != "relief" else m for m in case.line.moves)
    return case.then(case.change_line(moves=tuple(moves))).change_move(divided=True, assisted=True)


def _issue_order(case: Case) -> State:
    return case.change_move(
        pn=effects.repeated(case.move.pn),
        shunt_key=case.fields.get("shunt_key", False),
        return_by=case.fields.get("return_by", ""),
        **effects.written(case, "T/806"),
    )


def _agreed_holder(case: Case) -> tuple[Movement, ...]:
    signal, move = case.signal, case.move
    if signal.term("holds") == "line_closed":
        return ()
    origin = signal.term("origin")
    stage: Stage = ENTERED if signal.term("holds") == "train_on_line" else CLEARED
    left_at = (move.left_at or case.step.at) if stage == ENTERED else 0
    if move.origin == origin and move.stage in (CLEARED, stage):
        return (move._replace(stage=stage, left_at=left_at, cancelling=""),)
    purpose = cast(Purpose, signal.term("purpose") or "train")
    return (Movement(signal.run, signal.train, origin, origin, stage, purpose, left_at=left_at),)


def _gap_signed(case: Case) -> State:
    return case.state if case.line.alarm > case.signal.entry else outage.taken_up(case, _agreed_holder(case))


def _unguessed(rule: Rule) -> dict[str, Any]:
    """A type of train that was read from the description was not marked as a guess."""

    def effect(case: Case) -> State:
        line = (state := rule.effect(case)).line(case.line.name)
        return state.with_line(line._replace(moves=tuple(move._replace(guessed=False) for move in line.moves)))

    return {"effect": effect}


_DIFFERENCES: dict[str, dict[str, Any]] = {
    "emergency": {"effect": _hold, "lines": _held_lines},
    "obstruction_removed": {"settle": _lift_hold, "terms": ()},
    "suspend": {"effect": lambda case: effects.suspend(case, case.fields["cause"], own_line(case) or every_line(case))},
    "occurrence": {"effect": unchanged},
    "lss_failed": {"effect": lambda case: case.change_move(needs_ticket=True)},
    "train_entering": {"bells": lambda case: ("1",) if case.move.purpose == "block_back" else ("3",)},
    "train_out": {"effect": running.note_arrival, "red": lambda case: False},
    "push_back": {"effect": _push_back, "bells": (), "red": lambda case: case.layout.is_double},
    "portion_arrived": {"effect": _divide},
    "issue_order": {"effect": _issue_order},
    "verify_clear": {"settle": effects.release},
    "gap": {"settle": _gap_signed, "terms": ("holds", "origin", "purpose")},
    "keep_on_paper": {"effect": lambda case: outage.mark(case, on_paper=True)},
    "start_single_line": {"effect": lambda case: effects.shut_other_line(case, begun_alone_by="")},
    "end_single_line": {"settle": lambda case: case.state._replace(single_line=None)},
    **{
        action: _unguessed(LATER[action])
        for action in ("enquire", "enquire_on_paper", "issue_authority", "issue_conditional_ticket")
    },
}

_NO_UNDOING: dict[str, Any] = {"before": None, "undo": None, "undo_when_agreed": None}
_ROWS = {
    action: replace(rule, **(_NO_UNDOING | _DIFFERENCES.get(action, {})))
    for action, rule in LATER.items()
    if rule.about != "signal"
}
RULES = _ROWS | {rule.action: rule for rule in signals.rows(_ROWS.values())}

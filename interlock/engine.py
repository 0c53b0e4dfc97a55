"""Deciding and applying.

The two ends of a section are two parties to one state machine. `decide` says whether a step may be recorded, and may
grow stricter. `apply` says what a recorded step did: it checks nothing, and must replay every entry ever accepted.
Where an action's effect has changed, `first_rules` or `second_rules` keeps the old one for the entries made under it.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from interlock import effects, first_rules, hazards, second_rules
from interlock.case import Case, Step
from interlock.citations import on_this_instrument
from interlock.common_guards import WRONG_PN, due_pn, guards_of
from interlock.guards import WORK_TRAINS
from interlock.layout import LINE_NAMES, Layout
from interlock.rule import Guard, Refusal, Rule
from interlock.rules import corrections, signals
from interlock.state import SHUNTS, Line, Signal, State
from interlock.table import RULES

GUARDS = {action: guards_of(rule) for action, rule in RULES.items()}
_EARLIER_RULES = {1: first_rules.RULES, 2: second_rules.RULES}
_LAST_AT = Line._fields.index("last_at")


class Decision(NamedTuple):
    """An accepted step, and how the register must write it."""

    step: Step  # with `pn` settled: given, repeated or none
    line: str
    train: str
    run: int
    bells: tuple[str, ...]
    red: bool
    forms: tuple[str, ...]
    gives_pn: bool
    repeats: int  # the entry whose PN this one repeats, which is no secret from now on
    facts: Mapping[str, Any]


def case_of(layout: Layout, state: State, step: Step) -> Case:
    if step.rules > 1:
        state = hazards.named(state)
    if RULES[step.action].about == "signal":
        return Case(layout, state, step, signals.named_by(layout, state, step))
    if step.action == "correct":
        return corrections.case_of(layout, state, step)
    return Case(layout, state, step)


def decide(layout: Layout, state: State, step: Step) -> Decision | Refusal:
    """The step's fields must be well formed: those that its row requires, each of its kind."""
    rule, case = RULES[step.action], case_of(layout, state, step)
    for guard in GUARDS[step.action]:
        if not guard.holds(case):
            return _refusal(rule, guard, case)
    gives_pn, due, pn = bool(rule.gives_pn(case)), due_pn(rule, case), ""
    if gives_pn:
        pn = step.pn or next(number for number in step.drawn if number != case.end.last_pn)
    elif due and (step.pn or due.repeated):
        pn = due.number
    elif "pn" in rule.required:  # a gateman's, or that of a Line Clear which only the paper book has
        pn = step.pn
    run, train = _run(rule, case)
    facts = rule.facts(case) if rule.facts else {}
    if omitted := [it.field for it in rule.particulars if it.is_omitted(case)]:
        facts = {**facts, "omitted": omitted}
    repeats = due.entry if due and pn and not due.repeated else rule.makes_public(case) if rule.makes_public else 0
    if pn != step.pn or step.action == "signal_in_error":
        step = step._replace(pn=pn, line=case.line.name if step.action == "signal_in_error" else step.line)
    return Decision(
        step,
        case.line.name,
        train,
        run,
        _bells(rule, case),
        _is_red(rule, case),
        rule.forms(case) if rule.forms else (),
        gives_pn,
        repeats,
        facts,
    )


def hindrance(layout: Layout, state: State, step: Step) -> Refusal | None:
    """Why a step is not on offer, whatever might be typed in it."""
    case = case_of(layout, state, step)
    failed = next((it for it in GUARDS[step.action] if not it.field and not it.holds(case)), None)
    return failed and _refusal(RULES[step.action], failed, case)


def apply(layout: Layout, state: State, step: Step) -> State:
    rule, case = _EARLIER_RULES.get(step.rules, RULES)[step.action], case_of(layout, state, step)
    lines = rule.lines(case)
    signal = _signal(rule, case, lines) if rule.awaits(case) else None
    gives_pn = step.pn and rule.gives_pn(case)
    after = rule.effect(case)
    if signal and (rule.never_alone or state.in_touch):
        after = after._replace(awaited=(*after.awaited, signal))
    elif signal:
        after = rule.settle(Case(layout, after, step, signal))
    if gives_pn:
        after = case.then(after).change_end(last_pn=step.pn)
    for name in lines:
        line = after.line(name)
        if step.at > line.last_at:
            after = after.with_line(Line._make((*line[:_LAST_AT], step.at, *line[_LAST_AT + 1 :])))
    return after


def _signal(rule: Rule, case: Case, lines: tuple[str, ...]) -> Signal:
    step = case.step
    known = {**step.fields, **(rule.facts(case) if rule.facts else {})} if rule.terms else {}
    kept = {name: known[name] for name in rule.terms if name in known} | dict(rule.before(case) if rule.before else {})
    terms = tuple((name, ",".join(it) if isinstance(it, list) else str(it)) for name, it in kept.items() if it)
    run, train = _run(rule, case)
    pn = case.pn if step.pn and rule.gives_pn(case) else None
    bells, red = _bells(rule, case), _is_red(rule, case)
    return Signal(step.seq, step.action, step.station, lines, case.line.name, train, run, bells, red, pn, terms)


def _concerns_movement(rule: Rule, case: Case) -> bool:
    return rule.about in ("movement", "signal", "gate_and_movement") or (rule.begins_run and "train" in case.fields)


def _run(rule: Rule, case: Case) -> tuple[int, str]:
    """The movement that an entry belongs to, and its train."""
    if renamed := corrections.renamed_by(case):
        return renamed
    if case.move.run and _concerns_movement(rule, case):
        return case.move.run, case.move.train
    if rule.about == "signal":
        return case.signal.run, case.signal.train
    return case.step.seq if rule.begins_run else 0, case.fields.get("train") or next(
        iter(case.fields.get("trains", ())), ""
    )


def _bells(rule: Rule, case: Case) -> tuple[str, ...]:
    failure = case.state.failure
    if failure and (case.state.interrupted or "bell_failed" in failure.causes):
        return ()
    return rule.bells if isinstance(rule.bells, tuple) else rule.bells(case)


def _is_red(rule: Rule, case: Case) -> bool:
    if case.line.suspended or rule.red(case):
        return True
    if case.move.run and _concerns_movement(rule, case):
        move = case.move
        return move.purpose != "train" or move.train_type in WORK_TRAINS or move.assisted
    return rule.begins_run and (case.fields.get("purpose") in SHUNTS or effects.train_type(case) in WORK_TRAINS)


def _refusal(rule: Rule, guard: Guard, case: Case) -> Refusal:
    in_the_way = case.line.holder or (case.line.moves[0] if case.line.moves else case.move)
    blanks = {
        "station": case.station,
        "other": case.other,
        "line": LINE_NAMES.get(case.line.name, ""),
        "train": case.train or in_the_way.train or "-",
        "holder": in_the_way.train,
        "asker": case.move.asker,
        "origin": case.move.origin,
        "gate": case.fields.get("gate", ""),
        **(guard.blanks(case) if guard.blanks else {}),
    }
    due = due_pn(rule, case) if guard.code == WRONG_PN else None
    misheard = due.entry if due and not due.repeated else 0
    paragraph = on_this_instrument(guard.paragraph, case.layout)
    return Refusal(guard.code, guard.message, blanks, paragraph, guard.field, misheard)

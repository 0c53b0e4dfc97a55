"""Deciding and applying a station's steps."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from interlock.citations import after
from interlock.rule import Refusal
from interlock.station.rule import Case, Guard, Rule, Step, guard
from interlock.station.table import EVERY_RULE, RULES
from interlock.station.yard import Yard
from interlock.words import _


class Decision(NamedTuple):
    """An accepted step, and how the register must write it."""

    line: str
    train: str
    red: bool
    form: str
    facts: Mapping[str, Any]


@guard(after("GR 14.12"), _("You are not in charge at %(station)s. Take charge first."))
def in_charge(case: Case) -> bool:
    return case.step.in_charge


def guards_of(rule: Rule) -> tuple[Guard, ...]:
    open_to_all = rule.any_station_master or rule.action not in RULES
    return rule.guards if open_to_all else (in_charge, *rule.guards)


GUARDS = {action: guards_of(rule) for action, rule in EVERY_RULE.items()}


def decide(yard: Yard, step: Step) -> Decision | Refusal:
    """The step's fields must be well formed, and name only lines that the station has."""
    rule, case = EVERY_RULE[step.action], Case(yard, step)
    for it in GUARDS[step.action]:
        if not it.holds(case):
            return _refusal(it, case)
    later = rule.effect(case)
    named = [it.train for it in yard.papers if it.entry == step.fields.get("entry") and not case.line.name]
    changed = [it.name for it in later.lines if it != yard.line(it.name)]
    kept = yard.kept_for(case.train)
    facts = {
        "voided": next((it.voided for it in later.lines if it.voided and it.voided == yard.line(it.name).expected), ""),
        "moved_from": kept.name if kept and kept.name != case.line.name else "",
        "obstruction": _obstruction(case) if step.fields.get("obstructed") else "",
        "corrects": step.target._asdict() if step.target.action else "",
    }
    corrected = step.fields["value"] if step.fields.get("field") == "train" else step.target.train
    return Decision(
        case.line.name or next(iter(changed), step.target.line),
        case.train or corrected or next(iter(named), ""),
        bool(rule.red(case) or facts["voided"]),
        rule.form if rule.issues(case) else "",
        {name: value for name, value in facts.items() if value},
    )


def apply(yard: Yard, step: Step) -> Yard:
    later = EVERY_RULE[step.action].effect(Case(yard, step))
    lines = (it if it == yard.line(it.name) else it._replace(last_at=max(it.last_at, step.at)) for it in later.lines)
    return later._replace(lines=tuple(lines))


def _obstruction(case: Case) -> str:
    return "; ".join([*case.line.trains, *(it.reason for it in case.line.blocks)])


def _refusal(failed: Guard, case: Case) -> Refusal:
    blanks = {
        "station": case.step.station,
        "ahead": case.fields.get("for_station", ""),
        "train": case.train or case.step.target.train,
        "line": case.line.name,
        "expected": case.line.expected,
        "standing": ", ".join(case.line.trains),
        "blocks": "; ".join(it.reason for it in case.line.blocks),
        "forms": ", ".join(it.form for it in case.yard.admitting(case.train)),
    }
    return Refusal(failed.code, failed.message, blanks, failed.paragraph, failed.field)

"""Striking a wrong value through (GR 14.07(5)). A wrong line is put right by taking the step again."""

from collections.abc import Iterable

from interlock.citations import OWN_POLICY, after
from interlock.fields import ALWAYS_ALLOWED
from interlock.station.fields import FIELDS
from interlock.station.rule import Case, Rule, guard
from interlock.station.yard import RunningLine, Yard
from interlock.words import _

ACTION = "correct"


def correctable(rule: Rule) -> tuple[str, ...]:
    taken = (*rule.required, *rule.optional, *ALWAYS_ALLOWED)
    return tuple(name for name in taken if FIELDS[name].descriptive or name == "train")


def _renamed_on(case: Case) -> RunningLine:
    """The line on which a train's wrong number still stands, or a blank one."""
    target = case.step.target
    line = case.yard.line(target.line)
    there = target.train in (line.expected, line.voided, *line.trains)
    return line if case.fields["field"] == "train" and target.stands and there else RunningLine("")


@guard(after("GR 14.07(5)"), _("%(station)s made no such entry in its own log. Check the entry number."), "entry")
def own_entry(case: Case) -> str:
    return case.step.target.action


@guard(
    "BWM 9.8(i)(b)",
    _("An authority is never altered. If it is still unused, cancel it and write a fresh one."),
    "field",
)
def authority_unaltered(case: Case) -> bool:
    in_force = any(it.entry == case.fields["entry"] for it in case.yard.papers)
    relied_on = _renamed_on(case).name and case.yard.admitting(case.step.target.train)
    return case.fields["field"] != "train" or not (in_force or relied_on)


@guard(OWN_POLICY, _("A line is already nominated for a train of that number. Check it."), "value")
def number_not_taken(case: Case) -> bool:
    nominated = _renamed_on(case).expected == case.step.target.train
    return not (nominated and case.fields["field"] == "train" and case.yard.kept_for(case.fields["value"]))


@guard(
    "GR 8.02",
    _("%(train)s has Line Clear on the strength of this line. Correct its number in the section's register."),
    "field",
)
def no_line_clear_on_it(case: Case) -> bool:
    train = case.step.target.train
    return not (case.step.class_a and train in case.step.with_line_clear and _renamed_on(case).expected == train)


def _renamed(case: Case, line: RunningLine) -> Yard:
    old, new = case.step.target.train, case.fields["value"]
    if line.nomination and line.expected == old:
        return case.yard.unexpect(new).change(line.name, nomination=line.nomination._replace(train=new, gone=False))
    if old not in line.trains:
        return case.yard.change(line.name, voided=new)
    trains = list(line.trains)
    trains[trains.index(old)] = new
    return case.yard.accounted_for(new).change(line.name, trains=tuple(trains))


def _correct(case: Case) -> Yard:
    fields, line = case.fields, case.yard.line(case.step.target.line)
    if _renamed_on(case).name:
        return _renamed(case, line)
    if fields["field"] == "reason" and any(it.entry == fields["entry"] for it in line.blocks):
        blocks = (it._replace(reason=fields["value"]) if it.entry == fields["entry"] else it for it in line.blocks)
        return case.yard.change(line.name, blocks=tuple(blocks))
    return case.yard


def row(others: Iterable[Rule]) -> Rule:
    rules = {rule.action: rule for rule in others}

    @guard(
        OWN_POLICY,
        _("Only the train or a descriptive value of that entry can be corrected. Withdraw or cancel a wrong step."),
        "field",
    )
    def descriptive_value(case: Case) -> bool:
        rule = rules.get(case.step.target.action)
        return rule is not None and case.fields["field"] in correctable(rule)

    return Rule(
        ACTION,
        _("Correct an entry"),
        "GR 14.07(5)",
        required=("entry", "field", "value", "reason"),
        guards=(own_entry, descriptive_value, authority_unaltered, number_not_taken, no_line_clear_on_it),
        effect=_correct,
        changes=_("The wrong value is struck through and stays legible. No line is freed, and no form is altered."),
    )

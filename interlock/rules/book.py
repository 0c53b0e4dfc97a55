"""Entries that move no train: corrections, checks, signatures and notes (GR 14.07, SCR BWM C 2.7, 2.9)."""

from collections.abc import Iterable

from interlock.case import Case
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.rule import ST_OFFICIALS, STATION_MASTER, Rule, always, guard
from interlock.words import _

ROWS = (
    Rule("time_check", _("Time check"), "SR 4.01", "either", optional=("clock_error", "controller"), about="section"),
    Rule("daily_check", _("Daily check"), "SCR BWM C 2.9", "either", optional=("findings",), about="section"),
    Rule(
        "inspect",
        _("Inspector's signature"),
        "SCR BWM C 2.9",
        "inspector or SE/JE",
        optional=("findings",),
        about="section",
        roles=("inspector", "signal_engineer"),
    ),
    Rule("note", _("Note"), "GR 14.07", "either", required=("text",), about="section"),
    Rule(
        "occurrence",
        _("Special occurrence"),
        "SCR BWM C 2.7(i)",
        "either",
        required=("topic", "text"),
        about="section",
        red=always,
    ),
)


def correctable(rule: Rule) -> tuple[str, ...]:
    return tuple(name for name in (*rule.required, *rule.optional, *ALWAYS_ALLOWED) if FIELDS[name].descriptive)


@guard("GR 14.07(5)", _("That is not one of your entries at %(station)s. Check the entry number."), field="entry")
def own_entry(case: Case) -> bool:
    target = case.step.target
    return target is not None and target.station == case.station and target.role == case.step.role


def correction_row(others: Iterable[Rule]) -> Rule:
    descriptive = {rule.action: correctable(rule) for rule in others}

    @guard(
        "GR 14.07(5)",
        _("Only a descriptive value of that entry can be corrected. For a wrong train or step, withdraw or cancel."),
        field="field",
    )
    def descriptive_value(case: Case) -> bool:
        return case.step.target is not None and case.fields["field"] in descriptive.get(case.step.target.action, ())

    return Rule(
        "correct",
        _("Correct an entry"),
        "GR 14.07(5)",
        "its station",
        required=("entry", "field", "value", "reason"),
        guards=(own_entry, descriptive_value),
        about="section",
        roles=(*STATION_MASTER, *ST_OFFICIALS, "inspector"),
    )

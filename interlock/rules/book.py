"""Entries that move no train: checks, signatures and notes (SCR BWM C 2.7, 2.9)."""

from interlock import hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Rule, always, every_line
from interlock.rules.corrections import correctable, own_entry
from interlock.rules.corrections import row as correction_row
from interlock.state import Hazard, State
from interlock.words import _

__all__ = ["ROWS", "correctable", "correction_row", "own_entry"]


def _occurred(case: Case) -> State:
    state, lines, topic = case.state, every_line(case), case.fields["topic"]
    if topic == "instrument_to_st":
        return hazards.add(state, lines, Hazard(case.step.seq, hazards.WITH_ST, case.station))
    if topic == "instrument_from_st":  # each end has an instrument of its own
        return hazards.lift(state, lines, lambda it: (it.kind, it.station) == (hazards.WITH_ST, case.station))
    if topic == "shunt_key_back":
        return hazards.lift(state, lines, lambda it: (it.kind, it.station) == (hazards.SHUNT_KEY_OUT, case.station))
    return state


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
    Rule("note", _("Note"), OWN_POLICY, "either", required=("text",), about="section"),
    Rule(
        "occurrence",
        _("Special occurrence"),
        "SCR BWM C 2.7(i)",
        "either",
        required=("topic", "text"),
        effect=_occurred,
        about="section",
        red=always,
    ),
)

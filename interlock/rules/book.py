"""Entries that move no train: checks, signatures and notes (SCR BWM C 2.7, 2.9)."""

from interlock import hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Rule, always, every_line
from interlock.rules.corrections import correctable, own_entry
from interlock.rules.corrections import row as correction_row
from interlock.senders import By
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
    Rule(
        "time_check",
        _("Time check"),
        "SR 4.01",
        By.EITHER_END,
        optional=("clock_error", "controller"),
        about="section",
        changes=_("It is written in the register, and changes nothing on the line."),
        own_book_only=True,
    ),
    Rule(
        "daily_check",
        _("Daily check"),
        "SCR BWM C 2.9",
        By.EITHER_END,
        optional=("findings",),
        about="section",
        changes=_("It is written in the register, and changes nothing on the line."),
        own_book_only=True,
    ),
    Rule(
        "inspect",
        _("Inspector's signature"),
        "SCR BWM C 2.9",
        By.INSPECTING_OFFICIAL,
        optional=("findings",),
        about="section",
        roles=("inspector", "signal_engineer"),
        changes=_("It is written in the register, and changes nothing on the line."),
        own_book_only=True,
    ),
    Rule(
        "note",
        _("Note"),
        OWN_POLICY,
        By.EITHER_END,
        required=("text",),
        about="section",
        changes=_("It is written in the register, and changes nothing on the line."),
    ),
    Rule(
        "occurrence",
        _("Special occurrence"),
        "SCR BWM C 2.7(i)",
        By.EITHER_END,
        required=("topic", "text"),
        effect=_occurred,
        about="section",
        red=always,
        changes=_(
            "It is written in the register. Handing the instrument to S&T begins a hazard; its return, or a shunt "
            "key's, ends one."
        ),
    ),
)

"""Resetting a block axle counter: each end vouches under its own Private Number (SR 3.68.8)."""

from collections.abc import Mapping
from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import after
from interlock.rule import Rule, Turn, always, guard
from interlock.senders import By
from interlock.state import ResetStage, State
from interlock.words import _


@guard(after("SR 3.68.8"), _("%(other)s has not asked for a reset, so there is none to permit."))
def reset_asked(case: Case) -> bool:
    return case.line.reset == "asked" and case.line.reset_by != case.station


@guard(
    after("SR 3.68.8"),
    _("Both ends must vouch for the section first. Ask for a reset and wait for %(other)s's permit."),
)
def reset_permitted(case: Case) -> bool:
    return case.line.reset == "permitted" and case.line.reset_by == case.station


def _vouched(case: Case, stage: ResetStage, by: str) -> State:
    return case.change_line(reset=stage, reset_by=by) if case.line.alarm < case.signal.entry else case.state


_CLEAR = (guards.not_interrupted, guards.line_free, guards.no_danger, guards.acknowledged)
_RESET_STEP: Mapping[str, Any] = {
    "paragraph": "SR 3.68.8",
    "about": "line",
    "fits": lambda layout: layout.instrument.has_axle_counter,
    "red": always,
}

ROWS = (
    Rule(
        "ask_reset",
        _("Ask to reset the axle counter"),
        by=By.EITHER_END,
        required=("reason",),
        optional=("pn",),
        guards=_CLEAR,
        gives_pn=always,
        awaits=always,
        settle=lambda case: _vouched(case, "asked", case.signal.station),
        **_RESET_STEP,
        changes=_("Once acknowledged, the other end may permit the reset."),
    ),
    Rule(
        "permit_reset",
        _("Permit the reset"),
        by=By.OTHER_END,
        optional=("pn",),
        guards=(reset_asked, guards.not_interrupted, guards.acknowledged),
        gives_pn=always,
        awaits=always,
        settle=lambda case: _vouched(case, "permitted", case.station),
        **_RESET_STEP,
        changes=_("Once acknowledged, the end that asked may reset the axle counter."),
        pressing=Turn(270),
    ),
    Rule(
        "reset_axle_counter",
        _("Axle counter reset"),
        by=By.END_THAT_ASKED,
        required=("reset_counter",),
        guards=(reset_permitted, guards.acknowledged),
        effect=lambda case: case.then(effects.read_counters(case)).change_line(reset="", reset_by=""),
        **_RESET_STEP,
        changes=_("The permit is used up, and the new reading of the reset counter is kept."),
        pressing=Turn(280),
    ),
)

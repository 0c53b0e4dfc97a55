"""Suspending block working, choosing a means of communication, and resuming (BWM 6.13 to 6.15, 9.2, 9.3, 9.8(ii))."""

from typing import Any

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.causes import CAUSES
from interlock.citations import OWN_POLICY, after
from interlock.fields import MEANS
from interlock.rule import (
    SUSPENSION,
    Message,
    Particular,
    Rule,
    Turn,
    always,
    every_line,
    guard,
    own_line,
    suspended_lines,
)
from interlock.rules import danger
from interlock.senders import By
from interlock.state import Hazard, State
from interlock.words import _


@guard(OWN_POLICY, _("This instrument cannot fail in that way. Choose one of its own causes."), field="cause")
def cause_of_this_instrument(case: Case) -> bool:
    return case.fields["cause"] in case.layout.instrument.causes


@guard("BWM 6.14", _("That cause suspends the whole instrument, not one dial. Choose both lines."), field="cause")
def cause_fits_one_dial(case: Case) -> bool:
    return case.line.name in ("", "single") or CAUSES[case.fields["cause"]].one_dial


@guard(OWN_POLICY, _("Block working is not suspended. Use the instrument, or suspend it first."))
def suspended(case: Case) -> object:
    return case.state.failure


def _skipped(case: Case) -> list[str]:
    earlier = list(MEANS)[: list(MEANS).index(case.fields["means"])]
    return [means for means in earlier if means not in case.fields.get("unavailable", ())]


@guard(
    "BWM 9.3(1)",
    _("%(means)s comes first. Use it, or list it among the means that failed."),
    field="unavailable",
    blanks=lambda case: {"means": MEANS[_skipped(case)[0]]},
)
def means_in_order(case: Case) -> bool:
    return not _skipped(case)


@guard(OWN_POLICY, _("The means you chose is also listed as failed. Correct one or the other."), field="unavailable")
def means_works(case: Case) -> bool:
    return case.fields["means"] not in case.fields.get("unavailable", ())


def may_resume_alone(case: Case) -> bool:
    failure = case.state.failure
    return failure is not None and case.layout.resumed_alone(failure.ticket_run).issuperset(failure.causes)


def resumed_lines(case: Case) -> tuple[str, ...]:
    """One dial resumes by itself only if nothing has suspended the whole instrument (BWM 6.14)."""
    causes = case.state.failure.causes if case.state.failure else ()
    one_dial = case.line.suspended and all(CAUSES[cause].one_dial for cause in causes)
    return own_line(case) if one_dial else suspended_lines(case)


@guard("BWM 6.15", _("The SE/JE (Signals) has not certified the instrument since its last failure. Wait for that."))
def certified_if_needed(case: Case) -> bool:
    return may_resume_alone(case) or (case.state.failure is not None and case.state.failure.certified)


@guard("BWM 9.8(ii)", _("The section is not clear. Complete every train's entries and lift any hold, then resume."))
def suspended_lines_clear(case: Case) -> bool:
    return not any(line.moves or line.danger or line.blocked for line in map(case.state.line, resumed_lines(case)))


def _key_was_lost(case: Case) -> bool:
    failure = case.state.failure
    return failure is not None and "key_lost" in failure.causes and not failure.certified


@guard("BWM 6.15(a)(iv)", _("The key has not been found. Find it, or have the SE/JE certify."), field="key_found")
def key_not_still_lost(case: Case) -> bool:
    return case.fields.get("key_found", True) or not _key_was_lost(case)


@guard(after("SR 6.02.1"), _("Single line working is in force. End it first."))
def no_single_line_working(case: Case) -> bool:
    return not case.state.single_line


def _lines(case: Case) -> tuple[str, ...]:
    return own_line(case) or every_line(case)


def change_failure(case: Case, **changes: Any) -> State:
    return case.state._replace(failure=case.state.failure and case.state.failure._replace(**changes))


def _resumed(case: Case) -> State:
    failure = case.state.failure
    if failure is None or failure.last_cause > case.signal.entry:
        return case.state
    lines = tuple(it._replace(suspended=False) if it.name in case.signal.holds else it for it in case.state.lines)
    return case.state._replace(failure=failure if any(it.suspended for it in lines) else None, lines=lines)


def _suspend(case: Case) -> State:
    case = case.then(effects.suspend(case, case.fields["cause"], _lines(case)))
    if case.fields["cause"] != hazards.ACCIDENT:
        return case.state
    accident = Hazard(case.step.seq, hazards.ACCIDENT, case.station, heard=case.step.heard)
    return danger.obstruct(case.then(change_failure(case, accident_held=True)), every_line(case), accident)


_RESUMPTION = guards.further_pn(guards.under_scr, "key_found")
_RESUMPTION["particulars"] += (Particular("key_found", _key_was_lost),)

# The means is what a train's signals are acknowledged by, so it cannot wait for them.
_TRAIN_SIGNALS = frozenset({"train_entering", "train_out", "shunt_complete", "cancel", "refuse", "emergency"})

ROWS = (
    Rule(
        "suspend",
        _("Suspend block working"),
        "BWM 6.13, 6.14, 9.2",
        By.ANY_STATION_MASTER,
        required=("cause",),
        optional=("details",),
        guards=(cause_of_this_instrument, cause_fits_one_dial),
        effect=_suspend,
        about="section",
        line_optional=True,
        lines=_lines,
        any_station_master=True,
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_(
            "The instrument is out of use at once, and open enquiries lapse. An accident also obstructs every line."
        ),
        message=Message(SUSPENSION),
        suspends_for=lambda layout, said: said["cause"],
    ),
    Rule(
        "adopt_means",
        _("Adopt a means of communication"),
        "BWM 9.3, 9.6, 9.7",
        By.EITHER_END,
        required=("means",),
        optional=("unavailable", "controller"),
        guards=(
            suspended,
            guards.not_interrupted,
            guards.waits_for("acknowledged", section=True, passing=_TRAIN_SIGNALS),
            means_in_order,
            means_works,
        ),
        about="section",
        lines=suspended_lines,
        red=always,
        awaits=always,
        settle=lambda case: change_failure(case, means=case.signal.term("means")),
        terms=("means",),
        particulars=(Particular("controller", always, ("means", "control")),),
        changes=_("Once acknowledged, Line Clear is obtained by message over this means."),
        pressing=Turn(40, lambda case: case.state.failure and not case.state.failure.means),
        message=Message("Block working between %(ends)s is suspended. Trains will be signalled through %(means)s."),
    ),
    Rule(
        "certify",
        _("Certify the instrument"),
        "BWM 6.15, 9.8(ii)",
        By.SIGNAL_ENGINEER,
        required=("cause_found", "action_taken"),
        guards=(suspended, guards.not_disconnected),
        effect=lambda case: change_failure(case, certified=True),
        about="section",
        lines=suspended_lines,
        roles=("signal_engineer",),
        red=always,
        changes=_("The Station Masters may resume block working. A further failure needs a fresh certificate."),
    ),
    Rule(
        "resume",
        _("Resume block working"),
        "BWM 9.8(ii)",
        By.EITHER_END,
        **_RESUMPTION,
        guards=(
            suspended,
            guards.not_interrupted,
            no_single_line_working,
            guards.waits_for("acknowledged", on=resumed_lines),
            suspended_lines_clear,
            guards.not_disconnected,
            certified_if_needed,
            key_not_still_lost,
        ),
        about="section",
        line_optional=True,
        lines=resumed_lines,
        red=always,
        awaits=always,
        settle=_resumed,
        changes=_("Once acknowledged, the instrument is in use again, unless it has failed anew in the meantime."),
        ready=Turn(70),
        message=Message(
            "The section between %(ends)s is clear. "
            "Block working on the instrument is resumed%(on_line)s from %(time)s."
        ),
    ),
)

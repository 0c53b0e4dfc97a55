"""What people may record on a failure: who, with which fields, and when. Pages and the API both read this table."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from failures.gear import CLASSES, GEAR, REPORTED
from failures.models import Disconnection, Failure, Stage
from interlock.citations import OWN_POLICY, after
from interlock.fields import FIELDS as REGISTER_FIELDS
from interlock.fields import Field
from interlock.words import _
from register.models import Role, Staff

SM = (Role.STATION_MASTER,)
SE = (Role.SIGNAL_ENGINEER,)
S_AND_T = (Role.SIGNAL_ENGINEER, Role.MAINTAINER)

# In the order that a form shows them.
FIELDS = {
    "gear": Field("choice", _("Gear"), {name: gear.label for name, gear in REPORTED.items()}),
    "gear_name": Field("text", _("Number or name of the gear"), longest=60),
    "details": Field("text", _("What is wrong"), longest=1000),
    **{name: REGISTER_FIELDS[name] for name in ("cause_found", "action_taken", "reason", "text", "train")},
    "failure_class": Field("choice", _("Class"), CLASSES),
    "work": Field("text", _("Work to be done"), longest=500),
    "minutes": Field("count", _("Minutes")),
    "signals_affected": Field("text", _("Signals that will be out of use")),
    "joint_work": Field("text", _("Joint work with Engineering")),
    "told": Field("text", _("Who was told")),
    "occurred_at": REGISTER_FIELDS["occurred_at"],
    "seen": Field("count", "The record's `seq` when it was last read. The step is refused if a cause was added since."),
}


class Guard(NamedTuple):
    code: str
    message: str
    holds: Callable[[Failure], object]
    paragraph: str = OWN_POLICY


class Step(NamedTuple):
    label: str
    roles: tuple[str, ...]
    paragraph: str
    guards: tuple[Guard, ...] = ()
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    fields: Mapping[str, Field] = FIELDS


def _at_stage(code: str, message: str, *stages: str) -> Guard:
    return Guard(code, message, lambda it: it.stage in stages)


def _notice(code: str, message: str, *stages: str) -> Guard:
    return Guard(code, message, lambda it: it.disconnection in stages, after("SR 3.68.3"))


_OPEN = Guard("open", _("This failure is closed."), lambda it: not it.closed_at)
_BLOCK = Guard(
    "block_failure",
    _("Only a block instrument is certified. Record this gear as rectified."),
    lambda it: it.is_block,
    "BWM 9.8(ii)",
)
_GEAR = Guard(
    "other_gear",
    _("A block failure ends in the Train Signal Register: the SE/JE certifies, and the Station Masters resume."),
    lambda it: not it.is_block,
    "BWM 9.8(ii)",
)
_UNANSWERED = _at_stage("not_yet_acknowledged", _("S&T has already acknowledged this failure."), Stage.REPORTED)
_UNATTENDED = _at_stage("not_yet_attended", _("S&T has already attended."), Stage.REPORTED, Stage.ACKNOWLEDGED)
_UNRECTIFIED = Guard("not_yet_rectified", _("It is already recorded as put right."), lambda it: not it.rectified_at)
_RECTIFIED = _at_stage("rectified", _("S&T has not yet recorded it as rectified."), Stage.RECTIFIED)._replace(
    paragraph="SR 3.68.4"
)
_OVER = Guard("over", _("Give the cause and action when you rectify it."), lambda it: it.restored_at)
_UNCERTIFIED = Guard(
    "no_certificate",
    _("The certificate is an entry of the Train Signal Register. Correct it there."),
    lambda it: not (it.is_block and it.rectified_at),
)
_NO_NOTICE = _notice("no_notice_open", _("A T/351 is still open. Finish with it first."), "")
_CONNECTED = _notice(
    "connected", _("A T/351 is still open. Reconnect the gear, or cancel the notice."), "", Disconnection.RECONNECTED
)
_ASKED = _notice("notice_asked", _("No T/351 awaits consent."), Disconnection.ASKED)
_DISCONNECTED = _notice("disconnected", _("Nothing is disconnected under a T/351."), Disconnection.DISCONNECTED)
_RECONNECTED = _notice("reconnected", _("S&T has given no reconnection notice."), Disconnection.RECONNECTED)
_FINDINGS, _WHEN = ("cause_found", "action_taken"), ("occurred_at",)

REPORT = Step(_("Reported"), SM, "BWM 9.1", (), ("gear", "details"), ("gear_name", "occurred_at"))
PLAN = Step(
    _("Planned disconnection (T/351)"),
    S_AND_T,
    "SR 3.51.6",
    required=("gear", "gear_name", "work", "minutes"),
    optional=("signals_affected", "joint_work"),
    fields=FIELDS | {"gear": FIELDS["gear"]._replace(choices={name: gear.label for name, gear in GEAR.items()})},
)
STEPS = {
    "acknowledge": Step(_("Acknowledge"), S_AND_T, "SR 3.68.2", (_OPEN, _UNANSWERED)),
    "attend": Step(_("Arrived at site"), S_AND_T, OWN_POLICY, (_OPEN, _UNATTENDED), optional=_WHEN),
    "certify": Step(
        _("Certify"), SE, "BWM 9.8(ii)", (_BLOCK, _OPEN, _UNRECTIFIED, _CONNECTED), _FINDINGS, (*_WHEN, "seen")
    ),
    "rectify": Step(
        _("Rectified"), S_AND_T, "SR 3.68.4", (_GEAR, _OPEN, _UNRECTIFIED, _CONNECTED), _FINDINGS, (*_WHEN, "seen")
    ),
    "accept": Step(_("Tested and accepted"), SM, "SR 3.68.4", (_GEAR, _OPEN, _RECTIFIED, _NO_NOTICE), optional=_WHEN),
    "reject": Step(_("Still faulty"), SM, after("SR 3.68.4"), (_GEAR, _OPEN, _RECTIFIED), ("reason",)),
    "consent": Step(_("Allow the disconnection"), SM, "SR 3.51.6", (_ASKED, _OPEN)),
    "decline": Step(_("Decline the disconnection"), SM, after("SR 3.51.6"), (_ASKED,), ("reason",)),
    "reconnect": Step(_("Reconnected"), S_AND_T, "SR 3.68.3", (_DISCONNECTED,), optional=_WHEN),
    "confirm_reconnection": Step(_("Reconnection tested"), SM, "SR 3.68.3", (_RECONNECTED,)),
    "ask_disconnection": Step(
        _("Disconnection notice (T/351)"),
        S_AND_T,
        "SR 3.51.6",
        (_OPEN, _UNRECTIFIED, _NO_NOTICE),
        ("gear_name", "work", "minutes"),
        ("signals_affected", "joint_work"),
    ),
    "cancel_disconnection": Step(_("Cancel the T/351"), S_AND_T, after("SR 3.51.6"), (_ASKED,)),
    "detain": Step(_("Train detained"), SM, "SCR Operating Manual", (), ("train", "minutes")),
    "telephone": Step(_("Told by telephone"), SM, "BWM 9.2(i), SR 3.68.2", (), ("told",), _WHEN),
    "state_findings": Step(_("Cause and action"), S_AND_T, "SCR Operating Manual", (_OVER, _UNCERTIFIED), _FINDINGS),
    "classify": Step(_("Change the class"), SE, "SCR AM 203", (), ("failure_class",)),
    "withdraw": Step(_("Reported in error"), SM, OWN_POLICY, (_GEAR, _OPEN, _UNATTENDED, _NO_NOTICE), ("reason",)),
    "note": Step(_("Note"), (*SM, *S_AND_T), OWN_POLICY, (), ("text",)),
}

# Every event, as its line in the record's history.
DONE = {
    **{action: step.label for action, step in STEPS.items()},
    "report": REPORT.label,
    "add_cause": _("Further cause"),
    "fail_again": _("Failed again"),
    "acknowledge": _("Acknowledged"),
    "certify": _("Certified"),
    "resume": _("Block working resumed"),
    "consent": _("Disconnection allowed"),
    "decline": _("Disconnection declined"),
    "cancel_disconnection": _("T/351 cancelled"),
    "classify": _("Class changed"),
    "escalate": _("Escalated: not acknowledged"),
    "correct": _("Corrected in the Train Signal Register"),
}
AT_THE_NOTICE = ("consent", "decline", "cancel_disconnection", "reconnect", "confirm_reconnection")
_ON_PLANNED_WORK = (*AT_THE_NOTICE, "detain", "telephone", "note")
_A_FAILURE = Guard("a_failure", _("This is planned work, not a failure."), lambda it: not it.planned)


def guards_of(action: str) -> tuple[Guard, ...]:
    return STEPS[action].guards if action in _ON_PLANNED_WORK else (_A_FAILURE, *STEPS[action].guards)


def stations_for(staff: Staff, failure: Failure, action: str) -> list[str]:
    """The stations that a person may record a step for. A T/351 stays with the station that it was given to."""
    stations = [failure.notice_station] if action in AT_THE_NOTICE and failure.disconnection else failure.stations
    return [code for code in stations if code in staff.stations or not staff.stations]


def available(staff: Staff, failure: Failure) -> list[str]:
    return [
        action
        for action, step in STEPS.items()
        if staff.role in step.roles
        and all(guard.holds(failure) for guard in guards_of(action))
        and stations_for(staff, failure, action)
    ]

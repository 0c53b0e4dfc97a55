"""What a failure's events come to. It checks nothing, and must replay every event ever accepted."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from failures.gear import COMMUNICATION, GEAR
from failures.models import Disconnection, Failure, Stage

Body = dict[str, Any]
_SHORT_BREAK = timedelta(minutes=15)


def replay(bodies: Sequence[Body]) -> Failure:
    """An unsaved record, less the `head` of its chain."""
    first = bodies[0]
    failure = Failure(seq=len(bodies), gear_fault=False, needs_st=False, **first["record"])
    for body in _corrected(bodies):
        if effect := _EFFECTS.get(body["action"]):
            effect(failure, body)
        if failure.planned:
            _planned(failure, body)
    chosen = [body["fields"]["failure_class"] for body in bodies if body["action"] == "classify"]
    failure.failure_class = chosen[-1] if chosen else _usual_class(failure)
    return failure


def happened(body: Body) -> datetime:
    at = datetime.fromisoformat(body["at"])
    occurred = body["fields"].get("occurred_at")
    return min(at, datetime.fromisoformat(occurred)) if occurred else at


def _corrected(bodies: Sequence[Body]) -> list[Body]:
    """With the corrections that the Train Signal Register holds for the entries behind them."""
    changes: dict[int, Body] = {}
    for fields in (body["fields"] for body in bodies if body["action"] == "correct"):
        changes.setdefault(fields["entry"], {})[fields["field"]] = fields["value"]
    return [{**it, "fields": it["fields"] | changes.get(it.get("entry", {}).get("seq"), {})} for it in bodies]


def _usual_class(failure: Failure) -> str:
    usual = GEAR[failure.gear].failure_class if failure.gear_fault else ""
    short = failure.restored_at and failure.restored_at - failure.failed_at <= _SHORT_BREAK
    return "" if usual in COMMUNICATION and short else usual


def _report(failure: Failure, body: Body) -> None:
    failure.failed_at, failure.reported_at = happened(body), datetime.fromisoformat(body["at"])
    failure.reported_by, failure.late = body["staff_name"], "late_reason" in body
    failure.gear_name = body["fields"].get("gear_name", "")
    failure.cause, failure.stage = body["fields"].get("cause", failure.gear), Stage.REPORTED
    _add_cause(failure, body)


def _add_cause(failure: Failure, body: Body) -> None:
    fields = body["fields"]
    if "cause" in fields and fields["cause"] not in failure.causes:
        failure.causes.append(fields["cause"])
    failure.details = "\n".join(filter(None, [failure.details, fields.get("details")]))
    if fields.get("gear_fault", True) and not failure.gear_fault:
        # S&T's times run from the fault, not from a suspension that was none of its business.
        failure.gear_fault, failure.cause = True, fields.get("cause", failure.gear)
        failure.fault_at, failure.fault_reported_at = happened(body), datetime.fromisoformat(body["at"])
        failure.acknowledged_at = failure.attended_at = None
        failure.acknowledged_by = failure.attended_by = ""
    failure.needs_st |= fields.get("needs_st", True)
    _raise(failure, body)


def _raise(failure: Failure, body: Body) -> None:
    """Back to S&T: no earlier certificate covers this."""
    failure.stage, failure.raised = Stage.REPORTED, body["seq"]
    failure.rectified_at, failure.rectified_by = None, ""
    if failure.needs_st and not failure.waiting_since:
        failure.waiting_since, failure.escalated_at = datetime.fromisoformat(body["recorded_at"]), None


def _fail_again(failure: Failure, body: Body) -> None:
    if failure.stage == Stage.RECTIFIED:
        _raise(failure, body)


def _acknowledge(failure: Failure, body: Body) -> None:
    failure.waiting_since = None
    if not failure.acknowledged_at:
        failure.acknowledged_at, failure.acknowledged_by = happened(body), body["staff_name"]
    if failure.stage == Stage.REPORTED:
        failure.stage = Stage.ACKNOWLEDGED


def _attend(failure: Failure, body: Body) -> None:
    failure.waiting_since, failure.stage = None, Stage.ATTENDED
    if not failure.attended_at:
        failure.attended_at, failure.attended_by = happened(body), body["staff_name"]


def _rectify(failure: Failure, body: Body) -> None:
    failure.waiting_since, failure.stage = None, Stage.RECTIFIED
    failure.rectified_at, failure.rectified_by = happened(body), body["staff_name"]
    _findings(failure, body)


def _findings(failure: Failure, body: Body) -> None:
    failure.cause_found, failure.action_taken = body["fields"]["cause_found"], body["fields"]["action_taken"]


def _close(failure: Failure, body: Body) -> None:
    failure.waiting_since, failure.stage = None, Stage.CLOSED
    failure.closed_at, failure.closed_by = happened(body), body["staff_name"]


def _withdraw(failure: Failure, body: Body) -> None:
    _close(failure, body)
    failure.stage, failure.gear_fault = Stage.WITHDRAWN, False


def _detain(failure: Failure, body: Body) -> None:
    """A train named again takes its new minutes, and none takes it off the list."""
    minutes = {it["train"]: it["minutes"] for it in (*failure.detained, body["fields"])}
    failure.detained = [{"train": train, "minutes": lost} for train, lost in minutes.items() if lost]


def _escalate(failure: Failure, body: Body) -> None:
    failure.escalated_at = happened(body)


def _planned(failure: Failure, body: Body) -> None:
    """Planned work is one T/351. Its gear is out of use from the consent until the Station Master's test."""
    action, fields = body["action"], body["fields"]
    if action == "ask_disconnection":
        failure.failed_at = failure.reported_at = happened(body)
        failure.reported_by, failure.stage = body["staff_name"], Stage.PLANNED
        failure.gear_name, failure.details = fields["gear_name"], fields["work"]
    elif action == "consent":
        failure.failed_at = happened(body)
    elif action == "confirm_reconnection":
        _close(failure, body)
    elif action in ("decline", "cancel_disconnection"):
        _close(failure, body)
        failure.stage = Stage.NOT_DONE


def _disconnection(stage: str) -> Callable[[Failure, Body], None]:
    def effect(failure: Failure, body: Body) -> None:
        failure.disconnection = stage
        if stage == Disconnection.ASKED:
            failure.notices.extend(body["forms"])
            failure.notice_station = body["station"]
            _acknowledge(failure, body)

    return effect


_EFFECTS: dict[str, Callable[[Failure, Body], None]] = {
    "report": _report,
    "add_cause": _add_cause,
    "fail_again": _fail_again,
    "acknowledge": _acknowledge,
    "attend": _attend,
    "rectify": _rectify,
    "certify": _rectify,
    "state_findings": _findings,
    "accept": _close,
    "resume": _close,
    "reject": _raise,
    "withdraw": _withdraw,
    "detain": _detain,
    "escalate": _escalate,
    "ask_disconnection": _disconnection(Disconnection.ASKED),
    "consent": _disconnection(Disconnection.DISCONNECTED),
    "decline": _disconnection(""),
    "cancel_disconnection": _disconnection(""),
    "reconnect": _disconnection(Disconnection.RECONNECTED),
    "confirm_reconnection": _disconnection(""),
}

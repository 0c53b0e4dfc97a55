"""What each message says. It is part of the record, so it is in English, and it is made from no Private Number."""

from datetime import datetime
from typing import Any

from failures import replay
from failures.gear import GEAR, LSS
from failures.messages.recipients import POSTS
from failures.models import Failure, Message
from interlock.causes import CAUSES
from interlock.fields import DANGER_BELLS, IRREGULARITIES
from interlock.layout import LINE_NAMES
from register import clock
from register.models import Role, Section, Station

Kind = Message.Kind
_ALARMING = (*IRREGULARITIES, "accident", "wrong_token")
_SIGNED_AS = {Role.STATION_MASTER: "SM", Role.SIGNAL_ENGINEER: "SE/JE (Signals)", Role.MAINTAINER: "Maintainer"}
_SUSPENDED = "Block working between {ends} is suspended{on_line} from {time}. Cause: {cause}.{train} {details}"
# The note to BWM 6.13(d).
_AS_AN_ACCIDENT = "Reported as an accident, unless the Loco Pilot held an authority to proceed without Line Clear."
_FOUND = "Cause found: {cause_found}. Action taken: {action_taken}."

# action: kind, the subject's start, text
_OF_EVENT = {
    "report": (Kind.GEAR_FAILURE, "Failed", "{gear} at {place} failed at {time}: {details}"),
    "add_cause": (Kind.SUSPENSION, "Further cause", _SUSPENDED),
    "fail_again": (Kind.LSS_FAILURE, "Failed again", "{gear} at {place} failed again at {time}.{train} {details}"),
    "reject": (Kind.GEAR_FAILURE, "Still faulty", "{gear} at {place} failed the SM's test at {time}: {reason}"),
    "certify": (
        Kind.RECTIFICATION,
        "Certified",
        "The block instruments between {ends} are certified in order at {time}. " + _FOUND,
    ),
    "rectify": (Kind.RECTIFICATION, "Rectified", "{gear} at {place} is rectified at {time}. " + _FOUND),
    "resume": (
        Kind.RESUMPTION,
        "Resumed",
        "The section is clear. Block working between {ends} is resumed from {time}.",
    ),
    "accept": (Kind.CLOSURE, "Back in use", "{gear} at {place} is tested and back in use from {time}."),
    "withdraw": (Kind.CLOSURE, "Reported in error", "{gear} at {place} was reported in error: {reason}"),
    "escalate": (
        Kind.ESCALATION,
        "Not acknowledged",
        "Nobody in S&T has acknowledged this failure. {gear} at {place}, since {failed}: {nature}",
    ),
    "ask_disconnection": (
        Kind.DISCONNECTION,
        "T/351 for consent",
        "S&T asks to disconnect {gear_name} at {station} for {minutes} minutes: {work}",
    ),
    "consent": (Kind.DISCONNECTION, "T/351 allowed", "The disconnection at {station} is allowed from {time}."),
    "decline": (Kind.DISCONNECTION, "T/351 declined", "The disconnection at {station} is declined: {reason}"),
    "cancel_disconnection": (
        Kind.DISCONNECTION,
        "T/351 cancelled",
        "The disconnection at {station} is no longer needed.",
    ),
    "reconnect": (
        Kind.DISCONNECTION,
        "Reconnected",
        "The gear at {station} is reconnected at {time}. Test it with S&T.",
    ),
}
_OF_FIRST_REPORT = {
    "block_instrument": (Kind.SUSPENSION, "Suspended", _SUSPENDED),
    LSS: (
        Kind.LSS_FAILURE,
        "Failed",
        "{gear} at {place} failed at {time}; the instrument stays in use.{train} {details}",
    ),
}


def of_event(failure: Failure, body: replay.Body) -> dict[str, Any] | None:
    """The message that an event sends, if any. `failure` stands as it does after the event."""
    if body["action"] not in _OF_EVENT:
        return None
    kind, heading, template = _OF_EVENT[body["action"]]
    if body["action"] == "report":
        kind, heading, template = _OF_FIRST_REPORT.get(failure.gear, _OF_EVENT["report"])
    if body["fields"].get("cause") in _ALARMING:
        kind = Kind.IRREGULARITY
    if body["fields"].get("cause") == "arrived_without_line_clear":
        template = f"{_AS_AN_ACCIDENT} {template}"
    gear = f"{GEAR[failure.gear].label} {failure.gear_name}".strip()
    blanks = _blanks(failure.section, body)
    text = template.format_map(
        {
            **blanks,
            "gear": gear,
            **({"gear_name": gear} if failure.planned else {}),
            "place": blanks["ends"] if failure.is_block else failure.station,
            "failed": _time(failure.failed_at),
            "nature": "; ".join(CAUSES[name].label for name in failure.causes) or failure.details,
        }
    )
    text = _sentence(text)
    if failure.planned:
        kind, text = Kind.PLANNED_WORK, f"{text} Planned work {failure.number}."
    elif body["action"] in ("resume", "accept"):
        text += f" Out of use for {failure.minutes_out_of_use} min. Failure {failure.number}."
    else:
        text += f" Failure {failure.number}."
    return _message(kind, f"{heading}: {gear}, {failure.place}", text, body)


def of_entry(section: Section, body: replay.Body) -> dict[str, Any]:
    """The message of an entry that opens no failure: a danger signal, or a low token balance."""
    blanks = _blanks(section, body)
    if body["action"] == "emergency":
        danger = DANGER_BELLS[blanks["bell"]]
        text = "{danger} (bell code {bell}) between {ends}{on_line} at {time}.{train} {details}"
        return _message(Kind.DANGER, f"{danger}: {section.id}", _sentence(text.format(danger=danger, **blanks)), body)
    left = body["facts"].get("balance", blanks.get("count"))
    text = "Tokens left in the instrument at {station}, between {ends}: {left} at {time}. Please balance them."
    return _message(
        Kind.LOW_TOKENS, f"Tokens low: {body['station']}, {section.id}", text.format(left=left, **blanks), body
    )


def _blanks(section: Section | None, body: replay.Body) -> dict[str, Any]:
    fields = {name: body[name] for name in ("line", "train") if name in body} | body.get("fields", {})
    return {
        "details": "",
        **fields,
        **{name: fields[name].rstrip(".") for name in ("cause_found", "action_taken") if name in fields},
        "station": Station.objects.get(pk=body["station"]),
        "ends": f"{section.up_from} and {section.up_to}{section.track_mark}" if section else "",
        "time": _time(replay.happened({**body, "fields": fields})),
        "on_line": f" on the {LINE_NAMES[fields['line']]} line" if fields.get("line") in ("up", "down") else "",
        "cause": CAUSES[fields["cause"]].label if "cause" in fields else "",
        "train": f" Train {fields['train']}." if "train" in fields else "",
    }


def _time(moment: datetime) -> str:
    return f"{clock.whole_minute(moment):%H:%M on %d-%m-%Y}"


def _sentence(text: str) -> str:
    text = text.strip()
    return text if text.endswith((".", "!", "?", "।")) else f"{text}."


def _message(kind: str, subject: str, text: str, body: replay.Body) -> dict[str, Any]:
    if "late_reason" in body:
        text = f"Recorded late, from the paper book. {text}"
    if body["staff_name"]:
        post = _SIGNED_AS.get(body["role"], "")
        text += f" From {body['staff_name']}, {post} at {body['station']}."
    to = [str(post) for post in POSTS[kind]]
    return {"kind": str(kind), "subject": " ".join(subject.split())[:200], "text": text, "to": to}

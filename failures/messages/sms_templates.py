"""The short form of each message, for India's registered (DLT) SMS templates. docs/messages.md lists the texts.

A carrier drops any SMS that differs from its template, so a text here must never change once it has been released.
"""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.conf import settings

from failures import replay
from failures.gear import GEAR
from failures.models import Message
from interlock.causes import CAUSES
from register import clock

Kind = Message.Kind
LONGEST_VARIABLE = 30

TEXTS: dict[str, str] = {
    Kind.SUSPENSION: "Block working is suspended in section {place} at {time}. Cause: {cause}. Failure {number}.",
    Kind.IRREGULARITY: "Irregularity or accident in section {place} at {time}. Cause: {cause}. Failure {number}.",
    Kind.LSS_FAILURE: "Last Stop Signal {name} at station {place} failed at {time}. Failure {number}.",
    Kind.GEAR_FAILURE: "Gear {gear} at station {place} is reported faulty at {time}. Failure {number}.",
    Kind.ESCALATION: "Nobody has acknowledged failure {number} of {gear} at {place}, open since {failed}.",
    Kind.DISCONNECTION: "Disconnection notice at station {station} is {step} at {time}. Failure {number}.",
    Kind.PLANNED_WORK: "Planned disconnection {number} of {gear} at station {station} is {step} at {time}.",
    Kind.RECTIFICATION: "Gear {gear} at {place} is rectified at {time}. Failure {number}.",
    Kind.RESUMPTION: "Block working is resumed in section {place} from {time}. Failure {number}.",
    Kind.CLOSURE: "Failure {number} of {gear} at {place} is closed as {step} at {time}.",
    Kind.LOW_TOKENS: "Tokens are low at station {station} for section {place} at {time}. Please balance them.",
    Kind.DANGER: "Danger signal {danger} in section {place} at {time}. Sent by station {station}.",
}
_STEPS = {
    "ask_disconnection": "waiting for consent",
    "consent": "allowed",
    "decline": "declined",
    "cancel_disconnection": "cancelled",
    "reconnect": "ended by reconnection",
    "accept": "tested and back in use",
    "withdraw": "reported in error",
}
_DANGERS = {
    "6": "Obstruction danger",
    "6-1": "Stop and examine train",
    "6-2": "No tail lamp or tail board",
    "6-3": "Train divided",
    "6-4": "Runaway in wrong direction",
    "6-5": "Runaway in right direction",
}
_BLANK = re.compile(r"\{(\w+)\}")


def to_register(kind: str) -> str:
    """The template's text, as it is typed into a DLT portal."""
    return _signed(_BLANK.sub("{#var#}", TEXTS[kind]))


def filled(kind: str, values: list[str]) -> str:
    each = iter(values)
    return _signed(_BLANK.sub(lambda blank: next(each), TEXTS[kind]))


def variables(message: Message, body: Mapping[str, Any] | None = None) -> list[str]:
    """In the template's order. `body` is the event or entry, which a message queued by an earlier release lacks."""
    fields = body.get("fields", {}) if body else {}
    known = {
        "station": message.station_id,
        "place": message.section_id,
        "time": _time(replay.happened({**body, "fields": fields}) if body else message.created_at),
        "step": _STEPS.get(body["action"]) if body else message.subject.partition(":")[0],
        "danger": _DANGERS.get(fields.get("bell", "")),
    }
    if failure := message.failure:
        cause = fields.get("cause", failure.cause)
        known |= {
            "place": failure.place,
            "number": failure.number,
            "failed": _time(failure.failed_at),
            "name": failure.gear_name,
            "gear": _fitting(f"{GEAR[failure.gear].label} {failure.gear_name}", f"{failure.gear} {failure.gear_name}"),
            "cause": _fitting(CAUSES[cause].label, cause) if cause in CAUSES else None,
        }
    return [_fitting(known.get(name) or "") or "not stated" for name in _BLANK.findall(TEXTS[message.kind])]


def check_settings() -> None:
    if not settings.SMS_TEMPLATES.keys() <= TEXTS.keys():
        raise SystemExit(f"TSR_SMS_TEMPLATES names an unknown kind of message. The kinds are {', '.join(TEXTS)}.")


def _fitting(*wordings: str) -> str:
    """The first wording that fits, or else the last one cut short. An alphanumeric variable takes no punctuation."""
    plain = [" ".join(re.findall("[A-Za-z0-9]+", it.replace("'", ""))) for it in wordings]
    return next((it for it in plain if len(it) <= LONGEST_VARIABLE), plain[-1][:LONGEST_VARIABLE].rstrip())


def _time(moment: datetime) -> str:
    return f"{clock.whole_minute(moment):%H%M hrs on %d %b %Y}"


def _signed(text: str) -> str:
    return f"{text} - {settings.SMS_SIGNATURE}"

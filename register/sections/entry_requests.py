"""Turns what a client sent into a well-formed request, or names the field that is wrong."""

from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.utils.translation import gettext as _

from interlock import RULES, Rule
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.layout import LINE_NAMES
from register import clock, parsers
from register.errors import Malformed
from register.journal.envelope import Envelope

ENVELOPE = ("id", "station", "action", "line", "at", "late_reason")
AHEAD = ("return_by", "until")  # times that are yet to come
_NAMES_OF = {name: frozenset((*ENVELOPE, *it.required, *it.optional, *ALWAYS_ALLOWED)) for name, it in RULES.items()}


class Request(NamedTuple):
    id: UUID
    fingerprint: str
    station: str
    rule: Rule
    line: str
    fields: dict[str, Any]
    pn: str
    at: datetime | None
    late_reason: str


def parse(data: object, section_id: str, staff_id: str) -> Request:
    sent = Envelope(section_id, staff_id, data)
    station = sent.read("station", parsers.station)
    rule = RULES[sent.read("action", _action)]
    at = sent.optional("at", parsers.instant)
    late_reason = ""
    if at or "late_reason" in sent.given:
        late_reason = sent.read("late_reason", lambda it: parsers.text(it, 1000))
    if late_reason and not at:
        raise Malformed("at", _("is needed with late_reason"))
    line = ""
    if rule.on_a_line or "line" in sent.given:
        line = sent.read("line", lambda it: parsers.choice(it, LINE_NAMES))
    fields = _fields(rule, sent, at)
    pn = fields.pop("pn", "")
    return Request(sent.id, sent.fingerprint, station, rule, line, fields, pn, at, late_reason)


def _fields(rule: Rule, sent: Envelope, at: datetime | None) -> dict[str, Any]:
    sent.only(_NAMES_OF[rule.action], rule.action)
    names = dict.fromkeys((*rule.required, *(name for name in sent.given if name not in ENVELOPE)))
    fields = {name: _value(sent, name, name, at) for name in names}
    corrected = FIELDS.get(fields["field"]) if rule.action == "correct" else None
    if corrected and (corrected.descriptive or corrected.kind == "train"):
        fields["value"] = _value(sent, "value", fields["field"], at)
    return fields


def _value(sent: Envelope, name: str, read_as: str, at: datetime | None) -> Any:
    field = FIELDS[read_as]
    if field.kind == "time":
        return sent.read(name, lambda it: parsers.moment(it, at or clock.now(), ahead=read_as in AHEAD)).isoformat()
    value = sent.read(name, lambda it: parsers.READERS[field.kind](it, field))
    if value == []:
        raise Malformed(name, _("is missing"), "missing")
    return value


def _action(value: object) -> str:
    name = parsers.plain(value).lower()
    if name not in RULES:
        raise ValueError(_("is not an action; the section's `available` lists them"))
    return name

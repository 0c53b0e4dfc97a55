"""Turns what a client sent into a well-formed request, or names the field that is wrong."""

import hashlib
import json
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, NamedTuple, TypeVar
from uuid import UUID

from django.utils.translation import gettext as _

from interlock import RULES, Rule
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.layout import LINE_NAMES
from register import clock, parsers
from register.errors import Malformed

T = TypeVar("T")
ENVELOPE = ("id", "station", "action", "line", "at", "late_reason")
AHEAD = ("return_by", "until")  # times that are yet to come
_FIELDS_OF = {name: frozenset((*rule.required, *rule.optional, *ALWAYS_ALLOWED)) for name, rule in RULES.items()}


class Request(NamedTuple):
    id: UUID
    fingerprint: str  # of who sent what, to tell a retry from another request with the same id
    station: str
    rule: Rule
    line: str
    fields: dict[str, Any]
    pn: str
    at: datetime | None
    late_reason: str


def parse(data: object, section_id: str, staff_id: str) -> Request:
    if not isinstance(data, Mapping):
        raise Malformed("body", _("must be a JSON object"))
    given = {name: value for name, value in data.items() if not _is_blank(value)}
    request_id = _read(given, "id", _uuid)
    station = _read(given, "station", parsers.station)
    rule = RULES[_read(given, "action", _action)]
    at = _read(given, "at", parsers.instant) if "at" in given else None
    late_reason = _read(given, "late_reason", lambda it: parsers.text(it, 1000)) if at or "late_reason" in given else ""
    if late_reason and not at:
        raise Malformed("at", _("is needed with late_reason"))
    line = ""
    if rule.on_a_line or "line" in given:
        line = _read(given, "line", lambda it: parsers.choice(it, LINE_NAMES))
    fields = _fields(rule, given, at)
    pn = fields.pop("pn", "")
    sent = json.dumps([section_id, staff_id, given], sort_keys=True)
    fingerprint = hashlib.sha256(sent.encode()).hexdigest()
    return Request(request_id, fingerprint, station, rule, line, fields, pn, at, late_reason)


def _fields(rule: Rule, given: Mapping[str, Any], at: datetime | None) -> dict[str, Any]:
    allowed = _FIELDS_OF[rule.action]
    for name in given:
        if name not in allowed and name not in ENVELOPE:
            # Dropping it in silence would lose something that the Station Master meant to record.
            raise Malformed(ascii(name)[1:-1][:40], _("is not a field of %(action)s") % {"action": rule.action})
    names = dict.fromkeys((*rule.required, *(name for name in given if name in allowed)))
    fields = {name: _value(given, name, name, at) for name in names}
    corrected = FIELDS.get(fields["field"]) if rule.action == "correct" else None
    if corrected and (corrected.descriptive or corrected.kind == "train"):
        fields["value"] = _value(given, "value", fields["field"], at)
    return fields


def _value(given: Mapping[str, Any], name: str, read_as: str, at: datetime | None) -> Any:
    field = FIELDS[read_as]
    if field.kind == "time":
        return _read(given, name, lambda it: parsers.moment(it, at or clock.now(), ahead=read_as in AHEAD)).isoformat()
    value = _read(given, name, lambda it: parsers.READERS[field.kind](it, field))
    if value == []:
        raise Malformed(name, _("is missing"), "missing")
    return value


def _read(given: Mapping[str, Any], name: str, read: Callable[[Any], T]) -> T:
    if name not in given:
        raise Malformed(name, _("is missing"), "missing")
    try:
        return read(given[name])
    except ValueError as error:
        raise Malformed(name, str(error)) from None


def _is_blank(value: object) -> bool:
    return value is None or value == [] or (isinstance(value, str) and not value.strip())


def _uuid(value: object) -> UUID:
    try:
        return UUID(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(_("must be a UUID")) from None


def _action(value: object) -> str:
    name = parsers.plain(value).lower()
    if name not in RULES:
        raise ValueError(_("is not an action; the section's `available` lists them"))
    return name

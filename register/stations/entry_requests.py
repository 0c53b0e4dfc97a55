"""Turns what a client sent to a station's log into a well-formed request, or names the field that is wrong."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.utils.translation import gettext as _

from interlock.fields import ALWAYS_ALLOWED
from interlock.station import RULES, Rule
from interlock.station.fields import FIELDS
from register import clock, parsers
from register.errors import Forbidden, Malformed
from register.importing.running_lines import line_name
from register.journal.envelope import Envelope
from register.sections.recording import check_times

ENVELOPE = ("id", "station", "action", "at", "late_reason")
READINGS = ("test", "counter", "reset_counter")


class Request(NamedTuple):
    id: UUID
    fingerprint: str
    rule: Rule
    fields: dict[str, Any]
    at: datetime | None
    late_reason: str

    @property
    def late(self) -> dict[str, str]:
        return {"at": self.at.isoformat(), "late_reason": self.late_reason} if self.at else {}


def parse(data: object, code: str, staff_id: str) -> Request:
    sent = Envelope(["station", code], staff_id, data)
    if sent.optional("station", parsers.station) not in (None, code):
        raise Forbidden("not_your_station", _("That is another station's register."))
    rule = RULES[sent.read("action", lambda it: parsers.choice(it, RULES))]
    sent.only((*ENVELOPE, *rule.required, *rule.optional, *ALWAYS_ALLOWED), rule.action)
    at, late_reason = sent.optional("at", parsers.instant), ""
    if at or "late_reason" in sent.given:
        late_reason = sent.read("late_reason", lambda it: parsers.text(it, 1000))
    if late_reason and not at:
        raise Malformed("at", _("is needed with late_reason"))
    names = dict.fromkeys((*rule.required, *(name for name in sent.given if name not in ENVELOPE)))
    fields = {name: _value(sent, name, name, at) for name in names}
    corrected = FIELDS.get(fields.get("field", ""))
    if corrected and (corrected.descriptive or corrected.kind == "train"):
        fields["value"] = _value(sent, "value", fields["field"], at)
    return Request(sent.id, sent.fingerprint, rule, fields, at, late_reason)


def check(request: Request, lines: list[str], neighbours: list[str], now: datetime) -> None:
    """What can be judged only against the station as it is now."""
    check_times(request.at, request.fields, now)
    if "running_line" in request.fields and not lines:
        raise Malformed("running_line", _("cannot be named: no running lines are imported for this station"))
    for name, choices in (("running_line", lines), ("for_station", neighbours)):
        if name in request.fields and request.fields[name] not in choices:
            raise Malformed(name, _("must be one of: %(choices)s") % {"choices": ", ".join(choices)})


def _value(sent: Envelope, name: str, read_as: str, at: datetime | None) -> Any:
    field = FIELDS[read_as]
    if field.kind == "time":
        return sent.read(name, lambda it: parsers.moment(it, at or clock.now())).isoformat()
    if field.kind == "running_line":
        return sent.read(name, line_name)
    if field.kind == "sections":
        return sent.read(name, _readings)
    return sent.read(name, lambda it: parsers.READERS[field.kind](it, field))


def _readings(value: object) -> dict[str, dict[str, Any]]:
    """Each section reads its own values, so only the shape is checked here."""
    if not isinstance(value, Mapping) or not all(
        isinstance(it, Mapping) and set(it) <= set(READINGS) for it in value.values()
    ):
        raise ValueError(_("must give, for each section's id, any of: %(names)s") % {"names": ", ".join(READINGS)})
    return {parsers.plain(name).upper(): dict(it) for name, it in value.items()}

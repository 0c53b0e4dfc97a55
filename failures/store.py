"""Appends an event, with its forms, its message and the record as it then stands. Call it inside a transaction.

An event's body always has: v, id, number, seq, action, station, staff_id, staff_name, role, at, recorded_at, fields.
When set: record (the first event: what the record is of), entry {seq, hash} (the section's entry that it follows),
late_reason, forms [{type, serial, id}], amends {type, serial, id}, message {kind, subject, text, to}.
It is hashed as an entry is: see `register.journal.chain`.

Locks are always taken in this order, so no two writers can deadlock: the section, the entry's own books, the
failure's row, the station's book of failures, the book of the event's form.
"""

import json
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from uuid import uuid4

from django.conf import settings
from django.db.models import QuerySet

from failures import replay, signals
from failures.messages import recipients, wording
from failures.models import Event, Failure
from failures.steps import AT_THE_NOTICE
from register.journal import chain
from register.outbox import jobs
from register.sections.store import next_serial

FORMAT = 1
BOOK, PLANNED_BOOK = "failures", "disconnections"
ESCALATE = "failures.escalate"
_WRITTEN_OUT = ("report", "add_cause", "reject", "rectify", "certify", "accept", "resume")  # as a failure message


class Draft(NamedTuple):
    """An event before it has its place. Times are ISO 8601."""

    id: str
    fingerprint: str
    action: str
    station: str
    staff_id: str
    staff_name: str
    role: str
    at: str
    recorded_at: str
    fields: dict[str, Any]
    entry: dict[str, Any] | None = None
    late_reason: str = ""


def locked(failures: QuerySet[Failure]) -> Failure | None:
    """On SQLite the transaction itself is the lock."""
    return failures.select_for_update(no_key=True).order_by("pk").first()


def begin(draft: Draft, **record: Any) -> Event:
    """Opens a record. `record` has its `gear` and `division_id`, and whichever other places apply."""
    book = PLANNED_BOOK if record.get("planned") else BOOK
    record = {"station_id": draft.station, "serial": next_serial(draft.station, book), **record}
    return _append(Failure(**record), [], draft, {"record": record})


def append(failure: Failure, draft: Draft) -> Event:
    """`failure` must be locked."""
    bodies = [json.loads(body) for body in failure.events.order_by("seq").values_list("body", flat=True)]
    return _append(failure, bodies, draft, {"amends": failure.notices[-1]} if draft.action in AT_THE_NOTICE else {})


def _append(before: Failure, bodies: list[replay.Body], draft: Draft, extra: dict[str, Any]) -> Event:
    parts = {name: value for name, value in draft._asdict().items() if value or name not in Draft._field_defaults}
    fingerprint = parts.pop("fingerprint")
    data = {"v": FORMAT, "number": before.number, "seq": len(bodies) + 1, **parts, **extra, **_forms(draft)}
    failure = replay.replay([*bodies, data])
    if message := wording.of_event(failure, data):
        data["message"] = message
    body, failure.head = chain.appended(before.head, data)
    failure.pk = before.pk
    failure.save()
    event = Event.objects.create(
        failure=failure,
        seq=failure.seq,
        body=body,
        hash=failure.head,
        request_id=draft.id,
        fingerprint=fingerprint,
        action=draft.action,
        at=datetime.fromisoformat(draft.at),
    )
    _announce(before, event)
    return event


def _forms(draft: Draft) -> dict[str, Any]:
    if draft.action not in (*_WRITTEN_OUT, "ask_disconnection"):
        return {}
    kind = signals.MESSAGE if draft.action in _WRITTEN_OUT else signals.NOTICE
    return {"forms": [{"type": kind, "serial": next_serial(draft.station, kind), "id": str(uuid4())}]}


def _announce(before: Failure, event: Event) -> None:
    failure, data = event.failure, event.data
    if "forms" in data:
        signals.form_issued.send(Event, event=event)
    if "amends" in data:
        signals.form_amended.send(Event, event=event)
    if "message" in data:
        form = data["forms"][0] if "forms" in data else data.get("amends", {})
        places = {"section_id": failure.section_id, "division_id": failure.division_id}
        recipients.send(data, data["message"], failure=failure, form_id=form.get("id"), **places)
    if failure.waiting_since and failure.waiting_since != before.waiting_since:
        payload = {"failure": failure.pk, "waiting_since": failure.waiting_since.isoformat()}
        jobs.put(ESCALATE, payload, due_at=failure.waiting_since + timedelta(minutes=settings.ESCALATE_MINUTES))

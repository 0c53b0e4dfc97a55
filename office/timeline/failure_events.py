"""The steps of failure records on a timeline."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from failures import steps
from failures.models import Event, Failure
from interlock.causes import CAUSES
from interlock.fields import FIELDS
from office.timeline import entries
from office.timeline.items import Item, Window, occurred, written
from office.timeline.scope import Scope

_WORDED = {**FIELDS, **steps.FIELDS}
_UNSAID = ("gear", "gear_name", "entry", "seen", "train")


def read(scope: Scope, window: Window) -> list[Item]:
    failures = Failure.objects.seen_by(scope.staff).at(*scope.stations)
    events = window.rows(Event.objects.filter(failure__in=failures))
    prefetch_related_objects(events, "failure")
    return [_item(event) for event in events]


def _item(event: Event) -> Item:
    failure, data = event.failure, event.data
    amended = [entries.note(data["amends"], event.action, _("amended"))] if "amends" in data else []
    return Item(
        "failure",
        event.pk,
        event.at,
        datetime.fromisoformat(data["recorded_at"]),
        failure.number,
        event.seq,
        data["station"],
        data["staff_id"],
        event.action,
        f"{failure.gear_label}: {_(steps.DONE.get(event.action, event.action))}",
        section=failure.section_id or "",
        staff_name=data["staff_name"],
        train=data["fields"].get("train", ""),
        late_reason=data.get("late_reason", ""),
        occurred_at=occurred(data["fields"]),
        details=list(_details(data["fields"])),
        forms=entries.issued(data) + amended,
        url=failure.get_absolute_url(),
    )


def _details(fields: dict[str, Any]) -> Iterator[str]:
    for name, value in fields.items():
        field = _WORDED.get(name)
        if field and name not in _UNSAID and field.kind not in ("pn", "pns"):
            if name in ("cause", "kind") and value in CAUSES:
                value = _(CAUSES[value].label)
            elif field.kind == "time":
                value = written(datetime.fromisoformat(value))
            elif field.kind == "choice":
                value = _(field.choices.get(value, value))
            yield f"{_(field.label)}: {value}"

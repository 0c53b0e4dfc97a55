"""Refused attempts on a timeline."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from interlock import RULES
from interlock.fields import FIELDS
from office.timeline.items import Item, Window, occurred
from office.timeline.scope import Scope
from register.models import Attempt, StationAttempt
from register.sections import presentation
from register.sections.recording import LATEST

_UNSAID = ("pn", "pns", "train")  # kinds of field: a number that was refused may be a secret one


def read(scope: Scope, window: Window) -> list[Item]:
    return [item_of(it) for it in within(Attempt.objects.filter(section__in=scope.sections), window)]


def within(own: QuerySet[Any], window: Window) -> list[Any]:
    """A late attempt stands at the time that it claimed, which has no column of its own."""
    live = own.filter(recorded_at__range=(window.start, window.end)).exclude(fields__has_key="at")
    live = live.exclude(recorded_at=window.start, pk__lte=window.after).order_by("recorded_at", "pk")
    late = own.filter(recorded_at__range=(window.start, window.end + LATEST), fields__has_key="at")
    found = [*live[: window.limit], *(it for it in late if window.holds(claimed(it), it.pk))]
    return sorted(found, key=lambda it: (claimed(it), it.pk))[: window.limit]


def claimed(attempt: Attempt | StationAttempt) -> datetime:
    return datetime.fromisoformat(attempt.fields["at"]) if "at" in attempt.fields else attempt.recorded_at


def item_of(attempt: Attempt) -> Item:
    said = {name: it for name, it in attempt.fields.items() if name in FIELDS and FIELDS[name].kind not in _UNSAID}
    step = _(RULES[attempt.action].label) if attempt.action in RULES else attempt.action
    return Item(
        "attempt",
        attempt.pk,
        claimed(attempt),
        attempt.recorded_at,
        attempt.section_id,
        None,
        attempt.station,
        attempt.staff_id,
        attempt.action,
        _("Refused: %(step)s") % {"step": step},
        section=attempt.section_id,
        line=attempt.line,
        train=attempt.train,
        late_reason=attempt.fields.get("late_reason", ""),
        occurred_at=occurred(attempt.fields),
        details=[
            f"{attempt.message} ({attempt.rule})",
            *(f"{_(FIELDS[name].label)}: {presentation.in_words(name, it)}" for name, it in said.items()),
        ],
    )

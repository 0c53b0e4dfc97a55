"""The stations' own logs on a timeline: their entries, and the attempts that they refused."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext as _

from forms.models import Status, Version
from interlock.station.fields import FIELDS
from interlock.station.table import EVERY_RULE
from office.timeline import attempts, entries
from office.timeline.items import FormNote, Item, Window, occurred
from office.timeline.scope import Scope
from register import clock
from register.models import StationAttempt, StationEntry
from register.stations import presentation
from register.stations.log import name_of
from register.stations.presentation import Row


def read(scope: Scope, window: Window) -> list[Item]:
    return items_of(window.rows(StationEntry.objects.filter(log__in=scope.stations)))


def items_of(found: list[StationEntry]) -> list[Item]:
    changes = _form_changes(found)
    rows = zip(found, presentation.rows_of(found), strict=True)
    return [_item(entry, row, changes[entry.log_id, entry.seq]) for entry, row in rows]


def _form_changes(found: list[StationEntry]) -> dict[tuple[str, int], list[FormNote]]:
    changes: dict[tuple[str, int], list[FormNote]] = defaultdict(list)
    if not found:
        return changes
    times = [it.at for it in found]
    versions = Version.objects.filter(
        form__station__in={it.log_id for it in found},
        number__gt=1,
        at__range=(min(times), max(times)),
        content__has_key="station_entry",
    )
    for version in versions.select_related("form").order_by("pk"):
        form = {"id": version.form_id, "type": version.form.type, "serial": version.form.serial}
        note = entries.note(form, version.change, str(Status(version.change).label))
        changes[version.form.station, version.content["station_entry"]].append(note)
    return changes


def _item(entry: StationEntry, row: Row, changes: list[FormNote]) -> Item:
    data = entry.data
    return Item(
        "entry",
        entry.pk,
        entry.at,
        datetime.fromisoformat(data["recorded_at"]),
        name_of(entry.log_id),
        entry.seq,
        entry.log_id,
        data["staff_id"],
        entry.action,
        row.label,
        staff_name=row.by,
        train=entry.train,
        red=row.red,
        late_reason=row.late_reason,
        occurred_at=occurred(data.get("fields", {})),
        details=list(_details(entry, row)),
        forms=entries.issued(data) + changes,
        url=f"{reverse('station')}?station={entry.log_id}&day={clock.day_of(entry.at)}",
    )


def _details(entry: StationEntry, row: Row) -> Iterator[str]:
    if row.place:
        yield f"{_(FIELDS['running_line'].label)}: {row.place}"
    if row.details:
        yield row.details
    for value in row.corrected:
        was = {"label": value.label, "was": value.struck[0], "now": value.text}
        yield _("%(label)s: %(was)s, later corrected to %(now)s") % was
    if follows := entry.data.get("follows"):
        yield f"{follows['section']} #{follows['seq']}"


def read_attempts(scope: Scope, window: Window) -> list[Item]:
    own = StationAttempt.objects.filter(log__in=scope.stations)
    return [attempt_item(it) for it in attempts.within(own, window)]


def attempt_item(attempt: StationAttempt) -> Item:
    said = {name: it for name, it in attempt.fields.items() if name in FIELDS and name != "train"}
    return Item(
        "attempt",
        attempt.pk,
        attempts.claimed(attempt),
        attempt.recorded_at,
        name_of(attempt.log_id),
        None,
        attempt.log_id,
        attempt.staff_id,
        attempt.action,
        _("Refused: %(step)s") % {"step": _(EVERY_RULE[attempt.action].label)},
        train=attempt.train,
        late_reason=attempt.fields.get("late_reason", ""),
        occurred_at=occurred(attempt.fields),
        details=[
            f"{attempt.message} ({attempt.rule})",
            *(f"{_(FIELDS[name].label)}: {presentation.in_words(name, it)}" for name, it in said.items()),
        ],
    )

"""One line of a timeline, and the stretch of time that a source is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext

from interlock.layout import LINE_NAMES
from register import clock


class FormNote(NamedTuple):
    type: str
    serial: int
    url: str
    change: str  # issued, or what then became of it
    words: str


@dataclass
class Item:
    kind: str  # entry, attempt or failure
    key: int  # its row's id, which orders those of one source that have the same time
    at: datetime  # as claimed
    recorded_at: datetime
    log: str  # a section's id, a failure's number, or the name of another log
    seq: int | None
    station: str
    staff_id: str
    action: str
    label: str
    section: str = ""
    staff_name: str = ""
    line: str = ""
    train: str = ""
    pn: str | None = None  # only once it has been repeated
    red: bool = False
    late_reason: str = ""
    occurred_at: datetime | None = None
    details: list[str] = field(default_factory=list)
    forms: list[FormNote] = field(default_factory=list)
    url: str = ""  # of its own page

    @property
    def text(self) -> str:
        return "; ".join(self.details)

    @property
    def claimed(self) -> str:
        return written(self.at)

    @property
    def recorded(self) -> str:
        """With its date only if that is not the claimed one."""
        same_day = clock.day_of(self.at) == clock.day_of(self.recorded_at)
        return written(self.recorded_at)[11 if same_day else 0 :]

    @property
    def line_name(self) -> str:
        return gettext(LINE_NAMES.get(self.line, self.line)) if self.line else ""


def written(moment: datetime) -> str:
    """To the second, which the register's own page rounds up."""
    return f"{moment.astimezone(clock.IST):%d-%m-%Y %H:%M:%S}"


def occurred(fields: Mapping[str, Any]) -> datetime | None:
    return datetime.fromisoformat(fields["occurred_at"]) if fields.get("occurred_at") else None


class Window(NamedTuple):
    """A source gives at most `limit` items, by time and then key, after (`start`, `after`) and up to `end`."""

    start: datetime
    after: int
    end: datetime
    limit: int

    def holds(self, at: datetime, key: int) -> bool:
        return (self.start, self.after) < (at, key) and at <= self.end

    def rows(self, rows: QuerySet[Any]) -> list[Any]:
        """For a table with an `at` column. The ids are chosen first, so that no other row's body is read."""
        within = rows.filter(Q(at__gt=self.start) | Q(pk__gt=self.after), at__range=(self.start, self.end))
        keys = list(within.order_by("at", "pk").values_list("pk", flat=True)[: self.limit])
        return list(rows.model.objects.filter(pk__in=keys).order_by("at", "pk"))

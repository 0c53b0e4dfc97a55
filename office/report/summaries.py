"""Where a reader's exceptions stand: a day's counts, and what is wrong at this moment."""

from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Min
from django.utils.translation import gettext as _

from failures.models import Failure
from interlock.state import ENTERED
from office.exception_kinds import KINDS, time_on
from office.models import Bookmark, Flag, Report
from office.report import detectors
from office.report.issuing import failure_flag
from register import clock
from register.errors import NotFound
from register.models import Staff

BEHIND_AFTER = timedelta(minutes=5)


class Day(NamedTuple):
    day: date
    counts: dict[str, int]
    report: Report | None  # none until it is issued

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def kinds(self) -> list[dict[str, Any]]:
        return [{"name": name, "count": count, **KINDS[name]._asdict()} for name, count in self.counts.items()]

    @property
    def kinds_looked_for(self) -> list[dict[str, Any]]:
        return [it for it in self.kinds if it["count"] or not self.report or self.report.looked_for(it["name"])]


class Watched(NamedTuple):
    since: date | None
    read_at: datetime | None  # every log has been read for exceptions at least up to this

    def covers(self, day: date) -> bool:
        return (self.since or clock.today()) <= day <= clock.today()

    @property
    def behind(self) -> bool:
        return self.read_at is None or abs(clock.now() - self.read_at) > BEHIND_AFTER


class Overdue(NamedTuple):
    section: str
    line: str
    train: str
    due: str


def day_for(staff: Staff, day: date) -> Day:
    report = Report.objects.in_force().filter(division=staff.division_id, day=day).first()
    counts = Flag.objects.seen_by(staff).filter(day=day).counts()
    if day == clock.today():  # a failure is flagged only when the day ends
        counts["open_failure"] = Failure.objects.seen_by(staff).open().count()
    return Day(day, counts, report)


def no_report(day: date) -> NotFound:
    why = _("A day's report is issued a few minutes after its midnight, from the first day that the register was kept.")
    return NotFound("no_such_report", _("There is no report for %(day)s. %(why)s") % {"day": day, "why": why})


def watched(staff: Staff) -> Watched:
    marks = Bookmark.objects.filter(section__in=staff.sections())
    return Watched(**marks.aggregate(since=Min("since"), read_at=Min("read_at")))


def overdue_now(staff: Staff) -> list[Overdue]:
    now = clock.now()
    return [
        Overdue(section.id, line, move.train, time_on(now.date(), due))
        for section in staff.sections().filter(stored_state__contains=f'"{ENTERED}"')  # the others need no decoding
        for line, move, due in detectors.overdue(section, section.state, now)
    ]


def failures_now(staff: Staff) -> list[Flag]:
    """As they would be flagged if the day ended now. These flags are not stored."""
    today = clock.today()
    return [failure_flag(it, today) for it in Failure.objects.seen_by(staff).open().order_by("failed_at")]

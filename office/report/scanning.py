"""Reads what is new in a section's log, a batch at a time, and stores the flags. Pages then only count rows."""

from collections.abc import Callable
from datetime import date, datetime

from django.db import transaction

from office.models import Bookmark, Flag
from office.report.detectors import Watch
from register import clock
from register.models import Section
from register.sections import log_reader

BATCH = 2000
_GROWS = ["at", "line", "train", "wording", "blanks"]  # as a batch of late entries does


class Overtaken(Exception):
    """Another worker has read further meanwhile."""


def begin(section: Section) -> Bookmark:
    firsts = section.entries.order_by("seq").first(), section.attempts.order_by("recorded_at").first()
    since = min([clock.today(), *(clock.day_of(it.recorded_at) for it in firsts if it)])
    return Bookmark.objects.get_or_create(section=section, defaults={"since": since, "day": since})[0]


def scan(
    section: Section, mark: Bookmark, open_day: date, alive: Callable[[], None], now: datetime | None = None
) -> None:
    """Reads up to the section's `seq`, closes every day before `open_day`, and looks at the time limits."""
    now = now or clock.now()
    # Attempts go first, while their days are open. Within a section their ids are in the order of commit.
    while attempts := list(section.attempts.filter(pk__gt=mark.attempt).order_by("pk")[:BATCH]):
        watch = Watch(section, mark.day, mark.memory)
        for attempt in attempts:
            watch.see_attempt(attempt)
        _keep(mark, watch, mark.seq, attempts[-1].pk)
        alive()
    while mark.seq < section.seq or mark.day < open_day or _limit_passed(mark, now):
        watch, last = Watch(section, mark.day, mark.memory), min(mark.seq + BATCH, max(section.seq, mark.seq))
        for recorded in log_reader.read_on(section, mark.seq, watch.state, most=last - mark.seq, with_pns=False):
            watch.see(recorded)
        if last >= section.seq:
            watch.close_days_before(open_day)
            watch.see_the_time(now)
        _keep(mark, watch, last, mark.attempt)
        alive()


def _limit_passed(mark: Bookmark, now: datetime) -> bool:
    due = mark.memory.get("next_due")
    return bool(due and due < min(now, clock.span(mark.day)[1]).timestamp())


def _keep(mark: Bookmark, watch: Watch, seq: int, attempt: int) -> None:
    moved = {"seq": seq, "attempt": attempt, "day": watch.day, "memory": watch.memory}
    with transaction.atomic():
        if not Bookmark.objects.filter(pk=mark.pk, seq=mark.seq, attempt=mark.attempt, day=mark.day).update(**moved):
            raise Overtaken
        if watch.taken_back:  # one that somebody has written on stays
            Flag.objects.filter(key__in=watch.taken_back, day__gte=mark.day, notes=None).delete()
        flags = watch.flags.values()
        Flag.objects.bulk_create(flags, 500, update_conflicts=True, unique_fields=["key"], update_fields=_GROWS)
    for name, value in moved.items():
        setattr(mark, name, value)

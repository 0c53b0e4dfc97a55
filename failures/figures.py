"""S&T's figures for a period. Only failures that were the gear's fault count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext

from failures.gear import GEAR
from failures.models import Failure
from interlock.causes import CAUSES
from register import clock
from register.models import Entry, Section

REPEAT_WITHIN = timedelta(days=30)
NO_TIME = timedelta()


class Mean(NamedTuple):
    value: timedelta | None
    of: int  # failures


class Figures(NamedTuple):
    failures: int
    left_out: int  # no fault of the gear, or reported in error
    trains_detained: int
    minutes_lost: int
    to_acknowledge: Mean
    response: Mean
    mttr: Mean
    mtbf: Mean
    by_month: list[tuple[date, int]]
    by_cause: list[tuple[str, int]]
    by_place: list[tuple[str, int]]
    repeats: list[list[Failure]]


def of(failures: QuerySet[Failure], sections: QuerySet[Section], first: date, last: date) -> Figures:
    start, end = clock.span(first, last)
    # A failure from before the period may still be down in it, or make one inside it a repeat.
    near = failures.filter(Q(closed_at=None) | Q(closed_at__gte=start - REPEAT_WITHIN), failed_at__lt=end)
    records = sorted(near, key=_began)
    faults = [it for it in records if it.gear_fault and _began(it) < end]
    counted = [it for it in faults if _began(it) >= start]
    months = Counter(clock.day_of(_began(it)).replace(day=1) for it in counted)
    return Figures(
        failures=len(counted),
        left_out=sum(not it.gear_fault and it.failed_at >= start for it in records),
        trains_detained=sum(len(it.detained) for it in counted),
        minutes_lost=sum(it.minutes_lost for it in counted),
        to_acknowledge=_mean((it.fault_reported_at, it.acknowledged_at) for it in counted),
        response=_mean((it.fault_reported_at, it.attended_at) for it in counted),
        mttr=_mean((it.fault_at, it.restored_at) for it in counted),
        mtbf=_mtbf([it for it in faults if it.is_block], sections, start, min(end, clock.now())),
        by_month=[(month, months[month]) for month in _months(first, last)],
        by_cause=Counter(map(cause_label, counted)).most_common(),
        by_place=Counter(it.place for it in counted).most_common(),
        repeats=_repeats(faults, start),
    )


def cause_label(failure: Failure) -> str:
    return gettext((CAUSES[failure.cause] if failure.is_block else GEAR[failure.gear]).label)


def _began(failure: Failure) -> datetime:
    return failure.fault_at or failure.failed_at


def _mean(spans: Iterable[tuple[datetime | None, datetime | None]]) -> Mean:
    lengths = [max(end - start, NO_TIME) for start, end in spans if start and end]
    return Mean(sum(lengths, NO_TIME) / len(lengths) if lengths else None, len(lengths))


def _mtbf(failures: list[Failure], sections: QuerySet[Section], start: datetime, end: datetime) -> Mean:
    """A section's hours count only from its first entry: before that, its failures went into the paper book."""
    count = sum(_began(it) >= start for it in failures)
    if not count:
        return Mean(None, 0)
    first_entry = Entry.objects.filter(section=OuterRef("pk")).order_by("at").values("at")[:1]
    begun = sections.annotate(begun=Subquery(first_entry)).values_list("begun", flat=True)
    in_service = sum((max(end - max(it, start), NO_TIME) for it in begun if it), NO_TIME)
    down = sum((max(min(it.restored_at or end, end) - max(_began(it), start), NO_TIME) for it in failures), NO_TIME)
    return Mean(max(in_service - down, NO_TIME) / count, count)


def _months(first: date, last: date) -> Iterator[date]:
    month = first.replace(day=1)
    while month <= last:
        yield month
        month = (month + timedelta(days=32)).replace(day=1)


def _repeats(failures: list[Failure], start: datetime) -> list[list[Failure]]:
    """For each piece of gear, its failures that came close on one another. The worst gear is first."""
    by_gear = defaultdict(list)
    for failure in failures:
        name = "".join(filter(str.isalnum, failure.gear_name.casefold()))  # S-12, s 12 and S12 are one signal
        by_gear[failure.place, failure.gear, name].append(failure)
    groups = []
    for history in by_gear.values():
        close = [(a, b) for a, b in pairwise(history) if _began(b) >= start and _began(b) - _began(a) <= REPEAT_WITHIN]
        groups.append(list(dict.fromkeys(failure for pair in close for failure in pair)))
    return sorted(filter(None, groups), key=len, reverse=True)

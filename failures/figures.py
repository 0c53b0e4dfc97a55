"""S&T's figures for a period. Only failures that were the gear's fault count."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import date, datetime, timedelta
from itertools import chain, pairwise
from typing import NamedTuple

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext

from failures import remembered
from failures.gear import GEAR
from failures.models import Event, Failure
from interlock.causes import CAUSES
from register import clock
from register.models import Entry, Section

REPEAT_WITHIN = timedelta(days=30)
NO_TIME = timedelta()


class Mean(NamedTuple):
    value: timedelta | None
    of: int  # failures


class Row(NamedTuple):
    """The failures of one piece of gear, or from one cause."""

    failures: list[Failure]
    repeats: int

    @property
    def gear(self) -> str:
        return f"{self.failures[0].gear_label}, {self.failures[0].place}"

    @property
    def cause(self) -> str:
        return cause_label(self.failures[0])

    @property
    def to_attend(self) -> Mean:
        return _mean((it.fault_reported_at, it.attended_at) for it in self.failures)

    @property
    def to_put_right(self) -> Mean:
        return _mean((it.fault_at, it.restored_at) for it in self.failures)

    @property
    def trains_detained(self) -> int:
        return sum(len(it.detained) for it in self.failures)

    @property
    def minutes_lost(self) -> int:
        return sum(it.minutes_lost for it in self.failures)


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
    repeat_failures: int  # those that came within 30 days of the same gear's last
    gear_rows: list[Row]
    cause_rows: list[Row]


def of(failures: QuerySet[Failure], sections: QuerySet[Section], first: date, last: date) -> Figures:
    start, end = clock.span(first, last)
    # A failure from before the period may still be down in it, or make one inside it a repeat.
    near = failures.filter(Q(closed_at=None) | Q(closed_at__gte=start - REPEAT_WITHIN), failed_at__lt=end)
    records = remembered.until_added_to((Event,), ("figures", str(near.query)), lambda: sorted(near, key=_began))
    faults = [it for it in records if it.gear_fault and _began(it) < end]
    counted = [it for it in faults if _began(it) >= start]
    months = Counter(clock.day_of(_began(it)).replace(day=1) for it in counted)
    close = _close_pairs(faults, start)
    again = {later.pk for pairs in close for _earlier, later in pairs}
    whole, cause_rows = Row(counted, len(again)), _rows(counted, lambda it: it.cause, again)
    return Figures(
        failures=len(counted),
        left_out=sum(not it.gear_fault and it.failed_at >= start for it in records),
        trains_detained=whole.trains_detained,
        minutes_lost=whole.minutes_lost,
        to_acknowledge=_mean((it.fault_reported_at, it.acknowledged_at) for it in counted),
        response=whole.to_attend,
        mttr=whole.to_put_right,
        mtbf=_mtbf([it for it in faults if it.is_block], sections, start, min(end, clock.now())),
        by_month=[(month, months[month]) for month in _months(first, last)],
        by_cause=[(row.cause, len(row.failures)) for row in cause_rows],
        by_place=Counter(it.place for it in counted).most_common(),
        repeats=sorted((list(dict.fromkeys(chain(*pairs))) for pairs in close), key=len, reverse=True),
        repeat_failures=whole.repeats,
        gear_rows=_rows(counted, _gear, again),
        cause_rows=cause_rows,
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


def _gear(failure: Failure) -> Hashable:
    name = "".join(filter(str.isalnum, failure.gear_name.casefold()))  # S-12, s 12 and S12 are one signal
    return failure.place, failure.gear, name


def _grouped(failures: list[Failure], key: Callable[[Failure], Hashable]) -> Iterable[list[Failure]]:
    groups = defaultdict(list)
    for failure in failures:
        groups[key(failure)].append(failure)
    return groups.values()


def _rows(failures: list[Failure], key: Callable[[Failure], Hashable], again: set[int]) -> list[Row]:
    """The worst is first."""
    rows = (Row(group, sum(it.pk in again for it in group)) for group in _grouped(failures, key))
    return sorted(rows, key=lambda it: (len(it.failures), it.repeats), reverse=True)


def _close_pairs(failures: list[Failure], start: datetime) -> list[list[tuple[Failure, Failure]]]:
    """For each piece of gear that has any, its failures that came close on one another."""
    pairs = (
        [(a, b) for a, b in pairwise(history) if _began(b) >= start and _began(b) - _began(a) <= REPEAT_WITHIN]
        for history in _grouped(failures, _gear)
    )
    return list(filter(None, pairs))

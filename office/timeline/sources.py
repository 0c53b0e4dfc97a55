"""The kinds of record that a timeline is made of, and their merging into one order."""

import re
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from office.timeline import attempts, checks, entries, failure_events, station_logs
from office.timeline.checks import Verdict
from office.timeline.items import Item, Window
from office.timeline.scope import Scope
from register.clock_steps import notices
from register.errors import Malformed
from register.models import ClockStep


class Source(NamedTuple):
    read: Callable[[Scope, Window], list[Item]]
    verify: Callable[[Scope, list[Item]], Iterable[Verdict]]  # it is given its own items


# Items of the same time go in this order. Add a source at the end, since a cursor holds its place in the list.
SOURCES = [
    Source(entries.read, checks.of_sections),
    Source(attempts.read, checks.of_attempts),
    Source(failure_events.read, checks.of_failures),
    Source(station_logs.read, checks.of_station_logs),
    Source(station_logs.read_attempts, checks.of_station_attempts),
]

_EPOCH, _TICK = datetime.fromtimestamp(0, UTC), timedelta(microseconds=1)
_CURSOR = re.compile(r"([0-9]{1,17})\.([0-9]{1,2})\.([0-9]{1,18})")
_NO_MORE = 2**62  # beyond any row's id


class Page(NamedTuple):
    ranked: list[tuple[int, Item]]  # each with its source's place
    cursor: str  # for the next page, if there is one

    @property
    def items(self) -> list[Item]:
        return [item for _rank, item in self.ranked]


def page(scope: Scope, size: int, cursor: str = "") -> Page:
    start, last_rank, last_key = max(_place(cursor), (scope.start, -1, 0)) if cursor else (scope.start, -1, 0)
    found, end = list[tuple[int, Item]](), scope.end
    for rank, source in enumerate(SOURCES):
        after = _NO_MORE if rank < last_rank else last_key if rank == last_rank else 0
        found += [(rank, item) for item in source.read(scope, Window(start, after, end, size + 1))]
        found.sort(key=lambda it: (it[1].at, it[0], it[1].key))
        if len(found) > size:  # so nothing later can be on this page
            end = found[size][1].at
    if len(found) <= size:
        return Page(found, "")
    rank, last = found[size - 1]
    return Page(found[:size], f"{(last.at - _EPOCH) // _TICK}.{rank}.{last.key}")


def _place(cursor: str) -> tuple[datetime, int, int]:
    if not (parts := _CURSOR.fullmatch(cursor)):
        raise Malformed("cursor", _("is not one that this list gave; use `next` as it came"))
    return _EPOCH + int(parts[1]) * _TICK, int(parts[2]), int(parts[3])


def verdicts(scope: Scope, shown: Page) -> list[Verdict]:
    return [
        verdict
        for place, source in enumerate(SOURCES)
        for verdict in source.verify(scope, [item for rank, item in shown.ranked if rank == place])
    ]


def clock_notices(scope: Scope) -> list[str]:
    """Times do not run in the order of recording across a step of the clock, so a reader must be told of each."""
    period = (scope.start, scope.end)
    steps = ClockStep.objects.filter(Q(before__range=period) | Q(after__range=period)).order_by("pk")
    return [notices.in_words(step) for step in steps]

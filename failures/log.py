"""A failure record as a kind of log. Record AAA/F3 has the name `AAA.F3`, and planned work AAA/D3 has `AAA.FD3`."""

from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Q, QuerySet

from failures import verification
from failures.models import Event, Failure
from register import clock
from register.journal import kinds

RECENT = timedelta(days=30)  # well beyond the 7 days that an event can be dated back
NEWEST = 1000  # events that count as recent whatever their time, since the clock may have stepped


@kinds.register
class FailureLog(kinds.LogKind):
    mark, noun = ".F", "event"

    def rows(self, name: str) -> QuerySet[Event]:
        station, _, serial = name.partition(self.mark)
        planned, serial = serial.startswith("D"), serial.removeprefix("D")
        if not serial.isdecimal() or len(serial) > 18:
            return Event.objects.none()
        return Event.objects.filter(failure__station=station, failure__serial=serial, failure__planned=planned)

    def lengths(self) -> dict[str, int]:
        return self._lengths_of(Failure.records.all())

    def lengths_to_sign(self) -> dict[str, int]:
        newest = Event.objects.order_by("-pk").values("pk")[:NEWEST]
        recent = Event.objects.filter(Q(at__gte=clock.now() - RECENT) | Q(pk__in=newest))
        return self._lengths_of(Failure.records.filter(pk__in=recent.values("failure")))

    def faults(self, processes: int | None = None) -> Iterator[str]:
        return verification.faults()

    def _lengths_of(self, failures: QuerySet[Failure]) -> dict[str, int]:
        rows = failures.values_list("station", "planned", "serial", "seq")
        return {f"{station}{self.mark}{'D' * planned}{serial}": seq for station, planned, serial, seq in rows}

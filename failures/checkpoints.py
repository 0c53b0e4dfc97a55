"""Has each failure record's chain signed as a section's is. Record AAA/F3 is the chain `AAA.F3`."""

from datetime import timedelta

from django.db.models import QuerySet

from failures.models import Event, Failure
from register import clock
from register.checkpoints import signing

RECENT = timedelta(days=30)  # well beyond the 7 days that an event can be dated back


def _events(chain: str) -> QuerySet[Event]:
    station, _, serial = chain.partition(".F")
    if not serial.isdecimal() or len(serial) > 18:
        return Event.objects.none()
    return Event.objects.filter(failure__station=station, failure__serial=serial)


def _lengths() -> dict[str, int]:
    moved = Failure.objects.filter(pk__in=Event.objects.filter(at__gte=clock.now() - RECENT).values("failure"))
    return {f"{station}.F{serial}": seq for station, serial, seq in moved.values_list("station", "serial", "seq")}


signing.LOGS[".F"] = signing.Log(_events, _lengths)

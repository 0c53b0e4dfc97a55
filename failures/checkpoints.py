"""Has each failure record's chain signed as a section's is. Record AAA/F3 is the chain `AAA.F3`."""

from datetime import timedelta

from django.db.models import Q, QuerySet

from failures.models import Event, Failure
from register import clock
from register.checkpoints import signing

RECENT = timedelta(days=30)  # well beyond the 7 days that an event can be dated back
NEWEST = 1000  # events that count as recent whatever their time, since the clock may have stepped


def _events(chain: str) -> QuerySet[Event]:
    station, _, serial = chain.partition(".F")
    if not serial.isdecimal() or len(serial) > 18:
        return Event.objects.none()
    return Event.objects.filter(failure__station=station, failure__serial=serial)


def _lengths() -> dict[str, int]:
    newest = Event.objects.order_by("-pk").values("pk")[:NEWEST]
    recent = Event.objects.filter(Q(at__gte=clock.now() - RECENT) | Q(pk__in=newest))
    moved = Failure.objects.filter(pk__in=recent.values("failure"))
    return {f"{station}.F{serial}": seq for station, serial, seq in moved.values_list("station", "serial", "seq")}


signing.LOGS[".F"] = signing.Log(_events, _lengths)

"""When a station's running lines were blocked and cleared, for the printed registers."""

from datetime import date

from django.db.models import QuerySet

from interlock.station import RULES, Yard, apply
from interlock.station.corrections import ACTION as CORRECT
from register import clock
from register.models import StationEntry
from register.stations import appending

_BLOCKING = [action for action, rule in RULES.items() if rule.in_train_signal_register]


def obstructions_on(code: str, day: date) -> QuerySet[StationEntry]:
    start, end = clock.span(day)
    return StationEntry.objects.filter(log=code, action__in=_BLOCKING, at__gte=start, at__lt=end).order_by("seq")


def brought_forward(code: str, day: date) -> list[StationEntry]:
    """The blocks that stood when a day began. No other step makes or ends one, so only these are replayed."""
    earlier = StationEntry.objects.filter(log=code, action__in=_BLOCKING, at__lt=clock.span(day)[0]).order_by("seq")
    yard, standing = Yard(), dict[int, StationEntry]()
    for entry in earlier.iterator():
        yard = apply(yard, appending.step_of(entry.data))
        standing[entry.seq] = entry
        standing = {it.entry: standing[it.entry] for line in yard.lines for it in line.blocks}
    return [standing[seq] for seq in sorted(standing)]


def edition(code: str, day: date, whole: bool = False) -> int:
    """The last entry that could change what a day prints: its blocked lines, or with `whole` all of its entries."""
    log, (start, end) = StationEntry.objects.filter(log=code), clock.span(day)
    bearing = [log.filter(action=CORRECT), log.filter(action__in=_BLOCKING, at__lt=end)]
    bearing += [log.filter(at__gte=start, at__lt=end)] if whole else []
    return max(max(it.values_list("seq", flat=True), default=0) for it in bearing)

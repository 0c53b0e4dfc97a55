"""A station's log as a kind of log. That of AAA has the name `AAA.STATION`."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count, QuerySet

from interlock.station import Yard, apply
from register.journal import kinds
from register.journal.chain import Fault, Walk
from register.models import Entry, StationAttempt, StationEntry, StationLog
from register.seals import sealing
from register.seals.tables import SealedTable
from register.stations import appending

_FORGED = (AttributeError, LookupError, TypeError, ValueError)  # a forged body can hold anything
_ATTEMPT = "log request_id after_seq action staff_id train fields code rule field message told recorded_at"
sealing.register(SealedTable("station attempt", StationAttempt, _ATTEMPT))


@kinds.register
class StationLogKind(kinds.LogKind):
    mark = ".STATION"

    def rows(self, name: str) -> QuerySet[StationEntry]:
        return StationEntry.objects.filter(log=name.removesuffix(self.mark))

    def lengths(self) -> dict[str, int]:
        return {code + self.mark: seq for code, seq in StationLog.objects.values_list("station", "seq")}

    def faults(self, processes: int | None = None) -> Iterator[str]:
        # One statement reads the rows and counts the entries, so the two agree while others append.
        for log in StationLog.objects.annotate(stored=Count("entries")).order_by("station"):
            try:
                _check(log, log.stored)
            except Fault as fault:
                yield f"{log.station}{self.mark}: {fault}"
        orphans = StationEntry.objects.exclude(log__in=StationLog.objects.values("pk"))
        for code in orphans.values_list("log", flat=True).distinct():
            yield f"{code}{self.mark}: the log was removed, and its entries are left"


def name_of(code: str) -> str:
    return code + StationLogKind.mark


def _check(log: StationLog, stored: int) -> None:
    walk, yard = Walk(), Yard()
    for start in range(0, log.seq, kinds.BATCH):
        through = min(start + kinds.BATCH, log.seq)
        batch = list(log.entries.filter(seq__gt=start, seq__lte=through).order_by("seq"))
        for entry in batch:
            walk.take(entry.seq, entry.body, entry.hash)
            yard = _replayed(yard, entry)
        walk.reaches(through)
        _check_sources([it for it in batch if "follows" in it.data])
    if stored != log.seq:
        raise Fault(f"an entry was added, or the log's count was put back to {log.seq}")
    if walk.head != log.head:
        raise Fault(f"entry {log.seq} was edited and hashed again, or the log's head was altered")
    if appending.stored(yard) != log.stored_state:
        raise Fault("the stored running lines are not what the entries replay to")


def _replayed(yard: Yard, entry: StationEntry) -> Yard:
    check_columns(entry)
    try:
        return apply(yard, appending.step_of(entry.data))
    except _FORGED:
        raise Fault(f"entry {entry.seq} cannot be replayed") from None


def check_columns(entry: StationEntry) -> None:
    try:
        columns: dict[str, Any] = appending.columns_of(entry.data) | {"log_id": entry.data["station"]}
    except _FORGED:
        raise Fault(f"entry {entry.seq} cannot be replayed") from None
    for name, value in columns.items():
        held = getattr(entry, name)
        if value != (str(held) if name == "request_id" else held):
            raise Fault(f"entry {entry.seq} was edited: its `{name}` column differs from its body")


def _check_sources(followers: list[StationEntry]) -> None:
    """Each step that follows a section's entry names that entry's hash."""
    try:
        sources = {it.seq: tuple(it.data["follows"][name] for name in ("section", "seq", "hash")) for it in followers}
        found: set[tuple[str, int, str]] = set()
        for section in {it[0] for it in sources.values()}:
            seqs = [it[1] for it in sources.values() if it[0] == section]
            found |= set(Entry.objects.filter(section=section, seq__in=seqs).values_list("section", "seq", "hash"))
        wrong = [seq for seq, source in sources.items() if source not in found]
    except (LookupError, TypeError, ValueError):
        raise Fault("an entry does not say which section's entry it follows") from None
    if wrong:
        raise Fault(f"entry {wrong[0]} follows an entry that {sources[wrong[0]][0]} does not have")

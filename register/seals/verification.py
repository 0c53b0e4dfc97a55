"""Compares each seal with its row, and looks for rows that have none. It takes no lock, and reads in batches."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError

from register.journal.store import data_of
from register.models import JournalRecord, PendingSeal
from register.seals import sealing
from register.seals.tables import TABLES, SealedTable

MOST_FAULTS = 100


def faults() -> Iterator[str]:
    found = _every_fault()
    yield from dict.fromkeys(islice(found, MOST_FAULTS))  # a seal that was moved meanwhile is seen twice
    if more := sum(1 for _ in found):
        yield f"and {more} more rows of evidence do not hold"


def late_sealings() -> Iterator[str]:
    """A line for each time that rows were sealed after they were written."""
    for record in JournalRecord.objects.filter(journal=sealing.LOG, subject=sealing.SEALED_LATE).order_by("seq"):
        data = data_of(record.body)
        yield f"{sealing.LOG}: rows were sealed late on {data.get('at')}: {data.get('reason')}"


def _every_fault() -> Iterator[str]:
    for seals in _seals():
        by_table = defaultdict(list)
        for subject, digest in seals:
            name, _, key = str(subject).rpartition(" ")
            by_table[name].append((key, digest))
        for name, its_seals in by_table.items():
            if name in TABLES:
                yield from _broken(TABLES[name], its_seals)
            else:
                yield f"{sealing.LOG}: it has a seal of `{name}`, which this release does not know"
    for table in TABLES.values():
        for keys in sealing.unsealed(table):
            yield from (f"{table.subject(key)}: it has no seal, so it may have been inserted" for key in keys)
        yield from table.faults()


def _seals() -> Iterator[list[tuple[str, Any]]]:
    """Every seal counts, so sealing a row again hides no edit. The pending come first, as they move to the log."""
    pending = PendingSeal.objects.order_by("pk").values_list("pk", "subject", "digest")
    waiting = list(pending[: sealing.BATCH])
    while waiting:
        yield [(subject, digest) for _, subject, digest in waiting]
        waiting = list(pending.filter(pk__gt=waiting[-1][0])[: sealing.BATCH])
    chained = JournalRecord.objects.filter(journal=sealing.LOG).exclude(subject=sealing.SEALED_LATE).order_by("seq")
    after = -1
    while records := list(chained.filter(seq__gt=after).values_list("seq", "subject", "body")[: sealing.BATCH]):
        yield [(subject, data_of(body).get("digest")) for _, subject, body in records]
        after = records[-1][0]


def _broken(table: SealedTable, seals: list[tuple[str, Any]]) -> Iterator[str]:
    digests = table.digests([key for key, _ in seals if _is_key(table, key)])
    for key, sealed in seals:
        subject = table.subject(key)
        if subject not in digests:
            yield f"{subject}: it was sealed, and has been deleted"
        elif digests[subject] != sealed and not table.excuses(key, sealed):
            yield f"{subject}: it was edited after it was sealed"


def _is_key(table: SealedTable, key: str) -> bool:
    try:
        table.model._meta.pk.clean(key, None)
    except ValidationError:
        return False
    return bool(key)

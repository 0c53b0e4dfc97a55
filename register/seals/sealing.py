"""Writes seals: with each new row, and afterwards for rows that have none."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection, models, transaction
from django.db.models.signals import post_save

from register import clock
from register.journal import store
from register.models import JournalRecord, PendingSeal
from register.seals.tables import TABLES, SealedTable

log = logging.getLogger(__name__)
LOG = "EVIDENCE.SEALS"
BATCH = 500
SEALED_LATE = "sealed late"  # the subject of the record that says why
_FIRST_MIGRATION = ("register", "0003_seals")


def register(table: SealedTable) -> None:
    """From now on, `save` seals each new row. After `bulk_create`, call `seal`."""
    TABLES[table.name] = table
    post_save.connect(_on_save, table.model)


def _on_save(instance: models.Model, created: bool, **signal: Any) -> None:
    if created:
        seal([instance])


def seal(rows: Iterable[models.Model]) -> None:
    """Call it in the transaction that wrote the rows. If it fails they still stand, and `tsr verify` names them."""
    rows = list(rows)
    for table in TABLES.values():
        keys = [it.pk for it in rows if isinstance(it, table.model)]
        for start in range(0, len(keys), BATCH):
            try:
                with transaction.atomic():
                    digests = table.digests(keys[start : start + BATCH])
                    PendingSeal.objects.bulk_create(PendingSeal(subject=it, digest=digests[it]) for it in digests)
            except Exception:
                if connection.needs_rollback:  # the rows are lost too, so they must not be acknowledged
                    raise
                log.exception("%s could not be sealed", table.subject(keys[start]))


def chain_pending() -> None:
    """Only this and `seal_late` lock the log, so no station ever waits for that lock."""
    more = PendingSeal.objects.exists()
    while more:
        with transaction.atomic():
            store.lock(LOG)
            pending = list(PendingSeal.objects.order_by("pk")[:BATCH])
            _append((it.subject, it.digest) for it in pending)
            PendingSeal.objects.filter(pk__in=[it.pk for it in pending]).delete()
        more = len(pending) == BATCH


def _append(seals: Iterable[tuple[str, str]], **more: str) -> None:
    at = clock.now().isoformat(timespec="seconds")
    store.append(LOG, *({"subject": subject, "digest": digest, "at": at, **more} for subject, digest in seals))


def unsealed(table: SealedTable) -> Iterator[list[Any]]:
    """The keys of the rows that have no seal, a batch at a time."""
    keys = table.rows().order_by("pk").values_list("pk", flat=True)
    batch = list(keys[:BATCH])
    while batch:
        subjects = {table.subject(key): key for key in batch}
        # The pending ones are read first, so a seal that is being moved is found in one place or the other.
        sealed = set(PendingSeal.objects.filter(subject__in=subjects).values_list("subject", flat=True))
        sealed.update(JournalRecord.objects.filter(journal=LOG, subject__in=subjects).values_list("subject", flat=True))
        if bare := [key for subject, key in subjects.items() if subject not in sealed]:
            yield bare
        batch = list(keys.filter(pk__gt=batch[-1])[:BATCH])


def seal_late(reason: str) -> Iterator[str]:
    """Seals, as they now stand, the rows that have no seal, and gives their subjects. The log keeps the reason."""
    admitted = False
    for table in TABLES.values():
        for keys in unsealed(table):
            digests = table.digests(keys)
            with transaction.atomic():
                if not admitted:
                    store.append(LOG, {"subject": SEALED_LATE, "reason": reason, "at": f"{clock.now():%Y-%m-%d %H:%M}"})
                _append(digests.items(), late=reason)
            admitted = True
            yield from digests


def seal_at_upgrade(plan: Iterable[tuple[Any, bool]] = (), **signal: Any) -> None:
    """Runs after `migrate`, but seals only when that has just made the tables.

    A forger who has it run again must first remove the old seals, and that contradicts their checkpoints.
    """
    if any((it.app_label, it.name) == _FIRST_MIGRATION and not backwards for it, backwards in plan):
        for _ in seal_late("stored by an earlier release"):
            pass

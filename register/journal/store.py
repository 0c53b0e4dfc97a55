"""Keeps a log in the journal's shared tables, so that a new kind of log needs no table of its own."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction
from django.db.models import Count, QuerySet

from register.journal import chain, kinds
from register.journal.chain import Fault, Walk
from register.models import Journal, JournalRecord


def lock(name: str) -> Journal:
    """Begins the log if it is new. It stays locked until the caller's transaction ends."""
    return Journal.objects.select_for_update(no_key=True).get_or_create(name=name)[0]


@transaction.atomic
def append(name: str, *data: Mapping[str, Any]) -> list[JournalRecord]:
    """Each body gains `log` and `seq`. One that has a `subject` can be found by it."""
    journal, records = lock(name), []
    for it in data:
        journal.seq += 1
        body, journal.head = chain.appended(journal.head, {**it, "log": name, "seq": journal.seq})
        subject = it.get("subject", "")
        records.append(JournalRecord(journal=journal, seq=journal.seq, body=body, hash=journal.head, subject=subject))
    journal.save(update_fields=["seq", "head"])
    return JournalRecord.objects.bulk_create(records)


class SharedLog(kinds.LogKind):
    """A kind whose logs are written with `append`. A subclass needs only its `mark`."""

    def rows(self, name: str) -> QuerySet[JournalRecord]:
        return JournalRecord.objects.filter(journal=name)

    def lengths(self) -> dict[str, int]:
        return dict(Journal.objects.filter(name__contains=self.mark).values_list("name", "seq"))

    def faults(self, processes: int | None = None) -> Iterator[str]:
        stored = JournalRecord.objects.values_list("journal", flat=True).distinct()
        for name in sorted({*self.lengths(), *(it for it in stored if self.mark in it)}):
            try:
                self._check(name)
            except Fault as fault:
                yield f"{name}: {fault}"

    def _check(self, name: str) -> None:
        # One statement reads the row and counts the records, so the two agree while others append.
        journal = Journal.objects.annotate(stored=Count("records")).filter(name=name).first()
        if journal is None:
            if self.rows(name).exists() and not Journal.objects.filter(name=name).exists():
                raise Fault("the log was removed, and its entries are left")
            return
        walk = Walk(noun=self.noun)
        for start in range(0, journal.seq, kinds.BATCH):
            through = min(start + kinds.BATCH, journal.seq)
            batch = self.rows(name).filter(seq__gt=start, seq__lte=through).order_by("seq")
            for seq, body, digest, subject in batch.values_list("seq", "body", "hash", "subject"):
                walk.take(seq, str(body), digest)
                if subject != data_of(body).get("subject", ""):
                    raise Fault(f"{self.noun} {seq} was edited: its `subject` column differs from its body")
            walk.reaches(through)
        if journal.stored != journal.seq:
            raise Fault(f"an {self.noun} was added, or the log's count was put back to {journal.seq}")
        if walk.head != journal.head:
            raise Fault(f"{self.noun} {journal.seq} was edited and hashed again, or the log's head was altered")


def data_of(body: str) -> dict[str, Any]:
    """A forged body can hold anything. One that is no JSON object says nothing."""
    try:
        data = json.loads(body)
    except ValueError:
        return {}
    return data if isinstance(data, dict) else {}

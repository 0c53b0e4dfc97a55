"""How another app follows a section's log: inside each entry's transaction, or through the outbox if that fails."""

import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

from interlock import codec
from register.models import Job, Section
from register.outbox import jobs
from register.sections import log_reader, store
from register.signals import Recorded, entry_recorded

log = logging.getLogger(__name__)
_RENEW_SECONDS = 2


@dataclass(frozen=True)
class Follower:
    job_kind: str
    lane: str
    concerns: Callable[[Recorded], object]  # it is asked of every entry, so it must make no query
    write: Callable[[Recorded], None]
    # If true, later entries wait behind one that failed. If false they go on, and are all followed again afterwards,
    # so `write` must be safe to repeat.
    in_order: bool

    def connect(self) -> None:
        entry_recorded.connect(self.on_entry, weak=False)
        jobs.handler(self.job_kind, self.lane)(self.catch_up)

    def on_entry(self, recorded: Recorded, **signal: Any) -> None:
        if not self.concerns(recorded):
            return
        if (self.in_order and self._waiting(recorded.section.id).exists()) or not self._tried(recorded):
            before = json.dumps(codec.dump(recorded.before))  # so that the job need not replay the log up to here
            jobs.put(self.job_kind, {"section": recorded.section.id, "seq": recorded.entry.seq, "before": before})

    def _tried(self, recorded: Recorded) -> bool:
        """Nothing that goes wrong here may cost the Station Master the entry."""
        try:
            with transaction.atomic():
                self.write(recorded)
        except Exception:
            log.exception("%s could not be followed, and is left to %s", recorded.entry, self.job_kind)
            return False
        return True

    def _waiting(self, section_id: str) -> QuerySet[Job]:
        return Job.objects.filter(kind=self.job_kind, payload__section=section_id)

    def catch_up(self, job: Job) -> None:
        """One job does the work of all that wait for its section, because they read the same entries."""
        section = Section.objects.get(pk=job.payload["section"])
        waiting = self._waiting(section.id)
        first = min((it.payload for it in waiting), key=lambda payload: payload["seq"], default=job.payload)
        # A job of an earlier release has no state, so its log is read from the start.
        position = (first["seq"] - 1, codec.load(json.loads(first["before"]))) if "before" in first else (0, None)
        renewed = monotonic()
        for recorded in log_reader.read_on(section, *position):
            if monotonic() - renewed > _RENEW_SECONDS:
                jobs.renew(job)
                renewed = monotonic()
            if recorded.entry.seq >= first["seq"] and self.concerns(recorded):
                with transaction.atomic(), connection.cursor() as cursor:
                    store.lock_section(cursor, section.id)
                    # The job goes in the transaction that writes its entry, so that entry is written exactly once.
                    if not self.in_order or waiting.filter(payload__seq=recorded.entry.seq).delete()[0]:
                        self.write(recorded)

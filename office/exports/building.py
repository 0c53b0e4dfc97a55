"""Builds an export as a bulk job, and clears it when it expires. Both jobs are safe to repeat."""

import secrets
import time
from contextlib import suppress
from typing import IO, Any, cast

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation

from office.exports import bundle, orders
from office.exports.tables import TABLES
from office.filters import FormSearch
from office.models import Export
from register import clock
from register.models import Job
from register.outbox import jobs
from register.outbox.queues import BULK
from register.storage import listing, scratch_file

TRIES = 4
REPORT_SECONDS = 1.0
RENEW_SECONDS = 10


class Withdrawn(Exception):
    """Its requester has cancelled it, or another worker has finished it."""


class _Renewing:
    """A file that renews its job's lease as it is written or read. Packing a month's rows takes longer than a lease."""

    def __init__(self, file: IO[bytes], job: Job) -> None:
        self._file, self._job, self._renewed = file, job, time.monotonic()

    def __getattr__(self, name: str) -> Any:
        if name in ("read", "write") and time.monotonic() - self._renewed >= RENEW_SECONDS:
            jobs.renew(self._job)
            self._renewed = time.monotonic()
        return getattr(self._file, name)


class Progress:
    def __init__(self, job: Job, unfinished: QuerySet[Export]) -> None:
        self.job, self.unfinished, self.done = job, unfinished, 0
        self.report()

    def step(self) -> None:
        self.done += 1
        if time.monotonic() - self.reported >= REPORT_SECONDS:
            with translation.override(settings.LANGUAGE_CODE):
                jobs.give_way(self.job)  # a Station Master's register must not wait for a long export
            self.report()

    def watched(self, file: IO[bytes]) -> IO[bytes]:
        return cast(IO[bytes], _Renewing(file, self.job))

    def report(self) -> None:
        if not self.unfinished.update(status=Export.Status.BUILDING, done=self.done):
            raise Withdrawn
        jobs.renew(self.job)
        self.reported = time.monotonic()


@jobs.handler(orders.BUILD, BULK)
def _build(job: Job) -> None:
    export_id = job.payload["export"]
    unfinished = Export.objects.filter(pk=export_id, expires_at=None)
    export = unfinished.select_related("staff").first()
    if export and (job.tries > TRIES or export.scope != orders.scope_of(export.staff)):
        _finish(unfinished, export_id, status=Export.Status.FAILED)
    elif export:
        with suppress(Withdrawn), scratch_file() as file, translation.override(export.language):
            progress = Progress(job, unfinished)
            _write(progress.watched(file), export, progress)
            progress.report()
            size, counts = file.tell(), {"done": progress.done, "total": progress.done}
            name = f"exports/{export_id}/{secrets.token_hex(8)}.{export.format}"
            name = default_storage.save(name, File(progress.watched(file)))
            _finish(unfinished, export_id, status=Export.Status.READY, file=name, size=size, **counts)
    _clear_files(export_id)


def _write(file: IO[bytes], export: Export, progress: Progress) -> None:
    if export.content in orders.ZIPPED:
        search = FormSearch(export.staff, export.query)
        bundle.write(file, search, progress.step, export.content == orders.EVERYTHING, progress.watched)
    else:
        table = TABLES[export.content]
        table.write(file, export.format, table.search(export.staff, export.query), progress.step)


def _finish(unfinished: QuerySet[Export], export_id: str, **outcome: object) -> None:
    expires_at = clock.now() + orders.KEPT_FOR
    with transaction.atomic():
        if unfinished.update(expires_at=expires_at, **outcome):
            jobs.put(orders.CLEAR, {"export": export_id}, due_at=expires_at)


@jobs.handler(orders.CLEAR, BULK)
def _clear(job: Job) -> None:
    Export.objects.filter(pk=job.payload["export"]).delete()
    _clear_files(job.payload["export"])


def _clear_files(export_id: str) -> None:
    """Removes all but the finished file: what a worker that died left behind, or everything once it has expired."""
    folder, kept = f"exports/{export_id}", Export.objects.filter(pk=export_id).values_list("file", flat=True).first()
    for name in listing(default_storage, folder)[1]:
        if f"{folder}/{name}" != kept:
            default_storage.delete(f"{folder}/{name}")
    if not kept:
        default_storage.delete(folder)

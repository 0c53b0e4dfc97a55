"""Background work that cannot be lost. A job runs at least once, so its handler must be safe to repeat."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db import close_old_connections, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from register.models import Job
from register.outbox import notification
from register.outbox.queues import LANES, LEASE_SECONDS, URGENT

log = logging.getLogger(__name__)
LONGEST_BACK_OFF = 300
_CLOCKS_DIFFER_BY = timedelta(seconds=5)  # between the servers of one installation

Handler = Callable[[Job], object]


class Kind(NamedTuple):
    run: Handler
    lane: str
    every: int


KINDS: dict[str, Kind] = {}


class TryAgain(Exception):
    """An expected failure, such as a server that is down. The job is retried with no traceback in the log."""


def handler(kind: str, lane: str = URGENT, *, every: int = 0) -> Callable[[Handler], Handler]:
    """Registers the work of a kind of job. With `every`, it runs by itself at that interval in seconds."""

    def register(run: Handler) -> Handler:
        KINDS[kind] = Kind(run, lane, every)
        return run

    return register


def put(kind: str, payload: dict[str, Any], *, key: str | None = None, due_at: datetime | None = None) -> None:
    """Adds a job in the caller's transaction, unless one with that `key` is waiting or running."""
    lane = KINDS[kind].lane
    job = Job(kind=kind, lane=lane, key=key, payload=payload, due_at=due_at or timezone.now())
    Job.objects.bulk_create([job], ignore_conflicts=key is not None)

    def wake() -> None:
        notification.wake(lane)

    transaction.on_commit(wake, robust=True)


def renew(job: Job) -> None:
    """Extends a running job's lease."""
    _held(job).update(due_at=_after(LEASE_SECONDS[job.lane]))


def give_way(job: Job) -> None:
    """Lets a long job run its lane's other kinds of due job, so that they need not wait for it to end."""
    while other := _claim(job.lane, but=job.kind):
        renew(job)
        _run(other)


def drain(lane: str) -> int:
    """Runs the lane's due jobs, and says how many it ran."""
    _schedule_periodic(lane)
    _bring_forward(lane)
    count = 0
    while job := _claim(lane):
        _run(job)
        count += 1
    return count


def work_in_process() -> None:
    """Drains the outbox in this process, for a service without Redis."""

    def drain_afresh(lane: str) -> None:
        close_old_connections()
        drain(lane)

    for lane in LANES:
        notification.keep_running(lane, drain_afresh, notification.SWEEP_SECONDS)


def _schedule_periodic(lane: str) -> None:
    periodic = {name for name, kind in KINDS.items() if kind.every and kind.lane == lane}
    for name in periodic.difference(Job.objects.filter(key__in=periodic).values_list("key", flat=True)):
        put(name, {}, key=name)


def _bring_forward(lane: str) -> None:
    """After the clock has been set back, a job is due later than any of the rules here would have made it."""
    now, lease = timezone.now(), LEASE_SECONDS[lane]
    periodic = {name: kind.every for name, kind in KINDS.items() if kind.every and kind.lane == lane}
    too_late = Q(created_at__gt=now + _CLOCKS_DIFFER_BY) | Q(tries__gt=0, due_at__gt=_after(2 * LONGEST_BACK_OFF))
    for name, every in periodic.items():
        too_late |= Q(kind=name, tries=0, due_at__gt=_after(every) + _CLOCKS_DIFFER_BY)
    for job in Job.objects.filter(too_late, lane=lane):
        if job.tries:  # it may be running
            due_at = min(job.due_at, _after(lease))
        else:
            due_at = now if job.kind in periodic else now + (job.due_at - job.created_at)
        _held(job).filter(due_at=job.due_at).update(due_at=due_at, created_at=min(job.created_at, now))


def _claim(lane: str, but: str = "") -> Job | None:
    # A kind that this release does not know is left for a newer worker.
    kinds = KINDS.keys() - {but}
    while job := Job.objects.filter(lane=lane, kind__in=kinds, due_at__lte=timezone.now()).order_by("due_at").first():
        if _held(job).filter(due_at=job.due_at).update(due_at=_after(LEASE_SECONDS[lane]), tries=F("tries") + 1):
            job.tries += 1
            return job
    return None


def _run(job: Job) -> None:
    kind = KINDS[job.kind]
    try:
        kind.run(job)
    except Exception as error:
        log.warning("%s failed on try %s: %s", job, job.tries, error, exc_info=not isinstance(error, TryAgain))
        back_off = min(2 ** min(job.tries - 1, 16), LONGEST_BACK_OFF)
        _held(job).update(due_at=_after(back_off), error=f"{type(error).__name__}: {error}"[:1000])
    else:
        if kind.every:
            _held(job).update(due_at=_after(kind.every), tries=0, error="")
        else:
            _held(job).delete()


def _held(job: Job) -> QuerySet[Job]:
    """The job's row, unless another worker has claimed it since."""
    return Job.objects.filter(pk=job.pk, tries=job.tries)


def _after(seconds: int) -> datetime:
    return timezone.now() + timedelta(seconds=seconds)

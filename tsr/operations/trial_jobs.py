"""Shows whether background work gets done, by putting jobs that do nothing in the outbox and waiting for them."""

import time
from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Min
from django.utils import timezone

from register.models import Job
from register.outbox import jobs, notification
from register.outbox.queues import LANES

POLL_SECONDS = 0.1


def _kind(lane: str) -> str:
    return f"trial.{lane}"


for _lane in LANES:
    jobs.handler(_kind(_lane), _lane)(lambda job: None)


def unserved(lanes: Sequence[str], seconds: float, *, wake: bool) -> list[str]:
    """The lanes whose trial job was not done in time. Without `wake`, the workers must hear of it from beat."""
    waiting = Job.objects.filter(pk__in=[_put_first(lane).pk for lane in lanes])
    deadline = time.monotonic() + seconds
    try:
        for lane in lanes if wake else ():
            notification.wake(lane)
        while waiting.exists() and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)
        return [lane for lane in lanes if waiting.filter(lane=lane).exists()]
    finally:
        waiting.delete()


def _put_first(lane: str) -> Job:
    """It goes ahead of the lane's other jobs, so that a worker with a backlog is not taken for a dead one."""
    now = timezone.now()
    first = Job.objects.filter(lane=lane, due_at__lte=now).aggregate(due=Min("due_at"))["due"] or now
    return Job.objects.create(kind=_kind(lane), lane=lane, due_at=first - timedelta(seconds=1))

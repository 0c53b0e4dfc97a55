"""The one Celery task, and how a worker's processes are shared between its lanes."""

import fcntl
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from celery import shared_task

from register.outbox import jobs
from register.outbox.queues import DRAIN_TASK, LANES


class Seats:
    """Keeps a busy or stuck lane from taking every process of a worker.

    A seat is a lock on one byte of a file that the processes inherit, so it is freed even if its holder is killed.
    """

    def __init__(self, per_lane: int) -> None:
        self.per_lane, self.file = per_lane, tempfile.TemporaryFile()  # noqa: SIM115 - open while the worker lives

    @contextmanager
    def taken(self, lane: str) -> Iterator[bool]:
        first = LANES.index(lane) * self.per_lane
        seat = next(filter(self._take, range(first, first + self.per_lane)), None)
        try:
            yield seat is not None
        finally:
            if seat is not None:
                fcntl.lockf(self.file, fcntl.LOCK_UN, 1, seat)

    def _take(self, seat: int) -> bool:
        try:
            fcntl.lockf(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, seat)
        except (BlockingIOError, PermissionError):
            return False
        return True


seats: Seats | None = None


def share(processes: int, lanes: int) -> None:
    """Call it before the worker forks."""
    global seats
    seats = Seats(max(1, processes // lanes)) if lanes > 1 else None


@shared_task(name=DRAIN_TASK)
def drain(lane: str) -> None:
    if seats is None:
        jobs.drain(lane)
        return
    with seats.taken(lane) as seated:
        if seated:  # otherwise the processes that hold this lane's seats will run the job
            jobs.drain(lane)

"""Tells a worker that the outbox has something new. A lost call only costs the wait for the next sweep."""

import logging
import threading
from collections.abc import Callable

from celery import current_app
from django.conf import settings

from register.outbox.queues import DRAIN_TASK, LANES

log = logging.getLogger(__name__)
SWEEP_SECONDS = 1

_called = {lane: threading.Event() for lane in LANES}
_threads: dict[str, threading.Thread] = {}
_starting = threading.Lock()


def wake(lane: str) -> None:
    """Returns at once. Redis is spoken to from a thread, so that its silence cannot stall a request."""
    _called[lane].set()
    if settings.REDIS_URL:
        keep_running(lane, _publish, None)


def keep_running(lane: str, work: Callable[[str], None], sweep_seconds: float | None) -> None:
    """Starts the lane's thread, unless it is running. It calls `work` when woken, or after `sweep_seconds`."""

    def loop() -> None:
        while True:
            _called[lane].wait(sweep_seconds)
            _called[lane].clear()
            try:
                work(lane)
            except Exception as error:
                log.warning("The %s lane is held up: %s", lane, error)

    with _starting:
        if lane not in _threads or not _threads[lane].is_alive():  # a forked process inherits no thread
            _threads[lane] = threading.Thread(target=loop, name=f"outbox-{lane}", daemon=True)
            _threads[lane].start()


def _publish(lane: str) -> None:
    current_app.send_task(DRAIN_TASK, (lane,), queue=lane, ignore_result=True)

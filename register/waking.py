"""Tells a worker that the outbox has something new. A lost call only costs the wait for the next sweep."""

import logging
import threading
from collections.abc import Callable

from django.conf import settings
from django.db import close_old_connections

from register.lanes import LANES

log = logging.getLogger(__name__)
SWEEP_SECONDS = 1

_called = {lane: threading.Event() for lane in LANES}
_threads: dict[str, threading.Thread] = {}
_starting = threading.Lock()


def wake(lane: str) -> None:
    """Returns at once. Redis is spoken to from a thread, so that its silence cannot stall a request."""
    _called[lane].set()
    if settings.REDIS_URL:
        _keep_running(lane, _publish, None)


def work_in_process() -> None:
    """Drains the outbox in this process, for a service without Redis."""
    for lane in LANES:
        _keep_running(lane, _drain, SWEEP_SECONDS)


def _keep_running(lane: str, work: Callable[[str], None], sweep_seconds: float | None) -> None:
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
    from register.tasks import drain

    drain.apply_async((lane,), queue=lane)


def _drain(lane: str) -> None:
    from register.outbox import drain

    close_old_connections()
    drain(lane)

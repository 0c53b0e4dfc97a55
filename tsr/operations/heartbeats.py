"""Has each worker and beat show that it is alive and reaches Redis, whether or not there is work to do."""

import math
import time
from collections.abc import Iterable
from typing import Any

from celery import signals

from register import status_marks

EVERY_SECONDS = 10


class Heartbeat:
    def __init__(self, marks: Iterable[str]) -> None:
        self.marks, self.last = list(marks), -math.inf

    def __call__(self, **signal: Any) -> None:
        if time.monotonic() - self.last >= EVERY_SECONDS:
            self.last = time.monotonic()
            for mark in self.marks:
                status_marks.put(mark)


@signals.celeryd_after_setup.connect
def _watch_worker(instance: Any, **signal: Any) -> None:
    """Celery's own heartbeat goes on through a long job, and stops while Redis is out of reach."""
    lanes = instance.app.amqp.queues.consume_from
    signals.heartbeat_sent.connect(Heartbeat(map(status_marks.worker, lanes)), weak=False)


@signals.beat_init.connect
def _watch_beat(**signal: Any) -> None:
    signals.after_task_publish.connect(Heartbeat([status_marks.BEAT]), weak=False)

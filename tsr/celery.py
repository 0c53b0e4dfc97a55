"""The Celery app. It only wakes workers: what there is to do, and when, is in the outbox table."""

import os

from celery import Celery, signals
from celery.beat import Scheduler
from django.conf import settings

from register.outbox.queues import DRAIN_TASK, LANES

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tsr.settings")


SWEEP_SECONDS = 2


class Sweeper(Scheduler):
    """Sends every sweep, and sleeps. Celery's own scheduler goes by the clock, and stalls when that is set back."""

    def tick(self, *args: object, **kwargs: object) -> float:
        for entry in self.schedule.values():
            self.apply_entry(entry, producer=self.producer)
        return SWEEP_SECONDS


app = Celery("tsr", include=["register.outbox.tasks"])
app.conf.update(
    broker_url=settings.REDIS_URL,
    broker_transport_options={
        "socket_timeout": 2,
        "socket_connect_timeout": 2,
        "health_check_interval": 10,
        # A lost call needs no redelivery. And an acknowledgement that Redis missed would use up a place for good.
        "ack_emulation": False,
    },
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    beat_scheduler="tsr.celery:Sweeper",
    beat_schedule={
        f"sweep-{lane}": {
            "task": DRAIN_TASK,
            "schedule": SWEEP_SECONDS,
            "args": [lane],
            "options": {"queue": lane, "expires": 5 * SWEEP_SECONDS},
        }
        for lane in LANES
    },
)
app.set_default()


@signals.setup_logging.connect
def keep_our_logging(**signal: object) -> None:
    """With a receiver here, Celery adds no log format of its own."""

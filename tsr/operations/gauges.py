"""The metrics that are read at each scrape. Those from the database are the same from every web process."""

import logging
import math
from collections.abc import Iterator
from datetime import timedelta

from django.db import Error
from django.db.models import Count, F, Min, Q
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from failures.models import Failure
from register import status_marks
from register.clock_steps import notices
from register.durability import standby
from register.models import Division, Job
from register.outbox import jobs
from register.outbox.queues import LANES
from tsr.operations import server_gauges

log = logging.getLogger(__name__)


class Gauges(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            gauges = [*_outbox(), _open_failures(), _standby(), _clock_steps()]
        except Error as error:  # the counters matter most at such a time, so the scrape goes on
            log.error("The database failed: %s", error)
            gauges = []
        yield GaugeMetricFamily("tsr_database_up", "Whether the database answered this scrape.", bool(gauges))
        yield from gauges
        yield from server_gauges.collect()


def _outbox() -> Iterator[GaugeMetricFamily]:
    """A job waits from when it falls due. Once it has been tried, `due_at` is only its lease or its next try."""
    now = timezone.now()
    periodic = Q(kind__in=[name for name, kind in jobs.KINDS.items() if kind.every])
    due, tried = Q(due_at__lte=now), Q(tries__gt=0) & ~periodic
    # After the clock is put back, there is no telling how long a job from before the step has waited.
    ahead = Q(created_at__gt=now + timedelta(seconds=status_marks.CLOCK_SKEW_SECONDS))
    undatable = ahead & ~periodic & (tried | Q(due_at__lte=F("created_at")))
    oldest = GaugeMetricFamily("tsr_outbox_oldest_seconds", "How long the oldest job has waited.", labels=["lane"])
    waiting = GaugeMetricFamily("tsr_outbox_jobs", "Jobs that are due, running or to be retried.", labels=["lane"])
    failing = GaugeMetricFamily("tsr_outbox_failing_jobs", "Jobs whose last try failed.", labels=["lane"])
    for lane in LANES:
        found = Job.objects.filter(lane=lane).aggregate(
            due=Min("due_at", filter=due),
            tried=Min("created_at", filter=tried),
            undatable=Count("pk", filter=undatable),
            waiting=Count("pk", filter=due | tried | undatable),
            failing=Count("pk", filter=~Q(error="")),
        )
        waited = now - min(now, found["due"] or now, found["tried"] or now)
        oldest.add_metric([lane], math.inf if found["undatable"] else waited.total_seconds())
        waiting.add_metric([lane], found["waiting"])
        failing.add_metric([lane], found["failing"])
    yield from (oldest, waiting, failing)


def _open_failures() -> GaugeMetricFamily:
    counts = dict(Failure.objects.open().order_by().values_list("division").annotate(Count("pk")))
    gauge = GaugeMetricFamily("tsr_open_failures", "Failures that have not been closed.", labels=["division"])
    for division in Division.objects.values_list("code", flat=True):
        gauge.add_metric([division], counts.get(division, 0))
    return gauge


def _standby() -> GaugeMetricFamily:
    return GaugeMetricFamily(
        "tsr_standby_absent", "Whether a synchronous standby is promised and away.", standby.is_absent()
    )


def _clock_steps() -> GaugeMetricFamily:
    last = notices.just_now(timezone.now())
    size = last.size.total_seconds() if last else 0
    return GaugeMetricFamily("tsr_clock_step_seconds", "The size of a step of the clock in the last hour.", size)

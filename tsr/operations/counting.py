"""The metrics that each web process counts as it works. Under gunicorn they are shared through files."""

import threading
from http import HTTPStatus
from time import monotonic, perf_counter
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from prometheus_client import CollectorRegistry, Counter, Histogram, disable_created_metrics

from register.models import Attempt
from register.signals import attempt_kept, entry_recorded
from register.web.middleware import Handler

disable_created_metrics()
COUNTED = CollectorRegistry()
ENTRY_SECONDS = Histogram(
    "tsr_entry_seconds",
    "Time from the start of a request to the commit of its entry.",
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
    registry=COUNTED,
)
REFUSALS = Counter("tsr_refusals", "Steps that the rules refused.", ["code"], registry=COUNTED)
RESPONSES = Counter("tsr_responses", "Requests answered.", ["status"], registry=COUNTED)

# Prometheus sees no increase in a series that first appears at 1.
for _status in HTTPStatus:
    if _status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        RESPONSES.labels(_status.value)

_request = threading.local()
_started = monotonic()  # gunicorn loads this before it forks, so its processes agree


def uptime() -> float:
    """Seconds since the counters started from zero."""
    return monotonic() - _started


def middleware(get_response: Handler) -> Handler:
    entry_recorded.connect(_time_entry)
    attempt_kept.connect(_count_refusal)

    def count(request: HttpRequest) -> HttpResponse:
        _request.began = perf_counter()
        try:
            response = get_response(request)
        finally:
            del _request.began
        RESPONSES.labels(response.status_code).inc()
        return response

    return count


def _time_entry(**signal: Any) -> None:
    def committed() -> None:
        ENTRY_SECONDS.observe(perf_counter() - began)

    if began := getattr(_request, "began", 0.0):
        transaction.on_commit(committed, robust=True)


def _count_refusal(attempt: Attempt, **signal: Any) -> None:
    def committed() -> None:
        REFUSALS.labels(attempt.code).inc()

    transaction.on_commit(committed, robust=True)

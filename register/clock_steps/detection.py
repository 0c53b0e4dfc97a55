"""Notices a step by comparing the clock with the server's uptime."""

import logging
import socket
import time
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from django.db import transaction
from django.utils import timezone

from register.models import ClockReading, ClockStep, Job, Section
from register.outbox import jobs
from register.signals import clock_stepped

log = logging.getLogger(__name__)
EVERY_SECONDS = 5
SMALLEST = timedelta(seconds=30)  # the register writes whole minutes
UNWATCHED = timedelta(hours=1)


def uptime() -> float:
    """Unlike the monotonic clock, this goes on while a laptop sleeps."""
    return time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC))


@cache
def boot() -> str:
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return socket.gethostname()[:100]


@jobs.handler("clock.look", every=EVERY_SECONDS)
def _look_regularly(job: Job) -> None:
    look()


def look_if_moved() -> None:
    """For a decision that cannot wait for the next regular look. It writes nothing while the clock is steady."""
    own = ClockReading.objects.filter(boot=boot()).first()
    if own and abs(_drift(own, timezone.now(), uptime())) >= SMALLEST:
        look()


def _drift(last: ClockReading, now: datetime, running: float) -> timedelta:
    if last.boot == boot() and running >= last.uptime:
        return now - last.time - timedelta(seconds=running - last.uptime)
    return min(now - last.time, timedelta())  # nothing says how long the server was off, so only a step back shows


@transaction.atomic
def look() -> None:
    own = ClockReading.objects.select_for_update().filter(boot=boot()).first()
    now, running = timezone.now(), uptime()
    last = own or ClockReading.objects.order_by("-pk").first() or ClockReading(time=now)
    size = _drift(last, now, running)
    skipped = last.skipped_from, last.skipped_to
    if abs(size) >= SMALLEST:
        _record(last, size)
    if size >= SMALLEST or now - last.time > UNWATCHED:
        # A second step forward extends the first, since both may be undone together.
        just_before = last.skipped_to and last.time - last.skipped_to < UNWATCHED
        skipped = skipped if just_before else (last.time, now)
    elif size <= -SMALLEST:
        skipped = None, None
    reading = {"time": now, "uptime": running, "skipped_from": skipped[0], "skipped_to": skipped[1]}
    ClockReading.objects.update_or_create(reading, boot=boot())


def _record(last: ClockReading, size: timedelta) -> None:
    """It is timed at the last look, which is the earliest that it can have happened."""
    log.error("The server's clock stepped by %+.0f seconds.", size.total_seconds())
    if not Section.objects.exists():
        return  # no entry can be affected, and a restore needs an empty database
    after = last.time + size
    undone = last.skipped_from and last.skipped_to and last.skipped_from - SMALLEST <= after < last.skipped_to
    step = ClockStep.objects.create(before=last.time, after=after, ahead_since=last.skipped_to if undone else None)
    clock_stepped.send(ClockStep, step=step)

"""Empty files by which workers, timers and commands tell the web's metrics how their work went.

They are in the folder that every process shares, and that both of an installation's users can write in. The folder is
hidden, so no backup carries it to a server where it would be untrue. Setting a mark needs no database and no Redis.
"""

import logging
import math
import time
from pathlib import Path

from django.conf import settings

log = logging.getLogger(__name__)

BACKED_UP, SIGNED, VERIFIED, BEAT = "backed-up", "signed", "verified", "beat"
CONTRADICTED, VERIFY_FAILED = "contradicted", "verify-failed"
CLOCK_SKEW_SECONDS = 30  # between two servers that both keep good time


def worker(lane: str) -> str:
    return f"worker-{lane}"


def _path(mark: str) -> Path:
    return Path(settings.MEDIA_ROOT, ".status", mark)


def put(mark: str, present: bool = True) -> None:
    """Dates a mark now, or removes it. A failure to do so must not fail the work that the mark is about."""
    path = _path(mark)
    try:
        if present:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        log.warning("Monitoring could not be told of %s: %s", mark, error)


def is_present(mark: str) -> bool:
    return _path(mark).exists()


def age(mark: str) -> float:
    """In seconds. It is infinite if the mark is missing, or if the clock has been put back to before it."""
    try:
        seconds = time.time() - _path(mark).stat().st_mtime
    except FileNotFoundError:
        return math.inf
    return max(seconds, 0) if seconds > -CLOCK_SKEW_SECONDS else math.inf

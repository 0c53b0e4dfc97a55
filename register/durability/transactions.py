"""The transaction of a write path. It gives up soon, so that a stuck section cannot take every thread of a server."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

from register.durability import sqlite_waits
from register.durability.errors import BUSY, UNCONFIRMED, cause_of

PATIENCE_SECONDS = 3  # the console waits 4 for an answer
GLANCE_MS = 50
STUCK_FOR_SECONDS = 10

_stuck_until: dict[str, float] = {}


@contextmanager
def writing(log: str) -> Iterator[None]:
    """`log` names what will be locked. Once a wait for it has failed, the next requests only glance at its lock.

    Otherwise each of them would keep a thread for the whole wait, with other sections' requests queued behind.
    """
    outermost, on_sqlite = not connection.in_atomic_block, connection.vendor == "sqlite"
    lock = "" if on_sqlite else log  # SQLite has one lock for all
    stuck = outermost and time.monotonic() < _stuck_until.get(lock, 0)
    try:
        # On PostgreSQL the full wait is bounded by the connection, in `tsr.postgresql`.
        with sqlite_waits.at_most(GLANCE_MS / 1000 if stuck else PATIENCE_SECONDS), transaction.atomic():
            if stuck and not on_sqlite:
                with connection.cursor() as cursor:
                    cursor.execute(f"SET LOCAL lock_timeout = {GLANCE_MS}")
            yield
    except OperationalError as error:
        if cause_of(error) in (BUSY, UNCONFIRMED):
            _stuck_until[lock] = time.monotonic() + STUCK_FOR_SECONDS
        raise
    _stuck_until.pop(lock, None)

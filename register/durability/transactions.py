"""The transaction of a write path. It gives up soon, so that a stuck section cannot take every thread of a server."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.db import OperationalError, connection, transaction

from register.durability.errors import BUSY, UNCONFIRMED, cause_of

PATIENCE_SECONDS = 3  # the console waits 4 for an answer
GLANCE_MS = 25
STUCK_FOR_SECONDS = 10

_stuck_until: dict[str, float] = {}


@contextmanager
def writing(log: str) -> Iterator[None]:
    """`log` names what will be locked. Once a wait for it has failed, the next requests only glance at its lock.

    Otherwise each of them would keep a thread for the whole wait, with other sections' requests queued behind.
    """
    if connection.in_atomic_block:
        with transaction.atomic():
            yield
        return
    on_sqlite = connection.vendor == "sqlite"
    lock = "" if on_sqlite else log  # SQLite has one lock for all
    stuck = time.monotonic() < _stuck_until.get(lock, 0)
    try:
        with ExitStack() as stack:
            if on_sqlite:
                _begin_on_sqlite(stack, 0 if stuck else PATIENCE_SECONDS)
            else:
                _begin_on_postgresql(stack, stuck)
            yield
    except OperationalError as error:
        if cause_of(error) in (BUSY, UNCONFIRMED):
            _stuck_until[lock] = time.monotonic() + STUCK_FOR_SECONDS
        raise
    _stuck_until.pop(lock, None)


def _begin_on_postgresql(stack: ExitStack, stuck: bool) -> None:
    """The whole wait is bounded by the connection, in `tsr.postgresql`."""
    stack.enter_context(transaction.atomic())
    if stuck:
        with connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL lock_timeout = {GLANCE_MS}")


def _begin_on_sqlite(stack: ExitStack, seconds: float) -> None:
    """In many short waits. In one long wait SQLite tries less and less often, so newcomers would keep passing it."""
    connection.ensure_connection()
    raw, deadline = connection.connection, time.monotonic() + seconds
    (usual,) = raw.execute("PRAGMA busy_timeout").fetchone()
    raw.execute(f"PRAGMA busy_timeout = {GLANCE_MS}")
    try:
        while True:
            try:
                stack.enter_context(transaction.atomic())
                return
            except OperationalError as error:
                if cause_of(error) != BUSY or time.monotonic() >= deadline:
                    raise
    finally:
        raw.execute(f"PRAGMA busy_timeout = {usual}")

"""Waits for SQLite's one write lock in Python, and not inside SQLite.

SQLite keeps a connection's mutex while it waits. If the thread that has the write lock then collects an old cursor of
that connection as garbage, each waits for the other until the timeout, and every section stops.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import OperationalError
from django.db.backends.signals import connection_created
from django.dispatch import receiver

PAUSE_SECONDS = 0.004
_WORTH_WAITING = ("SQLITE_BUSY", "SQLITE_BUSY_RECOVERY")
_patience: ContextVar[float | None] = ContextVar("patience", default=None)


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """In place of the connection's own `timeout`."""
    token = _patience.set(seconds)
    try:
        yield
    finally:
        _patience.reset(token)


@receiver(connection_created)
def _take_over_waiting(connection: Any, **signal: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.execute("PRAGMA busy_timeout = 0")
        if _until_free not in connection.execute_wrappers:
            connection.execute_wrappers.insert(0, _until_free)


def _until_free(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    """A statement that could not get the lock has done nothing, so it is safe to repeat."""
    began, patience = time.monotonic(), _patience.get()
    while True:
        try:
            return execute(sql, params, many, context)
        except OperationalError as error:
            if patience is None:
                patience = context["connection"].settings_dict["OPTIONS"].get("timeout", 0)
            busy = getattr(error.__cause__, "sqlite_errorname", "") in _WORTH_WAITING
            if many or not busy or time.monotonic() - began >= patience:
                raise
        time.sleep(PAUSE_SECONDS)

"""Django's PostgreSQL backend, changed so that a request's write is either confirmed soon or reported as not known.

A commit that waits for a synchronous standby is already on the primary's disk. No timeout of the server bounds that
wait, and if it is cancelled the commit succeeds with only a warning. Workers and commands wait for as long as it takes.
"""

import select
from collections.abc import Callable
from typing import Any

import psycopg
from django.core.signals import request_started
from django.db import connections
from django.db.backends.postgresql import base
from django.db.transaction import atomic
from django.dispatch import receiver
from psycopg.abc import RV, PQGen
from psycopg.errors import _WaitTimeout
from psycopg.pq import TransactionStatus

from register.durability import standby
from register.durability.errors import BUSY, UNCONFIRMED, Unavailable
from register.durability.transactions import PATIENCE_SECONDS

# The first ends the wait of a request that has given up. The second frees the locks of a frozen web process.
_FOR_REQUESTS = f"SET lock_timeout = '{PATIENCE_SECONDS}s'; SET idle_in_transaction_session_timeout = '30s'; "
_WRITES = ("INSERT", "UPDATE", "DELETE")


class Connection(psycopg.Connection[Any]):
    patience: float | None = None  # for each statement of a transaction
    committing = False
    warning = ""

    def wait(self, gen: PQGen[RV], interval: float = 0.1, timeout: float | None = None) -> RV:
        if timeout is not None or self.patience is None or self.autocommit:
            return super().wait(gen, interval, timeout)
        try:
            return super().wait(gen, interval, self.patience)
        except _WaitTimeout:
            # Not cancelled: that would show other stations an entry which the standby does not have.
            self.close()
            cause, waited_for = (UNCONFIRMED, "the commit") if self.committing else (BUSY, "a statement")
            raise Unavailable(cause, f"gave up waiting for {waited_for}") from None

    def commit(self) -> None:
        self.committing, self.warning = True, ""
        try:
            super().commit()
        finally:
            self.committing = False
        if self.warning:
            raise Unavailable(UNCONFIRMED, f"the commit came with a warning: {self.warning}")

    def hear(self, notice: psycopg.errors.Diagnostic) -> None:
        # Any warning counts, because its text is in the server's language.
        if notice.severity_nonlocalized == "WARNING":
            self.warning = notice.message_primary or "?"


class _Driver:
    """psycopg as Django uses it, with the connection above."""

    connect = Connection.connect

    def __getattr__(self, name: str) -> Any:
        return getattr(psycopg, name)


class DatabaseWrapper(base.DatabaseWrapper):
    Database = _Driver()  # type: ignore[assignment]
    serves_requests = False

    def serve_requests(self) -> None:
        """Called as each request starts, in its thread."""
        if not self.serves_requests:
            self.serves_requests = True
            self.execute_wrappers.append(self._in_a_transaction)
            self.close()  # one that was opened before has none of the limits

    def init_connection_state(self) -> None:
        super().init_connection_state()
        raw = self.connection
        raw.add_notice_handler(raw.hear)
        raw.patience = PATIENCE_SECONDS if self.serves_requests else None
        with self.wrap_database_errors:
            raw.execute(f"{_FOR_REQUESTS if self.serves_requests else ''}SET client_min_messages = warning")

    def _in_a_transaction(self, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
        """A write on its own, such as renewing a sign-in, would otherwise keep its thread until the standby returns."""
        if self.in_atomic_block or not sql.startswith(_WRITES):
            return execute(sql, *rest)
        with atomic(self.alias):
            return execute(sql, *rest)

    def commit(self) -> None:
        if self.serves_requests:
            standby.require()
        super().commit()

    def is_usable(self) -> bool:
        """Asked before each request. Django's own answer costs a round trip, so it is kept for a doubtful case."""
        return self._is_quiet() or super().is_usable()

    def _is_quiet(self) -> bool:
        """An idle connection has nothing to read until the server ends it or its keepalives go unanswered."""
        raw = self.connection
        if raw is None or raw.pgconn.transaction_status != TransactionStatus.IDLE or not hasattr(select, "poll"):
            return False
        events = select.poll()
        events.register(raw.fileno(), select.POLLIN)
        return not events.poll(0)


@receiver(request_started)
def _limit_waits(**signal: Any) -> None:
    database = connections["default"]
    if isinstance(database, DatabaseWrapper):
        database.serve_requests()

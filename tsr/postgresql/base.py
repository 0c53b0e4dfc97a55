import select

from django.db.backends.postgresql import base
from psycopg.pq import TransactionStatus


class DatabaseWrapper(base.DatabaseWrapper):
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

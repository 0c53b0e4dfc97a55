"""Whether PostgreSQL's synchronous standby is there to take a commit. It needs no right beyond the runtime role's."""

import re
import time

from django.db import connection

from register.durability.errors import STANDBY_ABSENT, Unavailable

TRUSTED_SECONDS = 0.5
_WANTED = re.compile(r"\s*(?:(?:FIRST|ANY)\s+)?(\d+)\s*\((.*)\)\s*", re.IGNORECASE | re.DOTALL)
# A standby that is frozen, cut off or far behind stays in the list, so a commit that is kept waiting counts too.
_FOUND = """
    SELECT array(SELECT lower(application_name) FROM pg_stat_replication), EXISTS (
        SELECT FROM pg_stat_activity
        WHERE wait_event = 'SyncRep' AND abs(extract(epoch FROM clock_timestamp() - query_start)) > 2
    )
"""

_last_look = (-TRUSTED_SECONDS, False)


def is_absent() -> bool:
    """False where no standby is promised. A process asks twice a second at most, so entries pay almost nothing."""
    global _last_look
    if connection.vendor != "postgresql":
        return False
    looked_at, absent = _last_look
    if time.monotonic() - looked_at >= TRUSTED_SECONDS:
        absent = _look()
        _last_look = time.monotonic(), absent
    return absent


def require() -> None:
    if is_absent():
        raise Unavailable(STANDBY_ABSENT, "the synchronous standby is absent")


def _look() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SHOW synchronous_standby_names")
        (setting,) = cursor.fetchone()
        if not setting.strip():
            return False
        cursor.execute(_FOUND)
        connected, kept_waiting = cursor.fetchone()
    return bool(kept_waiting) or not enough(setting, connected)


def enough(setting: str, connected: list[str]) -> bool:
    """Whether these standbys, named in lower case, satisfy a value of `synchronous_standby_names`."""
    counted = _WANTED.fullmatch(setting)
    wanted, listed = (int(counted[1]), counted[2]) if counted else (1, setting)
    names = {name.strip().strip('"').lower() for name in listed.split(",")}
    return sum("*" in names or name in names for name in connected) >= wanted


def confirm_at_commit() -> None:
    """Makes the open transaction wait for the standby at its commit, although it has only read.

    After a cancelled wait or a restart, the primary shows rows that the standby may not have. The standby takes the
    log in order, so once it has this transaction's mark, it also has all that this transaction has read.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_logical_emit_message(true, 'tsr', '')")

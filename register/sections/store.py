"""The statements of the write path. They are plain SQL because building them in the ORM cost more than running them."""

import json
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import OperationalError, connection
from django.db.backends.utils import CursorWrapper

from register.models import Attempt, Entry, Section, Staff
from register.models.prepared import prepared_cursor as prepared_cursor

_SECTION_COLUMNS = [field.attname for field in Section._meta.fields]
_STAFF_COLUMNS = ["id", "staff_id", "name", "role", "division_id", "stations"]  # in the model's order
ENTRY_COLUMNS = [field.attname for field in Entry._meta.fields if not field.primary_key]

SELECT_HOLDER = (
    f"SELECT {', '.join(_STAFF_COLUMNS)} FROM register_staff WHERE is_active AND id = "
    "(SELECT staff_id FROM register_token WHERE digest = %s AND revoked_at IS NULL)"
)
SELECT_SECTION = f"SELECT {', '.join(_SECTION_COLUMNS)} FROM register_section WHERE id = %s"
FIND_REQUEST = (
    "SELECT 1, id FROM register_entry WHERE request_id = %s "
    "UNION ALL SELECT 0, id FROM register_attempt WHERE request_id = %s"
)
INSERT_ENTRY = (
    f"INSERT INTO register_entry ({', '.join(ENTRY_COLUMNS)}) "
    f"VALUES ({', '.join(['%s'] * len(ENTRY_COLUMNS))}) RETURNING id"
)
ADVANCE_SECTION = "UPDATE register_section SET seq = %s, head = %s, stored_state = %s, misheard = %s WHERE id = %s"
# PostgreSQL takes both in one round trip.
_ADVANCE_AND_INSERT = f"WITH advanced AS ({ADVANCE_SECTION}) {INSERT_ENTRY}"
AT_STATION = (
    "SELECT id, stored_state FROM register_section WHERE (up_from_id = %s OR up_to_id = %s) AND id <> %s "
    "UNION ALL SELECT '', '' FROM register_stationlog "
    "WHERE station = %s AND (running_lines <> '' OR stored_state LIKE %s)"
)
NEXT_SERIAL = (
    "INSERT INTO register_serial (station, book, last) VALUES (%s, %s, 1) "
    "ON CONFLICT (station, book) DO UPDATE SET last = register_serial.last + 1 RETURNING last"
)


def holder_of(digest: str) -> Staff | None:
    """Whoever is in service and holds an unrevoked token."""
    with prepared_cursor() as cursor:
        cursor.execute(SELECT_HOLDER, [digest])
        row = cursor.fetchone()
        return Staff.from_db(cursor.db.alias, _STAFF_COLUMNS, [*row[:-1], json.loads(row[-1])]) if row else None


def lock_section(cursor: CursorWrapper, section_id: str) -> Section | None:
    """On SQLite the transaction itself is the lock."""
    # NO KEY lets other transactions go on inserting rows that refer to the section.
    lock = " FOR NO KEY UPDATE" if cursor.db.vendor == "postgresql" else ""
    cursor.execute(SELECT_SECTION + lock, [section_id])
    row = cursor.fetchone()
    return Section.from_db(cursor.db.alias, _SECTION_COLUMNS, row) if row else None


def earlier_answers(cursor: CursorWrapper, request_id: UUID) -> list[Entry | Attempt]:
    """A statement of its own, after the lock: one that waited for the lock would read from before the wait."""
    cursor.execute(FIND_REQUEST, [request_id.hex] * 2)
    return [Entry.objects.get(pk=pk) if accepted else Attempt.objects.get(pk=pk) for accepted, pk in cursor.fetchall()]


def at_station(cursor: CursorWrapper, station: str, section_id: str) -> tuple[dict[str, str], bool]:
    """The stored state of a station's other sections, and whether it has running lines or a form out."""
    cursor.execute(AT_STATION, [station, station, section_id, station, '%"papers"%'])
    found = dict(cursor.fetchall())
    return found, found.pop("", None) is not None


def append(cursor: CursorWrapper, section: Section, entry: Entry) -> None:
    """Stores an entry, and the section as it stands after it."""
    row = [_adapt(cursor, getattr(entry, name)) for name in ENTRY_COLUMNS]
    advance: list[Any] = [section.seq, section.head, section.stored_state, section.misheard, section.id]
    if cursor.db.vendor == "postgresql":
        cursor.execute(_ADVANCE_AND_INSERT, [*advance, *row])
        entry.pk = cursor.fetchone()[0]
    else:
        cursor.execute(INSERT_ENTRY, row)
        entry.pk = cursor.fetchone()[0]
        cursor.execute(ADVANCE_SECTION, advance)
    entry._state.adding, entry._state.db = False, cursor.db.alias


def check_still_open(cursor: CursorWrapper) -> None:
    """After a swallowed database error the commit would silently roll back, and a lost entry be acknowledged."""
    database, raw = cursor.db, cursor.db.connection
    alive = raw.in_transaction if database.vendor == "sqlite" else raw.info.transaction_status.name == "INTRANS"
    if database.needs_rollback or not alive:
        raise OperationalError("the transaction was lost before its commit")


def next_serial(station: str, book: str) -> int:
    """The next number in one of a station's books. The book stays locked until the caller's transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute(NEXT_SERIAL, [station, book])
        return int(cursor.fetchone()[0])


def _adapt(cursor: CursorWrapper, value: Any) -> Any:
    if isinstance(value, datetime):
        return cursor.db.ops.adapt_datetimefield_value(value)
    return value.hex if isinstance(value, UUID) else value

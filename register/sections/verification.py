"""Checks a section's log: its hash chain, the columns that repeat its bodies, and its replay.

It takes no lock and holds no transaction, so it can run beside the stations: it reads the section's row once, and
then only the entries that the row counts, which never change.
"""

import json
import multiprocessing
import os
from collections.abc import Collection, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from typing import Any

from django.db import DataError, OperationalError, connection
from django.db.models import OuterRef, QuerySet, Subquery

from interlock import Layout, State, apply
from interlock.rules.network import CLOSE
from register.journal.chain import Fault, Unlinked, Walk
from register.models import Entry, Section
from register.sections import entry_body

BATCH = 1000
WORTH_SHARING = 50_000  # entries
MOST_PROCESSES = 4  # each takes a database connection
SEARCH_COLUMNS = ("seq", "action", "station", "staff_id", "line", "train", "run", "repeats", "corrects", "late")
_EPOCH = datetime.fromtimestamp(0, UTC).replace(tzinfo=None)
_ID_AND_TIMES = {
    # As text, so that a value which is no time at all is this entry's fault and not the query's.
    "sqlite": "request_id, CAST(at AS TEXT), CAST(recorded_at AS TEXT)",
    "postgresql": "replace(request_id::text, '-', ''), (at AT TIME ZONE 'UTC')::text, "
    "(recorded_at AT TIME ZONE 'UTC')::text",
}


def sections() -> QuerySet[Section]:
    """Each with `last_stored`, read in the same statement as its row so that the two must agree."""
    last = Entry.objects.filter(section=OuterRef("pk")).order_by("-seq").values("seq")[:1]
    return Section.objects.annotate(last_stored=Subquery(last))


def without_section() -> list[str]:
    """Ids that entries belong to, whose section's row is gone."""
    found, ids = [], Entry.objects.order_by("section_id").values_list("section_id", flat=True)
    section_id = ids.first()
    while section_id is not None:  # hops along the index, one step for each section
        if not Section.objects.filter(pk=section_id).exists():
            found.append(section_id)
        section_id = ids.filter(section_id__gt=section_id).first()
    return found


def faults(section_ids: Collection[str] | None, processes: int | None = None) -> Iterator[str]:
    """A line for each of these sections that does not hold, or for each of all."""
    lengths = dict(Section.objects.values_list("id", "seq"))
    chosen = sorted(it for it in lengths if section_ids is None or it in section_ids)
    usual = min(os.cpu_count() or 1, MOST_PROCESSES) if sum(map(lengths.__getitem__, chosen)) > WORTH_SHARING else 1
    for section_id in without_section():
        if section_ids is None or section_id in section_ids:
            yield f"{section_id}: the section was removed, and its entries are left"
    yield from (f"{it}: {fault}" for it, fault in first_faults(chosen, processes or usual).items() if fault)


def first_faults(section_ids: list[str], processes: int) -> dict[str, str]:
    """Sections are independent, so several processes can replay them side by side."""
    processes = min(processes, len(section_ids))
    if processes < 2 or "fork" not in multiprocessing.get_all_start_methods():
        return {it: first_fault(it) for it in section_ids}
    connection.close()  # a forked process must open its own
    with ProcessPoolExecutor(processes, multiprocessing.get_context("fork")) as pool:
        return dict(zip(section_ids, pool.map(first_fault, section_ids), strict=True))


def first_fault(section_id: str) -> str:
    """What is wrong with the earliest entry that is wrong, or nothing if all holds."""
    section = sections().get(pk=section_id)
    try:
        if section.id != Section.id_of(*section.ends, section.track):
            raise Fault("the section's stations were altered, or its track was")
        _check_row(section, *_replay(section, section.last_stored or 0))  # type: ignore[attr-defined]
    except Fault as fault:
        return str(fault)
    return ""


def _replay(section: Section, last: int) -> tuple[int, str, State | None, bool]:
    walk, state, closed = Walk(), None, False
    named, layout = None, None
    for row in _rows(section.id, last):
        seq = walk.seq + 1
        try:
            walk.take(row[7], row[0], row[1])
            body = json.loads(row[0])
            step = entry_body.step_of(body, row[2])
            _check_columns(section.id, seq, row, body, (step.at, step.recorded_at))
            if layout is None or body["layout"] != named:  # an instrument can be replaced
                named, layout = body["layout"], Layout.of(*section.ends, *body["layout"])
            if closed:
                raise Fault(f"entry {seq} was added after the section was closed")
            state, closed = apply(layout, state or State.new(layout), step), step.action == CLOSE.action
        except Unlinked:
            raise Fault(_why_unlinked(seq, row[0])) from None
        except Fault:
            raise
        except Exception as error:  # a forged body can hold anything; its text might quote a PN, so it is left out
            raise Fault(f"entry {seq} cannot be replayed ({type(error).__name__})") from error
    return walk.seq, walk.head, state, closed


def _rows(section_id: str, last: int) -> Iterator[tuple[Any, ...]]:
    select = (
        f"SELECT body, hash, pn, salt, {_ID_AND_TIMES[connection.vendor]}, {', '.join(SEARCH_COLUMNS)} "
        "FROM register_entry WHERE section_id = %s AND seq > %s AND seq <= %s ORDER BY seq LIMIT %s"
    )
    after, size = -1, BATCH
    with connection.cursor() as cursor:
        while after < last:
            try:
                cursor.execute(select, [section_id, after, last, size])
                rows = cursor.fetchall()
            except (DataError, OperationalError) as error:
                if not connection.is_usable():
                    raise
                if size == 1:
                    raise Fault(f"entry {max(after, 0) + 1} cannot be read") from error
                size = 1  # to find the row at fault
                continue
            if not rows:
                return
            yield from rows
            after = rows[-1][7]


def _why_unlinked(seq: int, text: str) -> str:
    try:
        written_as = json.loads(text)["seq"]
    except (ValueError, KeyError, TypeError):
        written_as = seq
    if written_as != seq:
        return f"entry {seq} was moved or removed: entry {written_as} is in its place"
    # Nothing in a chain tells these two apart.
    other = f" (or entry {seq - 1} was, and was hashed again)" if seq > 1 else ""
    return f"entry {seq} was edited{other}: it does not match its hash"


def _check_columns(
    section_id: str, seq: int, row: tuple[Any, ...], body: dict[str, Any], times: tuple[float, float]
) -> None:
    if body["v"] > entry_body.FORMAT:
        raise Fault(f"entry {seq} is in format {body['v']}, which needs a later release")
    if body["section"] != section_id:
        raise Fault(f"entry {seq} belongs to section {body['section']}")
    columns = entry_body.columns_of(body)
    if tuple(columns.values()) != row[7:]:
        for name, stored in zip(SEARCH_COLUMNS, row[7:], strict=True):
            if stored != columns[name]:
                raise _edited(seq, name)
    if not is_sealed(body, row[2], row[3]):
        raise _edited(seq, "pn")
    if row[4] != body["id"].replace("-", ""):
        raise _edited(seq, "request_id")
    if _seconds(row[5]) != times[0]:
        raise _edited(seq, "at")
    if _seconds(row[6]) != times[1]:
        raise _edited(seq, "recorded_at")


def is_sealed(body: dict[str, Any], pn: str, salt: str) -> bool:
    """Whether this is the entry's Private Number, or it rightly has none."""
    if "pn_seal" not in body:
        return not pn and not salt
    return len(salt) == 32 and entry_body.seal(salt, pn) == body["pn_seal"]


def _edited(seq: int, column: str) -> Fault:
    return Fault(f"entry {seq} was edited: its `{column}` column differs from its body")


def _seconds(utc: str) -> float | None:
    try:
        # SQLite compares times as text, so another way of writing the same time would hide an entry from its day.
        return (datetime.fromisoformat(utc) - _EPOCH).total_seconds() if utc[10] == " " else None
    except (ValueError, TypeError, IndexError):
        return None


def _check_row(section: Section, seq: int, head: str, state: State | None, closed: bool) -> None:
    if seq < section.seq:
        raise Fault(f"entry {seq + 1} is missing")
    if seq > section.seq:
        raise Fault(f"entry {section.seq + 1} was added, or the section's count was put back to {section.seq}")
    if head != section.head:
        raise Fault(f"entry {seq} was edited and hashed again, or the section's head was altered")
    if closed != section.closed:
        raise Fault(f"the section was {'opened again' if closed else 'closed'} with no entry")
    try:
        layout, stored = section.layout, section.state
    except Exception as error:
        raise Fault(f"the section's instrument or stored state cannot be read ({type(error).__name__})") from error
    if stored != (state or State.new(layout)):
        raise Fault(f"the stored state differs from the replay of its {seq} entries")
    if tuple(line.name for line in stored.lines) != layout.instrument.lines:
        raise Fault("the section's instrument was changed to one with other lines")

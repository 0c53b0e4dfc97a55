"""Reads of a log that are made very often, such as by two consoles at each entry, and so are SQL."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from django.db import connection
from django.utils.dateparse import parse_datetime

from register.models import Entry, Section, Station, prepared

_WIDTH = len(Section._meta.fields)
_AT_STATION = f"""
    SELECT {prepared.columns(Section)}, first.name, second.name, (SELECT max(id) FROM register_clockstep),
        (SELECT head || station_class || running_lines FROM register_stationlog WHERE station = %s)
    FROM register_section
    JOIN register_station first ON first.code = up_from_id JOIN register_station second ON second.code = up_to_id
    WHERE (up_from_id = %s OR up_to_id = %s) AND NOT closed ORDER BY id
"""
_ENTRIES = f"SELECT {prepared.columns(Entry)} FROM register_entry WHERE section_id = %s"
_LAST_RUN = "(SELECT nullif(run, 0) FROM register_entry WHERE section_id = %s AND seq = %s)"
_DEPARTURES = """
    SELECT train, at FROM register_entry
    WHERE section_id = %s AND seq BETWEEN %s AND %s AND at >= %s AND station = %s AND action = 'train_entering'
    ORDER BY seq
"""
_RECORDED = """
    SELECT 1 FROM register_entry WHERE section_id = %s AND at BETWEEN %s AND %s AND station = %s AND action = %s LIMIT 1
"""


class StationRows(NamedTuple):
    sections: list[Section]  # those in use, with their stations
    clock_step: int | None  # the latest
    log: str | None  # it changes whenever the station's own log or its running lines do


def at_station(code: str) -> StationRows:
    found = prepared.rows(_AT_STATION, [code] * 3)
    sections = prepared.instances(Section, (row[:_WIDTH] for row in found))
    for section, row in zip(sections, found, strict=True):
        section.up_from, section.up_to = prepared.instances(Station, zip(section.ends, row[_WIDTH:], strict=False))
    return StationRows(sections, *found[0][-2:]) if found else StationRows([], None, None)


def latest_entries(section: Section, first: int, seqs: Collection[int], runs: Collection[int]) -> list[Entry]:
    """The entries from `first` on, those named, and the whole of these movements and of the last entry's."""
    # Each part names the section, so that each can use its index.
    parts: list[tuple[str, list[object]]] = [("seq >= %s", [first]), (f"run = {_LAST_RUN}", [section.id, section.seq])]
    for column, wanted in (("seq", seqs), ("run", runs)):
        parts += [(f"{column} = %s", [seq]) for seq in wanted if 0 < seq < first]
    entries = _entries_in([(section.id, condition, values) for condition, values in parts])
    return sorted((it for it in entries if it.seq <= section.seq), key=lambda it: it.seq)


def entries_by(column: Literal["seq", "run", "corrects"], wanted: Iterable[tuple[str, int]]) -> list[Entry]:
    """Each of `wanted` is a section and a value of that column. `> 0` lets a partial index serve it."""
    values = defaultdict(list)
    for section_id, value in wanted:
        values[section_id].append(value)
    return _entries_in(
        [(name, f"{column} > 0 AND {column} IN ({', '.join(['%s'] * len(its))})", its) for name, its in values.items()]
    )


def _entries_in(parts: Sequence[tuple[str, str, Sequence[object]]]) -> list[Entry]:
    """Each part is a section, a condition and its values. An entry that two of them find is given once."""
    found: dict[int, tuple[object, ...]] = {}
    for batch in (parts[start : start + 100] for start in range(0, len(parts), 100)):  # SQLite joins at most 500
        sql = " UNION ALL ".join(f"{_ENTRIES} AND {condition}" for _name, condition, _values in batch)
        rows = prepared.rows(sql, [it for name, _condition, values in batch for it in (name, *values)])
        found |= {row[0]: row for row in rows}
    return prepared.instances(Entry, found.values())


def corrections(section: Section, first: int, last: int) -> list[Entry]:
    """Those that correct an entry in this range. `> 0` lets the partial index serve it."""
    return prepared.where(
        Entry, "section_id = %s AND corrects > 0 AND corrects BETWEEN %s AND %s", [section.id, first, last]
    )


def repeated(section: Section, first: int, last: int) -> set[int]:
    """The entries in this range whose Private Numbers have been repeated."""
    sql = "SELECT repeats FROM register_entry WHERE section_id = %s AND repeats > 0 AND repeats BETWEEN %s AND %s"
    return {seq for (seq,) in prepared.rows(sql, [section.id, first, last])}


def departures(section: Section, station: str, first: int, since: datetime) -> dict[str, float]:
    """When each train last entered the section from a station, in the entries from `first` and `since` on."""
    earliest = connection.ops.adapt_datetimefield_value(since)
    found = prepared.rows(_DEPARTURES, [section.id, first, section.seq, earliest, station])
    return {train: _time(at).timestamp() for train, at in found}


def has_recorded(section: Section, station: str, action: str, start: datetime, end: datetime) -> bool:
    span = map(connection.ops.adapt_datetimefield_value, (start, end))
    return bool(prepared.rows(_RECORDED, [section.id, *span, station, action]))


def _time(stored: datetime | str) -> datetime:
    """SQLite keeps a time in UTC with no zone."""
    time = parse_datetime(stored) if isinstance(stored, str) else stored
    assert time is not None
    return time if time.tzinfo else time.replace(tzinfo=UTC)

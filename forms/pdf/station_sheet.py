"""A day of a station's own log in print, and its blocked lines at the foot of a section's register (SR 5.19.2)."""

from collections.abc import Iterator, Sequence
from datetime import date

from forms.particulars import when
from forms.pdf import report, seal
from forms.pdf.pages import Row, across
from forms.pdf.report import SIZE, STAMP, Column, Table, Value
from forms.pdf.text import BLACK, RED, Text
from register.models import Station
from register.stations import diary, presentation
from register.stations.log import name_of

_FORWARD = (Column("Running line", 1, "रनिंग लाइन"), Column("Since", 2, "कब से"), Column("Blocked by", 9, "अवरोध"))
_ENTRIES = (
    Column("Entry", 0.6, "प्रविष्टि"),
    Column("Time", 0.7, "समय"),
    Column("Running line", 0.9, "रनिंग लाइन"),
    Column("Train", 1.1, "गाड़ी", whole=True),
    Column("What was recorded", 7, "विवरण"),
    Column("Station Master", 1.7, "स्टेशन मास्टर"),
)
_SIGNED_BY = ("स्टेशन मास्टर / Station Master", "निरीक्षक / Inspector", STAMP)


def draw(station: Station, day: date) -> bytes:
    standing = presentation.rows_of(diary.brought_forward(station.code, day))
    forward = ((it.place, when(it.at), _words(it)) for it in standing)
    rows = presentation.rows_of(presentation.entries_on(station.code, day))
    tables = [
        Table("Blocked lines brought forward", _FORWARD, forward),
        Table("Entries", _ENTRIES, map(_line, rows), "Nil: no entry was made on this day."),
    ]
    return report.draw(
        "Station register",
        "स्टेशन रजिस्टर",
        f"{station}, {day:%d-%m-%Y}",
        tables,
        foot="A time marked * is in red ink, and L is a late entry.",
        signed_by=_SIGNED_BY,
        closing=[seal.of_log(name_of(station.code), rows[-1].seq)] if rows else [],
    )


def obstructions(code: str, day: date) -> Iterator[Row]:
    """Each line that stood blocked on that day, with the times that it was blocked and cleared."""
    entries = [*diary.brought_forward(code, day), *diary.obstructions_on(code, day)]
    for row in presentation.rows_of(entries):
        time = _time(row) if row.day == day else f"Since {when(row.at)}"
        yield across(
            Text(f"{time}  Running line {row.place}. {_words(row).words} ({row.by})", 8, colour=RED), ruled=0.4
        )


def _time(row: presentation.Row) -> str:
    return row.time + "*" * row.red + "L" * bool(row.late_reason)


def _words(row: presentation.Row) -> Text:
    forms = (f"{it['type']} No. {it['serial']}" for it in row.forms)
    corrected = (f"{it.label}: {it.text} (corrected from “{'”, “'.join(it.struck)}”)" for it in row.corrected)
    parts = (row.label, *forms, row.details, *corrected, row.late_reason and f"Late entry: {row.late_reason}")
    return Text(". ".join(filter(None, parts)), SIZE, colour=RED if row.red else BLACK)


def _line(row: presentation.Row) -> Sequence[Value]:
    return row.seq, Text(_time(row), SIZE, colour=RED if row.red else BLACK), row.place, row.train, _words(row), row.by

"""Finds the table in a file: its line of column names, and the rows under it."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice, pairwise
from typing import IO, NamedTuple

from django.utils.translation import gettext as _

from register.importing import delimited, headings
from register.importing.choices import LEAVE_OUT, Choices, numbers
from register.importing.grid import MOST_COLUMNS, MOST_ROWS, BadFile, Grid, Hidden, Struck
from register.importing.layout import Column, Layout, says_nothing
from register.importing.layout import Row as Row
from register.limits import LARGEST_FILE

_HEADING_ROWS = 30  # a title and notes may stand above the column names
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_TOTAL = re.compile(r"((grand|sub|g)\W*)?total\b|कुल( |$)|योग( |$)", re.I)
_FIGURE = re.compile(r"[\d.,:= ]++[a-z. ]*", re.I)
# Only the units that the columns are read in. A row that says metres must still be refused.
_UNIT = re.compile(r"\(?(in )?(kms?|mins?|minutes)\.?\)?", re.I)
_DITTO = re.compile(r"""-+ ?(do|"|,,) ?-+|do\.|ditto|["”“〃]|,,|\'\'""", re.I)  # DO alone is Dausa


class _Table(NamedTuple):
    lacking: list[str]
    known: int  # how many columns its headings name
    headings: list[str]
    body: Grid


def read(
    file: IO[bytes], columns: Mapping[str, Column], notes: list[str], choices: Choices | None = None, division: str = ""
) -> list[Row]:
    """Raises `BadFile`. Adds to `notes` whatever it assumed or passed over. `division` is for a file with none."""
    choices = choices or Choices(notes=notes)
    layout = columns if isinstance(columns, Layout) else Layout(columns)
    matcher = headings.Headings(layout)
    table = _best([_table(grid, matcher) for grid in _grids(file.read(LARGEST_FILE + 1), notes)], layout)
    places = matcher.places(table.headings, choices) if table.known else {}
    lacking, common = layout.lacking(places), {}
    if lacking == ["division"]:
        question = _("The file names no division. What is its code?")
        if division := division or choices.ask("division", question, {}):
            lacking, common = [], {"division": division}
    if lacking:
        message = _("The file lacks these columns: %(missing)s. Its first row must name: %(needed)s.")
        raise BadFile(message % {"missing": ", ".join(lacking), "needed": ", ".join(layout.lacking(()))})
    rows = [row._replace(cells={**row.cells, **common}) for row in _rows(table, places, choices)]
    if not rows:
        raise BadFile(_("The file has no rows under its column names."))
    return layout.arrange(rows, choices)


def _grids(content: bytes, notes: list[str]) -> Iterator[Grid]:
    if len(content) > LARGEST_FILE:
        raise BadFile(_("The file is larger than %(size)s MB. Split it.") % {"size": LARGEST_FILE >> 20})
    if not content.strip():
        raise BadFile(_("The file is empty."))
    if content.startswith(_OLD_EXCEL):
        raise BadFile(_("This is an old .xls workbook, or has a password. Save it as .xlsx or CSV, with no password."))
    if not content.startswith(b"PK\x03\x04"):
        return delimited.grids(content, notes)
    from register.importing import workbook  # openpyxl is slow to import

    return workbook.grids(content)


def _table(grid: Grid, matcher: headings.Headings) -> _Table:
    """Under the row that is most like the column names."""
    top = list(islice(grid, _HEADING_ROWS + 1))
    best = _Table(matcher.layout.lacking(()), 0, [], iter(()))
    for after, (cells, below) in enumerate(pairwise([*(row[:MOST_COLUMNS] for _number, row in top), []]), 1):
        two_rows = headings.are_subheadings(below)
        names = headings.joined(cells, below) if two_rows else cells
        found = matcher.candidates(names)
        table = _Table(matcher.layout.lacking(found), len(found), names, chain(top[after + two_rows :], grid))
        if table.known > 1 and _likeness(table) > _likeness(best):
            best = table
        if not best.lacking:
            break
    return best


def _likeness(table: _Table) -> tuple[int, int]:
    return -len(table.lacking), table.known


def _best(tables: list[_Table], layout: Layout) -> _Table:
    best = max(tables, key=_likeness, default=_Table(layout.lacking(()), 0, [], iter(())))
    filled = []
    for table in tables:
        if table.known and table.lacking == best.lacking:
            first = next((row for row in table.body if "".join(row[1]).strip()), None)
            filled += [table._replace(body=chain([first], table.body))] if first else []
    if len(filled) > 1 and best.lacking in ([], ["division"]):
        raise BadFile(_("More than one sheet has these columns. Keep one, or hide the others."))
    return filled[0] if filled else best


def _rows(table: _Table, places: dict[str, int], choices: Choices) -> Iterator[Row]:
    width = max(place for place, heading in enumerate(table.headings, 1) if heading.strip())
    above: dict[str, str] = {}
    seen: set[tuple[str, ...]] = set()
    in_earlier_file: set[tuple[str, ...]] = set()
    passed_over, set_aside, after_total = [], [], False
    for count, (number, cells) in enumerate((row for row in table.body if "".join(row[1]).strip()), 1):
        if count > MOST_ROWS:
            raise BadFile(_("The file has more than %(count)s rows. Split it.") % {"count": MOST_ROWS})
        found = {name: cells[place] if place < len(cells) else "" for name, place in places.items()}
        if all(headings.key(it) == headings.key(table.headings[places[name]]) for name, it in found.items()):
            in_earlier_file = set(seen)  # the column names again, where two files were joined
            continue
        total = _is_total(cells)
        if total or _is_remark(cells, found, after_total) or tuple(found.values()) in in_earlier_file:
            passed_over.append(number)
            after_total |= total
            continue
        struck = any(isinstance(cell, Struck) for cell in found.values())
        above = {name: above.get(name, it) if _DITTO.fullmatch(it.strip()) else it for name, it in found.items()}
        if (struck or isinstance(cells, Hidden)) and not _is_wanted(number, struck, choices):
            set_aside.append(number)
            continue
        seen.add(tuple(found.values()))
        yield Row(number, above, "".join(cells[width:]).strip())
    if passed_over:
        note = _("These rows are totals, remarks or repeats, and were passed over: %(rows)s.")
        choices.note(note % {"rows": numbers(passed_over)})
    if set_aside:
        note = _("These rows are hidden or struck through, and were left out: %(rows)s.")
        choices.note(note % {"rows": numbers(set_aside)})


def _filled(cells: list[str]) -> list[str]:
    return [text for cell in cells if not says_nothing(text := cell.strip())]


def _is_total(cells: list[str]) -> bool:
    words = [cell for cell in _filled(cells) if not _FIGURE.fullmatch(cell)]
    if len(words) == 2:  # the other may be its division
        return any(_TOTAL.fullmatch(it.strip(" :.-=")) for it in words)
    return len(words) == 1 and bool(_TOTAL.match(words[0]) or words[0].lower().endswith(" total"))


def _is_remark(cells: list[str], found: dict[str, str], after_total: bool) -> bool:
    """A serial number alone, the columns' numbers or units, words across the table, or a signature under it."""
    filled = _filled(cells)
    if not _filled(list(found.values())) or (not cells[0].strip() and all(map(_UNIT.fullmatch, filled))):
        return True
    if len(filled) > 2 and [it.strip("()") for it in filled] == [str(it + 1) for it in range(len(filled))]:
        return True
    return len(filled) == 1 and (after_total or " " in cells[0].strip())


def _is_wanted(number: int, struck: bool, choices: Choices) -> bool:
    options = {LEAVE_OUT: _("Leave out"), "import": _("Import")}
    if struck:
        key, text = "rows:struck", _("What is to be done with the rows that are struck through?")
    else:
        key, text = "rows:hidden", _("What is to be done with the hidden rows?")
    return choices.ask(key, text, options, row=number, default=LEAVE_OUT) == "import"

"""Finds the table in a file: its line of column names, and the rows under it."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import IO, NamedTuple

from django.utils.translation import gettext as _

from register import parsers
from register.importing import delimited
from register.importing.columns import Column
from register.importing.grid import MOST_ROWS, BadFile, Grid
from register.limits import LARGEST_FILE

_HEADING_ROWS = 30  # a title and notes may stand above the column names
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    number: int
    cells: Mapping[str, str]  # by column; one that the file lacks is absent
    stray: str = ""  # a value beyond the last named column


def read(file: IO[bytes], columns: Mapping[str, Column], notes: list[str]) -> list[Row]:
    """Raises `BadFile`. Adds to `notes` whatever it assumed or passed over."""
    needed = [name for name, column in columns.items() if column.in_every_file]
    tables, missing = [], needed
    for grid in _grids(file.read(LARGEST_FILE + 1), notes):
        for _number, cells in islice(grid, _HEADING_ROWS):
            lacking = [name for name in needed if _key(name) not in map(_key, cells)]
            missing = min(missing, lacking, key=len)
            if not lacking:
                tables.append(list(_rows(grid, cells, _places(cells, columns, notes))))
                break
    if not tables:
        message = _("The file lacks these columns: %(missing)s. Its first row must name: %(needed)s.")
        raise BadFile(message % {"missing": ", ".join(missing), "needed": ", ".join(needed)})
    tables = [rows for rows in tables if rows]
    if not tables:
        raise BadFile(_("The file has no rows under its column names."))
    if len(tables) > 1:
        raise BadFile(_("More than one sheet has these columns. Keep one, or hide the others."))
    return tables[0]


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


def _key(heading: str) -> str:
    """`Staff ID`, `staff_id` and `StaffId` are one column."""
    return re.sub(r"[\W_]", "", parsers.plain(heading).lower())


def _places(headings: list[str], columns: Mapping[str, Column], notes: list[str]) -> dict[str, int]:
    names = {_key(name): name for name in columns}
    places: dict[str, int] = {}
    for place, heading in enumerate(headings):
        name = names.get(_key(heading))
        if name in places:
            raise BadFile(_("The column %(name)s appears twice. Keep one.") % {"name": name})
        if name:
            places[name] = place
        elif heading.strip():
            notes.append(_("The column “%(name)s” is not known, and was passed over.") % {"name": heading.strip()[:40]})
    return places


def _rows(grid: Grid, headings: list[str], places: dict[str, int]) -> Iterator[Row]:
    width = max(place for place, heading in enumerate(headings, 1) if heading.strip())
    count = 0
    for number, cells in grid:
        if not "".join(cells).strip():
            continue
        found = {name: cells[place] if place < len(cells) else "" for name, place in places.items()}
        if all(_key(cell) == _key(name) for name, cell in found.items()):
            continue  # the column names again, where two files were joined
        count += 1
        if count > MOST_ROWS:
            raise BadFile(_("The file has more than %(count)s rows. Split it.") % {"count": MOST_ROWS})
        yield Row(number, found, "".join(cells[width:]).strip())

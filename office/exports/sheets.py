"""Writes rows as CSV or XLSX, one at a time, so that a spreadsheet shows text as the text that it is."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import date, datetime
from itertools import chain, count, islice
from typing import IO, Any, NamedTuple

from register import csv_sheets
from register.csv_sheets import FORMULA, Rows, local, printable
from register.csv_sheets import Value as Value

_XML_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL = 32_767
ROWS_ON_A_SHEET = 1_000_000  # Excel opens 1,048,576
_DATE, _DATE_AND_TIME = "dd-mm-yyyy", "dd-mm-yyyy hh:mm:ss"


class Head(NamedTuple):
    text: str
    width: int = 20  # in characters


def _heads(columns: Sequence[str | Head]) -> list[Head]:
    return [Head(it) if isinstance(it, str) else it for it in columns]


def write_csv(file: IO[bytes], title: str, columns: Sequence[str | Head], rows: Rows) -> None:
    csv_sheets.write_csv(file, title, [it.text for it in _heads(columns)], rows)


def write_xlsx(file: IO[bytes], title: str, columns: Sequence[str | Head], rows: Rows) -> None:
    """What one sheet cannot hold goes on to another."""
    from openpyxl import Workbook  # slow to import

    book, rest = Workbook(write_only=True), iter(rows)
    with ExitStack() as spools:
        ahead: list[Sequence[Value]] = []
        for number in count(1):
            sheet = book.create_sheet(title[:27] + (f" {number}" if number > 1 else ""))
            _fill(sheet, spools, _heads(columns), islice(chain(ahead, rest), ROWS_ON_A_SHEET))
            if not (ahead := list(islice(rest, 1))):
                break
        book.save(file)


def _fill(sheet: Any, spools: ExitStack, heads: list[Head], rows: Rows) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    from office.exports.sheet_spool import spooled

    def cell(value: Value) -> Any:
        if isinstance(value, date):
            moment: Any = local(value) if isinstance(value, datetime) else value
            made = WriteOnlyCell(sheet, moment)
            made.number_format = _DATE_AND_TIME if isinstance(value, datetime) else _DATE
            return made
        if not isinstance(value, str):
            return value
        text = _XML_ESCAPE.sub("_x005F_", printable(value))[:_LONGEST_CELL]
        if not (FORMULA.match(text) or text.startswith("#")):
            return text or None
        made = WriteOnlyCell(sheet, text)
        made.data_type, made.quotePrefix = "s", True  # it stays text even when somebody edits the cell
        return made

    def heading(text: str) -> Any:
        made = WriteOnlyCell(sheet, text)
        made.font, made.fill = Font(name="Calibri", bold=True), PatternFill("solid", fgColor="ECECEC")
        made.alignment = Alignment(vertical="top", wrap_text=True)
        return made

    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    for place, head in enumerate(heads, 1):
        sheet.column_dimensions[get_column_letter(place)].width = head.width
    spools.enter_context(spooled(sheet))
    sheet.append([heading(it.text) for it in heads])
    last = 1
    for row in rows:
        sheet.append([cell(value) for value in row])
        last += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(heads))}{last}"


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}

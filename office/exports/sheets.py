"""Writes rows as CSV or XLSX, one at a time, so that a spreadsheet shows text as the text that it is."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from datetime import date, datetime
from itertools import chain, count, islice
from typing import IO, Any, NamedTuple

from register import clock

Value = str | int | date | datetime | None
Rows = Iterable[Sequence[Value]]

# Control characters break an XLSX file, and direction overrides make text read as something else.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"[\s\u200b-\u200f\ufeff]*[=+\-@＝＋－＠]|[\t\n']")
_NUMBER_OR_DATE = re.compile(r"\s*[.(]?\d[\d\s.,:/%+eE)-]*")
_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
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
    # The byte order mark is what makes Excel read Devanagari.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")  # type: ignore[type-var,unused-ignore]
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(it.text for it in _heads(columns))
    writer.writerows([_for_csv(value) for value in row] for row in rows)
    text.detach()


def _for_csv(value: Value) -> Value:
    """CSV has no types, so an apostrophe goes before any text that a spreadsheet would run or convert."""
    if isinstance(value, datetime):
        return _local(value).isoformat(" ")
    if not isinstance(value, str):
        return value
    text = _printable(value)
    converted = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if converted or _FORMULA.match(text) else text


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
            moment: Any = _local(value) if isinstance(value, datetime) else value
            made = WriteOnlyCell(sheet, moment)
            made.number_format = _DATE_AND_TIME if isinstance(value, datetime) else _DATE
            return made
        if not isinstance(value, str):
            return value
        text = _XML_ESCAPE.sub("_x005F_", _printable(value))[:_LONGEST_CELL]
        if not (_FORMULA.match(text) or text.startswith("#")):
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


def _printable(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def _local(moment: datetime) -> datetime:
    return moment.astimezone(clock.IST).replace(tzinfo=None, microsecond=0)


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}

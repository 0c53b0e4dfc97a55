"""Writes rows as CSV or XLSX, one at a time, so that a spreadsheet shows text as the text that it is."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import IO, Any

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


def write_csv(file: IO[bytes], title: str, columns: Sequence[str], rows: Rows) -> None:
    # The byte order mark is what makes Excel read Devanagari.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")  # type: ignore[type-var,unused-ignore]
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(columns)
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


def write_xlsx(file: IO[bytes], title: str, columns: Sequence[str], rows: Rows) -> None:
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    from office.exports.sheet_spool import spooled

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for place in range(1, len(columns) + 1):
        sheet.column_dimensions[get_column_letter(place)].width = 20

    def cell(value: Value) -> Any:
        if not isinstance(value, str):
            return _local(value) if isinstance(value, datetime) else value
        text = _XML_ESCAPE.sub("_x005F_", _printable(value))[:_LONGEST_CELL]
        if not (_FORMULA.match(text) or text.startswith("#")):
            return text or None
        made = WriteOnlyCell(sheet, text)
        made.data_type, made.quotePrefix = "s", True  # it stays text even when somebody edits the cell
        return made

    heads = [WriteOnlyCell(sheet, name) for name in columns]
    for head in heads:
        head.font = Font(name="Calibri", bold=True)
    with spooled(sheet):
        sheet.append(heads)
        for row in rows:
            sheet.append([cell(value) for value in row])
        book.save(file)


def _printable(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def _local(moment: datetime) -> datetime:
    return moment.astimezone(clock.IST).replace(tzinfo=None, microsecond=0)


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}

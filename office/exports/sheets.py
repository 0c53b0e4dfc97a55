"""Writes rows as CSV or XLSX, one at a time, so that a spreadsheet shows text as the text that it is."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import IO, Any

from register.csv_sheets import FORMULA, Rows, local, printable
from register.csv_sheets import Value as Value
from register.csv_sheets import write_csv as write_csv

_XML_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL = 32_767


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
            return local(value) if isinstance(value, datetime) else value
        text = _XML_ESCAPE.sub("_x005F_", printable(value))[:_LONGEST_CELL]
        if not (FORMULA.match(text) or text.startswith("#")):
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


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}

"""An empty file of each kind, for an office to fill in."""

from collections.abc import Iterable
from typing import IO


def write_csv(file: IO[bytes], columns: Iterable[str]) -> None:
    file.write(f"{','.join(columns)}\r\n".encode("utf-8-sig"))


def write_xlsx(file: IO[bytes], columns: Iterable[str]) -> None:
    """Its columns are formatted as Text, so that Excel keeps leading zeros and makes no dates."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.append(list(columns))
    sheet.freeze_panes = "A2"
    for place, cell in enumerate(sheet[1], 1):
        cell.font = Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(place)]
        column.width, column.number_format = 20, "@"
    book.save(file)


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}

"""Reads an .xlsx workbook's cells as the person who typed them sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import product
from typing import Any

from django.utils.translation import gettext as _
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import range_boundaries

from register.importing.grid import MOST_COLUMNS, MOST_ROWS, BadFile, Grid, Hidden, Spoilt, Struck

LARGEST_UNPACKED = 40 * 1024 * 1024
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_FORMULA = re.compile(rb'<c r="([A-Z]+[0-9]+)"[^>]*><f')
_ROW = re.compile(rb"<(?:\w+:)?row\s([^>]*)>")
_NUMBER = re.compile(rb"""\br=["']([0-9]+)""")
_UNSEEN = re.compile(rb"""\bhidden=["'](1|true)|\bht=["']0(\.0*)?["']""")
_INLINE_TEXT = re.compile(rb'<c r="([A-Z]+[0-9]+)"[^>]*><is>(.*?)</is>', re.S)
_STRIKE = re.compile(rb'<strike( val="(1|true)")? ?/>')


def grids(content: bytes) -> Iterator[Grid]:
    """One for each sheet that is not hidden."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise BadFile(_("The workbook is too large. Copy the one table into a new workbook."))
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, rich_text=True)
            sheets = [_rows(sheet, archive) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except BadFile:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the zip, XML or workbook code
        raise BadFile(_("The file is not a readable .xlsx workbook. Save it again as .xlsx or CSV.")) from error
    return (iter(rows.items()) for rows in sheets)


def _rows(sheet: Any, archive: zipfile.ZipFile) -> dict[int, list[str]]:
    # openpyxl's streaming reader, which keeps memory bounded, tells of no merges, formulas or hidden rows.
    source = archive.read(sheet._worksheet_path)
    formulas = {name.decode() for name in _FORMULA.findall(source)}
    struck = {name.decode() for name, text in _INLINE_TEXT.findall(source) if _STRIKE.search(text)}
    hidden = set(_hidden_rows(source))
    sheet.reset_dimensions()  # some programs state them wrongly
    rows: dict[int, list[str]] = {}
    for number, cells in enumerate(sheet.iter_rows(), 1):
        texts = [_text(cell, formulas) for cell in cells[:MOST_COLUMNS]]
        if any(texts):
            texts = [Struck(it) if _is_struck(it, cell, struck) else it for it, cell in zip(texts, cells, strict=False)]
            rows[number] = Hidden(texts) if number in hidden else texts
        if len(rows) > 2 * MOST_ROWS:
            break  # the table's reader will refuse it
    for span in _MERGE.findall(source)[:MOST_ROWS]:
        _fill_down(rows, span.decode())
    return rows


def _hidden_rows(source: bytes) -> Iterator[int]:
    number = 0
    for row in _ROW.finditer(source):
        stated = _NUMBER.search(row[1])
        number = int(stated[1]) if stated else number + 1
        if _UNSEEN.search(row[1]):
            yield number


def _is_struck(text: str, cell: Any, struck: set[str]) -> bool:
    if not text.strip() or isinstance(text, Spoilt):
        return False
    runs = cell.value if isinstance(cell.value, CellRichText) else []
    in_part = any(isinstance(run, TextBlock) and run.font.strike and run.text.strip() for run in runs)
    return bool(in_part or cell.font.strike or cell.coordinate in struck)


def _fill_down(rows: dict[int, list[str]], span: str) -> None:
    """A cell merged down a column holds for every row that it spans."""
    left, top, _right, bottom = (it or 1 for it in range_boundaries(span))
    for number, value in product(range(top + 1, min(bottom, top + MOST_ROWS) + 1), rows.get(top, [])[left - 1 : left]):
        if cells := rows.get(number):
            cells += [""] * (left - len(cells))
            cells[left - 1] = value


def _text(cell: Any, formulas: set[str]) -> str:
    value = cell.value
    if value is None:
        if cell.data_type == "n" and getattr(cell, "coordinate", "") in formulas:
            return Spoilt(_("is a formula with no saved result; open the workbook in Excel and save it again"))
        return ""
    if isinstance(value, date | time | timedelta):
        return Spoilt(_("has become a date or time; format the column as Text and type it again"))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if value != int(value):
        return f"{value:.10g}"
    # A format such as 00000 shows leading zeros that the stored number lacks.
    return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)

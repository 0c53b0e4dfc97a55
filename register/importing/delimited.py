"""Reads CSV in the encodings, and with the separators, that Excel and text editors save."""

import codecs
import csv
import io
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from register.importing.grid import BadFile, Grid

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, which begins it
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SEPARATORS = ",;\t|"


def grids(content: bytes, notes: list[str]) -> Iterator[Grid]:
    """The file as each separator would split it. The right one is that which yields the column names."""
    text = _decode(content, notes).replace("\ufeff", "").rstrip("\x1a\x00")
    return (_rows(text, separator) for separator in _SEPARATORS)


def _decode(content: bytes, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if not marked and b"\0" in content[:2]:
        marked = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
    text = content.decode("cp1252", "replace")
    # Plain "CSV" from Excel on an English Windows. A run of such bytes is another script, or damaged UTF-8.
    if marked or re.search("\ufffd|[^\x00-\x7f\xa0]{3}|[ÂÃ][^\x00-\x7f]", text):
        raise BadFile(_("Row %(row)s is not readable text. Save the file as “CSV UTF-8” or as .xlsx.") % {"row": row})
    note = _("The file is not UTF-8, so it was read as Windows-1252. Check row %(row)s, read as: %(text)s")
    notes.append(note % {"row": row, "text": text.split("\n")[row - 1].strip()[:200]})
    return text


def _rows(text: str, separator: str) -> Grid:
    number = 0
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for number, cells in enumerate(reader, 1):
            if any(cell.count(separator) > 2 and "\n" in cell.replace("\r", "\n") for cell in cells):
                number -= 1
                raise csv.Error  # an unclosed quotation mark has swallowed the rows after it
            yield number, cells
    except csv.Error:
        message = _("Row %(row)s has a quotation mark that is not closed, or a cell that is far too long.")
        raise BadFile(message % {"row": number + 1}) from None

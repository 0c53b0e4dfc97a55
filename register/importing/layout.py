"""How a kind of file is described: its columns, and the other ways in which offices lay out the same facts."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from register.importing.choices import Choices
from register.importing.grid import Spoilt

_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*)""")  # two ways to make Excel keep leading zeros
_EXCEL_ERROR = re.compile(r"#(N/A|NAME\?|REF!|VALUE!|DIV/0!|NUM!|NULL!|#+)")
_NOTHING = re.compile(r"[-_.‐-―− ]*|n/a\.?|n\. ?a\.?|not (applicable|available)|लागू नहीं|शून्य|निरंक", re.I)
_NOTHING_OR_A_CODE = re.compile(r"[-( ]*(na|nill?|none|null)[-.) ]*", re.I)  # NIL is Nilambur Road


def says_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text) or _NOTHING_OR_A_CODE.fullmatch(text))


def tidy(cell: str) -> str:
    text = " ".join(cell.strip("\u200b\u200e\u200f").split())
    wrapped = _KEPT_AS_TEXT.fullmatch(text)
    return wrapped[1] or wrapped[2] or "" if wrapped else text


class Column(NamedTuple):
    reader: Callable[[str], Any]
    in_every_file: bool = True
    blank: Any = ...  # what an empty cell means; by default it is an error
    headings: str = ""  # what else offices call it, with commas between
    holds_codes: bool = False  # so NA and NIL go to the reader, as they do wherever a cell may not be empty

    def read(self, cell: str) -> Any:
        if isinstance(cell, Spoilt):
            raise ValueError(cell)
        text = tidy(cell)
        if _EXCEL_ERROR.fullmatch(text):
            raise ValueError(_("is a spreadsheet error, not a value"))
        if not (_NOTHING.fullmatch(text) if self.holds_codes or self.blank is ... else says_nothing(text)):
            return self.reader(text)
        if self.blank is ...:
            raise ValueError(_("is missing"))
        return self.blank


class Row(NamedTuple):
    number: int
    cells: Mapping[str, str]  # by column; one that the file lacks is absent
    stray: str = ""  # a value beyond the last named column
    fault: tuple[str, str] | None = None  # a column, and why the row cannot be read


class Layout(dict[str, Column]):
    """Columns by name. A subclass can make them from other columns, which only an office's own file has."""

    others: Mapping[str, str] = {}  # their names, which are not headings, and their headings

    def lacking(self, found: Collection[str]) -> list[str]:
        return [name for name, column in self.items() if column.in_every_file and name not in found]

    def arrange(self, rows: list[Row], choices: Choices) -> list[Row]:
        """The rows with cells of its own columns alone."""
        return rows

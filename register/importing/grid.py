"""What the file readers give: rows of text cells, numbered as a spreadsheet numbers them."""

from collections.abc import Iterator

MOST_ROWS = 10_000
MOST_COLUMNS = 100

Grid = Iterator[tuple[int, list[str]]]


class BadFile(Exception):
    """The file as a whole cannot be used. The message says why, and what to do."""


class Spoilt(str):
    """A cell whose value the spreadsheet has lost. Its text says how, and is an error only if the cell is read."""


class Struck(str):
    """A cell with a line through some or all of its text."""


class Hidden(list[str]):
    """The cells of a row that the spreadsheet does not show."""

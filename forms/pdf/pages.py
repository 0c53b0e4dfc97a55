"""Rows of ruled cells, flowing over numbered pages. Every document is made of these.

A row is drawn as soon as it is added, so time grows with the rows and no more than one is held. A row that is taller
than a page goes on over the next.
"""

from collections.abc import Callable, Iterable, Sequence
from io import BytesIO
from typing import Any, NamedTuple

from django.conf import settings
from reportlab import rl_config
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from forms.pdf import fonts, text
from forms.pdf.text import BLACK, GREY, Text

rl_config.useA85 = 0  # ASCII85 encoding makes a file a quarter larger, and takes a sixth of the time

MARGIN = 12 * mm
PADDING = 2.5
FOOT_SIZE = 7
DEMO = "DEMO: made-up traffic, not a railway record"
LEFT, CENTRE, RIGHT = 0, 0.5, 1


class Cell(NamedTuple):
    texts: Sequence[Text] = ()
    share: float = 1  # of the row's width
    align: float = LEFT
    fill: str = ""
    picture: Callable[[Canvas, float, float], None] | None = None  # drawn from the cell's top right corner


class Row(NamedTuple):
    cells: Sequence[Cell]
    height: float = 0  # at least
    ruled: float = 0.4  # the weight of its borders
    above: str = ""  # the colour of a heavy line ruled across
    below: str = ""
    keep: float = 0  # the space that it needs under it on the same page


def across(*texts: Text, align: float = LEFT, fill: str = "", ruled: float = 0, keep: float = 0) -> Row:
    return Row([Cell(texts, align=align, fill=fill)], ruled=ruled, keep=keep)


def gap(height: float) -> Row:
    return Row([Cell()], height, ruled=0)


class Pages:
    def __init__(self, title: str, foot: str, *, wide: bool = False, colour: str = BLACK) -> None:
        self._file = BytesIO()
        self.size = landscape(A4) if wide else A4
        font: Any = fonts.name(False)  # ReportLab's stubs take it for a number
        self.canvas = Canvas(self._file, self.size, pageCompression=1, initialFontName=font, lang="en-IN")
        self.canvas.setTitle(title)
        self.canvas.setCreator("Train Signal Register")
        self.canvas.setAuthor("")
        self.canvas.setSubject("")
        self.width, self.colour = self.size[0] - 2 * MARGIN, colour
        self.heads: Sequence[Row] = ()  # repeated atop each further page
        self.background: Callable[[Pages], None] | None = None
        self._foot = text.wrap(Text(foot, FOOT_SIZE, colour=GREY), self.width - 25 * mm)
        self._bottom = MARGIN + sum(line.leading for line in self._foot)
        self._count, self._y, self._top = 0, 0.0, 0.0

    def turn(self, heads: Sequence[Row] | None = None) -> None:
        """Begins a page."""
        if self._count:
            self.canvas.showPage()
        self._count += 1
        self._y = self.size[1] - MARGIN
        if self.background:
            self.background(self)
        self._draw_margins()
        for row in self.heads if heads is None else heads:
            self._draw(row, self._wrapped(row))
        self._top = self._y

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            columns = self._wrapped(row)
            needed = _height(row, columns) + row.keep
            if self._room < needed and (needed < self._top - self._bottom or self._room < 20 * mm):
                self.turn()
            while _height(row, columns) > self._room:
                cuts = [_fitting(lines, self._room) for lines in columns]
                self._draw(row._replace(height=0, below=""), [it[:cut] for it, cut in zip(columns, cuts, strict=True)])
                row, columns = row._replace(above=""), [it[cut:] for it, cut in zip(columns, cuts, strict=True)]
                self.turn()
            self._draw(row, columns)

    def finish(self) -> bytes:
        self.canvas.showPage()
        for number in range(1, self._count + 1):  # only now is the count known
            line = Text(f"Page {number} of {self._count}", 8)
            self.canvas.beginForm(f"page{number}")
            text.draw(self.canvas, line, MARGIN + self.width - line.width, self._bottom - 1.5 * FOOT_SIZE)
            self.canvas.endForm()
        with fonts.LOCK:
            self.canvas.save()
        return self._file.getvalue()

    @property
    def _room(self) -> float:
        return self._y - self._bottom

    def _draw_margins(self) -> None:
        for place, line in enumerate(self._foot):
            text.draw(self.canvas, line, MARGIN, self._bottom - 1.5 * FOOT_SIZE - place * line.leading)
        self.canvas.doForm(f"page{self._count}")
        if settings.DEMO:
            mark = Text(DEMO, 10, bold=True)
            text.draw(self.canvas, mark, (self.size[0] - mark.width) / 2, self._y + 4)

    def _widths(self, row: Row) -> list[float]:
        shares = sum(cell.share for cell in row.cells)
        return [self.width * cell.share / shares for cell in row.cells]

    def _wrapped(self, row: Row) -> list[list[Text]]:
        return [
            [line for it in cell.texts for line in text.wrap(it, width - 2 * PADDING)]
            for cell, width in zip(row.cells, self._widths(row), strict=True)
        ]

    def _draw(self, row: Row, columns: list[list[Text]]) -> None:
        x, height = MARGIN, _height(row, columns)
        for cell, lines, width in zip(row.cells, columns, self._widths(row), strict=True):
            self._draw_box(row, cell, x, width, height)
            y = self._y - PADDING
            for line in lines:
                indent = cell.align and cell.align * (width - 2 * PADDING - line.width)
                text.draw(self.canvas, line, x + PADDING + indent, y - line.size * 0.97)
                y -= line.leading
            x += width
            if cell.picture:
                cell.picture(self.canvas, x, self._y)
        for colour, y in ((row.above, self._y), (row.below, self._y - height)):
            if colour:
                self.canvas.setStrokeColor(colour)
                self.canvas.setLineWidth(1.8)
                self.canvas.line(MARGIN, y, x, y)
        self._y -= height

    def _draw_box(self, row: Row, cell: Cell, x: float, width: float, height: float) -> None:
        if cell.fill:
            self.canvas.setFillColor(cell.fill)
        if cell.fill or row.ruled:
            self.canvas.setStrokeColor(text.ink(self.colour))
            self.canvas.setLineWidth(row.ruled)
            self.canvas.rect(x, self._y - height, width, height, stroke=bool(row.ruled), fill=bool(cell.fill))


def _height(row: Row, columns: list[list[Text]]) -> float:
    return max(row.height, *(sum(line.leading for line in lines) + 2 * PADDING for lines in columns))


def _fitting(lines: list[Text], room: float) -> int:
    room -= 2 * PADDING
    for count, line in enumerate(lines):
        room -= line.leading
        if room < 0:
            return count
    return len(lines)

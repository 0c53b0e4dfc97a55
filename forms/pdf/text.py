"""Wrapping and drawing text. There is no markup, so whatever somebody typed is printed as typed."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas

from forms.pdf import fonts

BLACK, GREY, RED, BLUE = "#000000", "#444444", "#b3140c", "#123f9a"

ink = cache(HexColor)


class Text(NamedTuple):
    words: str
    size: float = 9
    bold: bool = False
    colour: str = BLACK
    struck: bool = False
    underlined: bool = False
    whole: bool = False  # set smaller rather than broken, as a train's number must be

    @property
    def width(self) -> float:
        words = self.words.split(" ")
        return self.size * sum(fonts.shaped(word, self.bold)[1] for word in (*words, *" " * (len(words) - 1)))

    @property
    def leading(self) -> float:
        return self.size * 1.3


def wrap(text: Text, width: float) -> list[Text]:
    """The text's lines."""
    words = fonts.printable(text.words)
    if text.whole:
        line = text._replace(words=" ".join(words.split()))
        return [line if line.width <= width else line._replace(size=line.size * width / line.width)]
    paragraphs = [paragraph.split() for paragraph in words.splitlines()]
    return [text._replace(words=line) for it in paragraphs for line in _lines(it, text.bold, width / text.size)]


def _lines(words: list[str], bold: bool, room: float) -> Iterator[str]:
    line: list[str] = []
    used, space = 0.0, fonts.shaped(" ", bold)[1]
    for piece in (piece for word in words for piece in _pieces(word, bold, room)):
        width = fonts.shaped(piece, bold)[1]
        if line and used + width > room:
            yield " ".join(line)
            line, used = [], 0
        line.append(piece)
        used += width + space
    if line:
        yield " ".join(line)


def _pieces(word: str, bold: bool, room: float) -> Iterator[str]:
    """Breaks a word that is wider than a whole line."""
    if fonts.shaped(word, bold)[1] <= room:
        yield word
        return
    piece = ""
    for letter in word:
        if piece and fonts.shaped(piece + letter, bold)[1] > room:
            yield piece
            piece = ""
        piece += letter
    yield piece


def draw(canvas: Canvas, line: Text, x: float, baseline: float) -> None:
    canvas.setFillColor(ink(line.colour))
    canvas.setFont(fonts.name(line.bold), line.size)
    if fonts.needs_shaping(line.words):
        _draw_shaped(canvas, line, x, baseline)
    else:
        canvas.drawString(x, baseline, line.words)
    for wanted, rise in ((line.struck, 0.3), (line.underlined, -0.17)):
        if wanted:
            canvas.setStrokeColor(ink(line.colour))
            canvas.setLineWidth(0.06 * line.size)
            canvas.line(x, baseline + rise * line.size, x + line.width, baseline + rise * line.size)


def _draw_shaped(canvas: Canvas, line: Text, x: float, baseline: float) -> None:
    for word in line.words.split(" "):
        glyphs, width = fonts.shaped(word, line.bold)
        # Conjuncts have no code of their own, so searching and copying need the word spelt out.
        canvas.addLiteral(f"/Span <</ActualText <FEFF{word.encode('utf-16-be').hex()}>>> BDC")
        pen = canvas.beginText(x, baseline)
        if places := fonts.placed_singly(glyphs):
            for glyph, across, up in places:
                pen.setTextOrigin(x + across * line.size, baseline + up * line.size)
                pen.textOut(glyph)
        else:
            pen.textOut(glyphs)
        canvas.drawText(pen)
        canvas.addLiteral("EMC")
        x += (width + fonts.shaped(" ", line.bold)[1]) * line.size

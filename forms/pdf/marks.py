"""What is drawn on a form rather than written: its QR code, its arrow and its overprint."""

from collections.abc import Callable
from itertools import groupby

import segno
from reportlab.lib.colors import Whiter, toColor
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from forms.pdf import text
from forms.pdf.pages import Pages
from forms.pdf.text import BLACK, Text

QR_SIZE = 26 * mm
_ARROW = ((0, 1), (0.55, 0.3), (0.22, 0.3), (0.22, -1), (-0.22, -1), (-0.22, 0.3), (-0.55, 0.3))

Picture = Callable[[Canvas, float, float], None]


def qr_code(url: str) -> Picture:
    matrix = segno.make_qr(url, error="m").matrix
    module = QR_SIZE / len(matrix)

    def draw(canvas: Canvas, right: float, top: float) -> None:
        path = canvas.beginPath()
        for row, modules in enumerate(matrix, 1):
            x = right - QR_SIZE
            for dark, run in groupby(modules):
                width = module * len(list(run))
                if dark:
                    path.rect(x, top - row * module, width, module)
                x += width
        canvas.setFillColor(BLACK)
        canvas.drawPath(path, stroke=0, fill=1)
        if url.startswith("http"):
            canvas.linkURL(url, (right - QR_SIZE, top - QR_SIZE, right, top))

    return draw


def small_arrow(up: bool, colour: str) -> Picture:
    return lambda canvas, right, top: _arrow(canvas, right - 8 * mm, top - 15 * mm, 8 * mm, up, colour)


def watermark_arrow(pages: Pages, up: bool) -> None:
    pale = Whiter(toColor(pages.colour), 0.09).hexval()
    _arrow(pages.canvas, pages.size[0] / 2, pages.size[1] * 0.55, 70 * mm, up, pale)


def overprint(pages: Pages, words: str) -> None:
    """Across the page and under the writing, which an inquiry must still be able to read."""
    line = Text(words, 70, bold=True, colour="#bdbdbd")
    pages.canvas.saveState()
    pages.canvas.translate(pages.size[0] / 2, pages.size[1] * 0.6)
    pages.canvas.rotate(35)
    text.draw(pages.canvas, line, -line.width / 2, -line.size / 3)
    pages.canvas.restoreState()


def _arrow(canvas: Canvas, x: float, y: float, reach: float, up: bool, colour: str) -> None:
    path = canvas.beginPath()
    for place, (across, along) in enumerate(_ARROW):
        (path.lineTo if place else path.moveTo)(x + across * reach, y + along * (reach if up else -reach))
    path.close()
    canvas.setFillColor(colour)
    canvas.drawPath(path, stroke=0, fill=1)

"""FiraGO, which sets Latin and Devanagari, and what to print for a script that it cannot set."""

import re
import threading
import unicodedata
from functools import cache, lru_cache
from io import BytesIO
from itertools import accumulate, groupby
from typing import cast

import pymupdf_fonts
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, shapeStr

# ReportLab's fonts are shared by every thread, and both shaping and embedding change them.
LOCK = threading.RLock()

_NEEDS_SHAPING = re.compile("[\u0300-\u036f\u0900-\u0eff\ua8e0-\ua8ff]")
_JOINERS = "\u200c\u200d"
# The font gives conjuncts such as ट्र no place for a vowel sign above, so the shaper drops the sign to the baseline.
_NO_ANCHOR = -600


def name(bold: bool) -> str:
    return _load()[bold].fontName


@cache
def _load() -> tuple[TTFont, TTFont]:
    with LOCK:
        for font in ("figo", "figbo"):
            if font not in pdfmetrics.getRegisteredFontNames():
                pdfmetrics.registerFont(TTFont(font, BytesIO(pymupdf_fonts.myfont(font))))
        return cast(TTFont, pdfmetrics.getFont("figo")), cast(TTFont, pdfmetrics.getFont("figbo"))


def needs_shaping(word: str) -> bool:
    """Plain Latin is left alone: it is quicker, and a ligature would hide a word from a search."""
    return not word.isascii() and bool(_NEEDS_SHAPING.search(word))


@lru_cache(maxsize=4096)
def shaped(word: str, bold: bool) -> tuple[str, float]:
    """A word's glyphs, and its width at one point."""
    if not needs_shaping(word):
        return word, pdfmetrics.stringWidth(word, name(bold), 1)
    with LOCK:
        glyphs = shapeStr(word, name(bold), 10, force=True)
    return glyphs, sum(glyph.x_advance for glyph in glyphs.__shapeData__) / 1000


def placed_singly(glyphs: str) -> list[tuple[str, float, float]]:
    """Each glyph with its place at one point, if a mark leaves the baseline. ReportLab misplaces what follows one."""
    shapes = getattr(glyphs, "__shapeData__", ())
    if not any(it.y_offset for it in shapes):
        return []
    starts = accumulate((it.x_advance for it in shapes), initial=0)
    placed = zip(map(chr, map(ord, glyphs)), shapes, starts, strict=False)
    return [
        (glyph, start / 1000, 0)
        if it.y_offset < _NO_ANCHOR
        else (glyph, (start + it.x_offset) / 1000, it.y_offset / 1000)
        for glyph, it, start in placed
    ]


def printable(text: str) -> str:
    """Says so, in place, wherever the font cannot set the text."""
    if text.isascii():
        return text
    visible = (it for it in unicodedata.normalize("NFC", text) if unicodedata.category(it) != "Cf" or it in _JOINERS)
    parts, lacking = [], ""
    for script, run in groupby(visible, _script_lacking):
        letters = "".join(run)
        if lacking and not letters.strip(f" {_JOINERS}"):
            continue  # one notice serves a whole phrase
        if script != lacking:
            parts.append(f" [{script} not printable: see the screen] " if script else letters)
        elif not script:
            parts.append(letters)
        lacking = script
    return "".join(parts)


def _script_lacking(letter: str) -> str:
    if letter.isascii() or letter.isspace() or letter in _JOINERS:
        return ""
    category = unicodedata.category(letter)
    right_to_left = unicodedata.bidirectional(letter) in ("R", "AL", "AN")  # its words would come out backwards
    if ord(letter) in _load()[0].face.charToGlyph and category != "Co" and not right_to_left:
        return ""
    script = unicodedata.name(letter, "").split(" ")[0]
    return f"{script.title()} text" if category[0] in "LM" and script not in ("", "VARIATION") else "symbol"

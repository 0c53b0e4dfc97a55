"""Text and pages, by way of the report that is made of nothing else."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from forms.pdf import fonts, report
from forms.pdf.report import Column, Table
from tests.forms.printed import text_of

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 842, 595, 33


def table_of(*values):
    columns = [Column("Words", 1), Column("Nothing", 4)]
    return report.draw("Trial", "परीक्षण", "Today", [Table("Heading", columns, ([it, ""] for it in values))])


def test_markup_is_printed_as_typed():
    typed = r"A <b>& Co (1) \ {x} %s"
    assert typed in text_of(table_of(typed), "-raw")


@pytest.mark.parametrize("words", ["Q" * 5000, "Q\n" * 400, "Qq " * 3000])
def test_long_text_wraps_within_its_cell_and_runs_over_pages(words):
    pdf = table_of(words)
    assert text_of(pdf).count("Q") == words.count("Q")
    corners = re.findall(r'xMax="([\d.]+)" yMax="([\d.]+)">Q', text_of(pdf, "-bbox"))
    assert max(float(x) for x, _ in corners) < MARGIN + (PAGE_WIDTH - 2 * MARGIN) / 5
    assert max(float(y) for _, y in corners) < PAGE_HEIGHT - MARGIN


def test_a_vowel_sign_after_a_conjunct_is_placed_over_its_own_letter():
    for word in ("ट्रैक", "ट्रेन"):
        (_, start, _), (_, across, up), (_, following, _) = fonts.placed_singly(fonts.shaped(word, True)[0])
        assert (across, up) == (following, 0)  # the sign is drawn leftward from there
        assert start < across


def test_every_page_has_its_heads_and_its_number():
    text = text_of(table_of(*range(100)), "-raw")
    pages = re.findall(r"Page (\d) of (\d)", text)
    assert pages == [(str(number), "4") for number in (1, 2, 3, 4)]
    assert text.count("Heading Words Nothing") == 4


def test_devanagari_is_shaped_and_can_be_searched_for():
    glyphs, _ = fonts.shaped("क्षि", False)
    assert len(glyphs) == 2  # the vowel sign, moved in front of one conjunct
    assert "श्री कृष्णमूर्ति" in text_of(table_of("श्री कृष्णमूर्ति"), "-raw")


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("LP രാജൻ നായർ 12", "LP [Malayalam text not printable: see the screen] 12"),
        ("முருகன்", "[Tamil text not printable: see the screen]"),
        ("محمد علی", "[Arabic text not printable: see the screen]"),
        ("ok 🚂", "ok [symbol not printable: see the screen]"),
        ("\ue000", "[symbol not printable: see the screen]"),
        ("Jose\u0301\u202e ₹5", "José ₹5"),
    ],
)
def test_what_the_font_lacks_is_announced(typed, printed):
    assert " ".join(fonts.printable(typed).split()) == printed


def test_threads_can_print_at_once():
    names = [f"{number} क्ष{chr(0x915 + number)}्र" for number in range(8)]
    with ThreadPoolExecutor(4) as pool:
        pdfs = list(pool.map(table_of, names))
    assert all(name in text_of(pdf, "-raw") for name, pdf in zip(names, pdfs, strict=True))

"""A report made of tables.

draw("Exception report", "अपवाद रिपोर्ट", "SOUTH, 01-03-2026", [
    Table("Late entries", [Column("Time", 1), Column("Reason", 5)], rows, empty="Nil"),
])
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportlab.lib.units import mm

from forms.pdf.pages import CENTRE, RIGHT, Cell, Pages, Row, across, gap
from forms.pdf.text import GREY, Text

SHADE = "#ececec"
SIZE = 8
OWN_LAYOUT = "This layout is not from a rule book."
STAMP = "स्टेशन की मुहर / Station stamp"

Value = str | int | Text | Sequence[Text]


class Column(NamedTuple):
    label: str
    share: float = 1  # of the page's width
    hindi: str = ""
    whole: bool = False  # for train numbers, which are never broken


class Table(NamedTuple):
    heading: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Value]]  # may be a generator
    empty: str = "Nil"


def draw(
    title: str,
    hindi: str,
    about: str,
    tables: Iterable[Table],
    *,
    foot: str = "",
    signed_by: Sequence[str] = (),
    closing: Sequence[Row] = (),
) -> bytes:
    pages = Pages(f"{title}: {about}", f"{foot} {OWN_LAYOUT}", wide=True)
    top = masthead(title, hindi, about)
    pages.turn(top)
    for table in tables:
        pages.heads = top
        heads = [across(Text(table.heading, 10, bold=True), keep=22 * mm)] if table.heading else []
        heads.append(column_heads(table.columns))
        pages.add([gap(2 * mm), *heads])
        pages.heads, count = [*top, *heads], 0
        for values in table.rows:
            pages.add([Row([_cell(*pair) for pair in zip(table.columns, values, strict=True)])])
            count += 1
        if not count:
            pages.add([across(Text(table.empty, SIZE), ruled=0.4)])
    pages.heads = top
    if closing:
        pages.add([gap(2 * mm), *closing])
    if signed_by:
        pages.add([gap(4 * mm), signatures(signed_by)])
    return pages.finish()


def masthead(title: str, hindi: str, about: str) -> list[Row]:
    name = Text(f"{hindi} / {title.upper()}" if hindi else title.upper(), 13, bold=True)
    return [Row([Cell([name]), Cell([Text(about, 10, bold=True)], align=RIGHT)], ruled=0)]


def column_heads(columns: Sequence[Column]) -> Row:
    return Row([Cell([Text(it.hindi, 7), Text(it.label, 7, bold=True)], it.share, CENTRE, SHADE) for it in columns])


def signatures(posts: Sequence[str]) -> Row:
    return Row([Cell([Text(post, 7, colour=GREY)]) for post in posts], height=15 * mm)


def _cell(column: Column, value: Value) -> Cell:
    if isinstance(value, str | int):
        value = Text(str(value), SIZE, whole=column.whole)
    return Cell([value] if isinstance(value, Text) else value, column.share)

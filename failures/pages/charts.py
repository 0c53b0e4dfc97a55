"""Bar charts, laid out here and drawn as SVG by `failures/chart.html`. Units are those of the view box."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

WIDTH, ROW, COLUMN_HEIGHT = 340, 40, 130
MOST_ROWS, MOST_COLUMNS = 10, 13


class Text(NamedTuple):
    x: int
    y: int
    words: str
    style: str


class Chart(NamedTuple):
    title: str
    summary: str  # the same figures, for a screen reader
    height: int
    bars: list[tuple[int, int, int, int]]  # x, y, width, height
    texts: list[Text]
    width: int = WIDTH


def _summary(counts: Sequence[tuple[str, int]]) -> str:
    return "; ".join(f"{label}: {count}" for label, count in counts)


def ranked(title: str, counts: Sequence[tuple[str, int]]) -> Chart:
    """The largest few, and the rest as one."""
    if len(counts) > MOST_ROWS:
        counts = [*counts[: MOST_ROWS - 1], (_("All others"), sum(count for _label, count in counts[MOST_ROWS - 1 :]))]
    return _rows(title, counts)


def _rows(title: str, counts: Sequence[tuple[str, int]]) -> Chart:
    most = max((count for _label, count in counts), default=0) or 1
    chart = Chart(title, _summary(counts), ROW * len(counts), [], [])
    for row, (label, count) in enumerate(counts):
        top, length = row * ROW, round((WIDTH - 40) * count / most)
        chart.bars.append((0, top + 18, length, 15))
        chart.texts.extend([Text(0, top + 13, label, "name"), Text(length + 6, top + 31, str(count), "count")])
    return chart


def monthly(title: str, months: Sequence[tuple[date, int]]) -> Chart:
    counts = [(format_date(month, "M Y"), count) for month, count in months]
    if len(months) > MOST_COLUMNS:
        return _rows(title, counts)
    most, step, floor = max(count for _month, count in months) or 1, WIDTH // len(months), COLUMN_HEIGHT + 18
    chart = Chart(title, _summary(counts), floor + 32, [(0, floor, WIDTH, 1)], [])
    for column, (month, count) in enumerate(months):
        middle, height, width = column * step + step // 2, round(COLUMN_HEIGHT * count / most), min(step - 6, 48)
        chart.bars.append((middle - width // 2, floor - height, width, height))
        chart.texts.append(Text(middle, floor - height - 5, str(count), "count middle"))
        chart.texts.append(Text(middle, floor + 15, format_date(month, "M"), "month middle"))
        if column == 0 or month.month == 1:
            chart.texts.append(Text(middle, floor + 29, str(month.year), "month middle"))
    return chart

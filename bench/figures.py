"""What a measure gives back, and how it is printed."""

import math
from collections.abc import Callable, Iterable
from statistics import median
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    measured: str
    baseline: str = ""
    target: str = ""
    met: bool | None = None


def table(figures: Iterable[Figure], judged: bool) -> str:
    lines = []
    for figure in figures:
        verdict = "" if figure.met is None or not judged else ": met" if figure.met else ": SHORT"
        lines.append(f"  {figure.name}: {figure.measured}")
        lines += [f"      baseline  {figure.baseline}"] if figure.baseline else []
        lines += [f"      target    {figure.target}{verdict}"] if figure.target else []
    return "\n".join(lines)


def percentile(values: Iterable[float], percent: float) -> float:
    """By nearest rank, so it is a value that was seen."""
    ordered = sorted(values)
    return ordered[math.ceil(len(ordered) * percent / 100) - 1]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{0 if seconds >= 0.1 else 1}f} ms"


def spread(seconds: list[float], percent: int) -> str:
    parts = [f"p{it} {ms(percentile(seconds, it))}" for it in (percent, 50)]
    return f"{', '.join(parts)}, longest {ms(max(seconds))}, of {len(seconds):,}"


def median_and_range(values: list[float], written: Callable[[float], str]) -> str:
    return f"{written(median(values))} ({written(min(values))} to {written(max(values))})"

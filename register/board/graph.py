"""The time-distance train graph of one route, drawn from its registers. Time runs to the right and Up trains down."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Q

from interlock import actions_where
from interlock.state import ENTERED
from register import clock
from register.board.routes import Route
from register.memo import Memo
from register.models import Entry, Section
from register.sections import running_times

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 1320, 56, 24, 26, 14
LOOK_BEYOND = timedelta(hours=3)  # for the other end of a train that crosses the graph's edge
LONGEST_HALT = timedelta(hours=2)  # after this, the same number is another trip

Point = tuple[datetime, float]


class Passage(NamedTuple):
    """One train through one section."""

    train: str
    left: Point
    arrived: Point
    up: bool
    red: bool
    running: bool = False  # still in the section, so its far point is a guess


class Stroke(NamedTuple):
    points: str
    style: str
    train: str
    times: str
    label_at: tuple[int, int] | None


class Graph(NamedTuple):
    height: int
    stations: list[tuple[int, str, str]]
    hours: list[tuple[int, str]]
    strokes: list[Stroke]
    now: int | None


class _Run(NamedTuple):
    """A finished passage, by its stations, which are the same on every route."""

    train: str
    left: tuple[datetime, str]
    arrived: tuple[datetime, str]
    red: bool


_runs, _passages = Memo[list[_Run]](500), Memo[list[Passage]](500)


def passages(route: Route, start: datetime, end: datetime, now: datetime) -> list[Passage]:
    """Those that show between the two times."""
    posts, sections, found = route.km_posts, route.every_section, []
    finished = _finished(sections, (start - LOOK_BEYOND, end + LOOK_BEYOND))
    for section in sections:
        key = (section.id, section.head, posts[section.id], start, end)
        if (shown := _passages.get(key)) is None:
            km = dict(zip(section.ends, posts[section.id], strict=True))
            shown = [
                Passage(train, (left, km[origin]), (arrived, km[to]), origin == section.up_from_id, red)
                for train, (left, origin), (arrived, to), red in finished[section.id]
                if arrived >= start and left <= end
            ]
        found += _passages.put(key, shown)
        if now >= start:
            found += [it for it in _still_running(section, posts[section.id], now) if it.left[0] <= end]
    return found


def _finished(sections: list[Section], span: tuple[datetime, datetime]) -> dict[str, list[_Run]]:
    """One query reads all the sections that have had an entry since they were last read."""
    known = {it.id: kept for it in sections if (kept := _runs.get((it.id, it.head, span))) is not None}
    fresh: dict[str, list[_Run]] = {it.id: [] for it in sections if it.id not in known}
    runs = defaultdict(list)
    arrivals = actions_where(lambda rule: rule.arrival_of == "train")
    moving = actions_where(lambda rule: "entered" in rule.columns or rule.action in (*arrivals, "signal_in_error"))
    renaming = Q(action="acknowledge", body__contains='"answers":"correct"') | Q(action="correct", run__gt=0)
    on_the_route = Entry.objects.filter(section__in=list(fresh), at__range=span)
    for entry in sorted(on_the_route.filter(Q(action__in=moving) | renaming), key=lambda it: it.seq):
        runs[entry.section_id, entry.run].append(entry)
    for (section_id, _run), entries in runs.items():
        withdrawn = {it.data["fields"]["entry"] for it in entries if it.action == "signal_in_error"}
        standing = {it.action: it for it in entries if it.seq not in withdrawn}
        left, arrived = standing.get("train_entering"), next(filter(None, map(standing.get, arrivals)), None)
        if left and arrived:
            ends = (left.at, left.station), (arrived.at, arrived.station)
            fresh[section_id].append(_Run(entries[-1].train, *ends, left.data["ink"] == "red"))
    return known | {it.id: _runs.put((it.id, it.head, span), fresh[it.id]) for it in sections if it.id in fresh}


def _still_running(section: Section, posts: tuple[float, float], now: datetime) -> Iterator[Passage]:
    for line in section.state.lines:
        for move in line.moves:
            if move.stage == ENTERED and not move.is_shunt:
                up, left = move.origin == section.up_from_id, clock.from_epoch(move.left_at)
                here, there = posts if up else reversed(posts)
                minutes = running_times.running_minutes(
                    section, running_times.is_passenger(move.train, move.train_type)
                )
                share = min((now - left) / timedelta(minutes=minutes or 1), 0.9)
                yield Passage(move.train, (left, here), (now, here + (there - here) * share), up, line.suspended, True)


class _Frame(NamedTuple):
    """Where on the graph a time and a kilometre lie."""

    start: datetime
    end: datetime
    depth: int
    length: float

    def place(self, point: Point) -> tuple[int, int]:
        across = (point[0] - self.start) / (self.end - self.start)
        return round(LEFT + across * (WIDTH - LEFT - RIGHT)), round(TOP + self.depth * point[1] / self.length)


@lru_cache(maxsize=10_000)
def _stroke(it: Passage, before: Point | None, frame: _Frame) -> Stroke:
    """`before` is where its train last arrived. A busy route has over a thousand strokes, and an entry changes one."""
    halt = before if before and before[1] == it.left[1] and it.left[0] - before[0] < LONGEST_HALT else None
    points = [frame.place(point) for point in (halt, it.left, it.arrived) if point]
    (x1, y1), (x2, y2) = points[-2:]
    style = " ".join(["up" if it.up else "down", *["red"] * it.red, *["running"] * it.running])
    label_at = None if halt else (max(x1 + (x2 - x1) // 3, LEFT) + 5, y1 + (y2 - y1) // 3 + 4)
    times = f"{clock.hhmm(it.left[0])}–{'' if it.running else clock.hhmm(it.arrived[0])}"
    return Stroke(" ".join(f"{x},{y}" for x, y in points), style, it.train, times, label_at)


def draw(route: Route, start: datetime, end: datetime, now: datetime) -> Graph:
    kms = [0.0, *accumulate(section.km for section in route.sections)]
    depth = max(220, min(44 * len(route.sections), 560), 20 * len(route.sections))
    frame = _Frame(start, end, depth, kms[-1] or 1)
    strokes, last_seen = [], dict[str, Point]()
    for it in sorted(passages(route, start, end, now), key=attrgetter("left")):
        strokes.append(_stroke(it, last_seen.get(it.train), frame))
        last_seen[it.train] = it.arrived
    stations = [(frame.place((start, km))[1], it.code, it.name) for km, it in zip(kms, route.stations, strict=True)]
    ticks = [start + timedelta(hours=hour) for hour in range((end - start) // timedelta(hours=1) + 1)]
    hours = [(frame.place((tick, 0))[0], clock.hhmm(tick)) for tick in ticks]
    present = frame.place((now, 0))[0] if start <= now <= end else None
    return Graph(TOP + depth + BOTTOM, stations, hours, strokes, present)

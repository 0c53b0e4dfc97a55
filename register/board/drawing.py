"""Draws the board, and draws again only what has changed. A board on which nothing has changed costs one query."""

from collections import Counter
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from register.board import diagram, graph, routes
from register.board.routes import Route
from register.memo import Memo
from register.models import Section

# An entry changes these. Every other column, and the stations' names, make up the plan.
_WRITTEN = ("seq", "head", "stored_state", "misheard")
_PLAN = [it.attname for it in Section._meta.fields if it.name not in (*_WRITTEN, "stored_gates")]


class Plan(NamedTuple):
    """How a reader's sections are laid out. Their logs may have moved on since it was made."""

    whole: list[Route]
    named: dict[str, list[Route]]
    junctions: frozenset[str]
    rows: dict[str, tuple[Any, ...]]  # each section's columns


class Tile(NamedTuple):
    stretch: diagram.Stretch
    html: SafeString
    pinned: list[tuple[tuple[bool, bool], SafeString]]  # each with its place: the gravest sorts first
    drawn_at: datetime

    def holds_at(self, now: datetime) -> bool:
        changes_at = self.stretch.changes_at
        return self.drawn_at <= now and (changes_at is None or now < changes_at)


_plans, _tiles = Memo[Plan](20), Memo[Tile](2000)
_frames, _graphs = Memo[list[str]](100), Memo[SafeString](20)
_SLOT = "<!--tile-->"  # no name can hold it, since names are escaped


class Board:
    def __init__(self, sections: QuerySet[Section], now: datetime) -> None:
        self.now, self.language = now, get_language()
        rows = list(sections.values_list("head", *_PLAN, "up_from__name", "up_to__name"))
        self._heads = {row[1]: row[0] for row in rows}
        self._key = tuple(row[1:] for row in rows)
        self.plan = _plans.get(self._key) or _plans.put(self._key, _plan(sections, self._key))
        self._tiles = self._tiles_of(self.plan.whole)

    def pinned(self) -> list[SafeString]:
        """Of the whole division, whichever route is chosen."""
        alerts = (alert for tile in self._tiles.values() for alert in tile.pinned)
        return [html for _place, html in sorted(alerts, key=lambda it: it[0])]

    def diagram(self, name: str) -> SafeString:
        """Of a named route, or with no name of the whole division."""
        shown = self.plan.named[name] if name else self.plan.whole
        tiles = self._tiles_of(shown) if name else self._tiles
        key = (self._key, name, self.language)
        frame = _frames.get(key) or _frames.put(key, self._frame(shown))
        filled = [tiles[it.id].html if it.id in tiles else "" for route in shown for it in route.every_section]
        return mark_safe("".join(part for pair in zip(frame, [*filled, ""], strict=True) for part in pair))

    def graph(self, route: Route, start: datetime, end: datetime) -> SafeString:
        logs = tuple((self.plan.rows.get(it.id), self._heads.get(it.id)) for it in route.every_section)
        key = (logs, route.name, start, end, min(self.now, end).replace(second=0, microsecond=0), self.language)
        if html := _graphs.get(key):
            return html
        current = {it.id: self._tiles[it.id].stretch.section for it in route.every_section if it.id in self._tiles}
        route = route._replace(
            sections=[current.get(it.id, it) for it in route.sections],
            beside={first: [current.get(it.id, it) for it in more] for first, more in route.beside.items()},
        )
        drawn = graph.draw(route, start, end, self.now)
        context = {"graph": drawn, "route": route, "strokes": mark_safe("".join(map(_stroke, drawn.strokes)))}
        return _graphs.put(key, render_to_string("register/board/graph.html", context))

    def _frame(self, shown: list[Route]) -> list[str]:
        """The stations, cut where each section goes."""
        context = {
            "routes": [(it, list(zip(it.stations, it.spans, strict=False)), it.stations[-1]) for it in shown],
            "junctions": self.plan.junctions,
            "dense": sum(len(it.sections) for it in shown) > 24,
            "slot": mark_safe(_SLOT),
        }
        return render_to_string("register/board/diagram.html", context).split(_SLOT)

    def _tiles_of(self, shown: list[Route]) -> dict[str, Tile]:
        tiles, stale = {}, {}
        for route in shown:
            for span in route.spans:
                for section in span:
                    way = (section.id in route.against, len(span) > 1)
                    tile = _tiles.get(self._tile_key(section.id, self._heads.get(section.id), way))
                    if tile and tile.holds_at(self.now):
                        tiles[section.id] = tile
                    else:
                        stale[section.id] = way
        for section in Section.objects.filter(pk__in=stale).select_related("up_from", "up_to") if stale else ():
            way = stale[section.id]
            key = self._tile_key(section.id, section.head, way)
            tiles[section.id] = _tiles.put(key, _tile(section, self.now, *way))
        return dict(sorted(tiles.items()))

    def _tile_key(self, section_id: str, head: str | None, way: tuple[bool, bool]) -> tuple[Any, ...]:
        return self.plan.rows.get(section_id), head, way, self.language


def _plan(sections: QuerySet[Section], rows: tuple[tuple[Any, ...], ...]) -> Plan:
    # An open section comes before a closed one between the same stations, so that its length is the one drawn.
    every = sorted(sections.select_related("up_from", "up_to"), key=lambda it: it.closed)
    pairs = {frozenset(it.ends) for it in every if not it.closed}
    every = [it for it in every if frozenset(it.ends) in pairs]
    neighbours = Counter(code for pair in pairs for code in pair)
    return Plan(
        routes.whole_division(every),
        {name: routes.routes_of(own, name) for name, own in routes.named(every).items()},
        frozenset(code for code, count in neighbours.items() if count > 2),
        {row[0]: row for row in rows},
    )


def _tile(section: Section, now: datetime, against: bool, parallel: bool) -> Tile:
    stretch = diagram.stretch(section, now, against)
    levels = {it.level for it in stretch.pinned}
    context = {"stretch": stretch, "section": section, "parallel": parallel, "level": min(levels, default="")}
    html = mark_safe("") if section.closed else render_to_string("register/board/section.html", context)
    pinned = [((not it.alarm, it.level != "bad"), _pinned(section, it)) for it in stretch.pinned]
    return Tile(stretch, html, pinned, now)


@lru_cache(maxsize=10_000)
def _stroke(stroke: graph.Stroke) -> SafeString:
    label = format_html('<text x="{}" y="{}">{}</text>', *stroke.label_at, stroke.train) if stroke.label_at else ""
    shape = '<g class="{}" data-train="{}"><title>{} {}</title><polyline points="{}"/>{}</g>'
    return format_html(shape, stroke.style, stroke.train, stroke.train, stroke.times, stroke.points, label)


def _pinned(section: Section, alert: diagram.Alert) -> SafeString:
    alarm = format_html(' data-alarm="{}"', alert.alarm) if alert.alarm else ""
    return format_html('<li class="badge {}"{}>{} · {}</li>', alert.level, alarm, section.id, alert.words)

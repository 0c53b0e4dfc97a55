"""Joins sections into routes that can each be drawn as one straight line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from register.models import Section, Station


class Route(NamedTuple):
    sections: list[Section]  # one between each pair of stations, in the Up direction
    beside: Mapping[str, list[Section]] = {}  # the further sections between the same two stations, by the first's id
    against: frozenset[str] = frozenset()  # those whose own Up direction is the other way
    name: str = ""

    @property
    def id(self) -> str:
        return self.sections[0].id

    @property
    def spans(self) -> list[list[Section]]:
        """All the sections between each pair of stations."""
        return [[section, *self.beside.get(section.id, ())] for section in self.sections]

    @property
    def every_section(self) -> list[Section]:
        return [section for span in self.spans for section in span]

    @property
    def stations(self) -> list[Station]:
        ends = [(it.up_to, it.up_from) if it.id in self.against else (it.up_from, it.up_to) for it in self.sections]
        return [ends[0][0], *(far for _near, far in ends)]

    @property
    def km_posts(self) -> dict[str, tuple[float, float]]:
        """Each section's `up_from` and `up_to`, in km from the route's first station."""
        posts, km = dict[str, tuple[float, float]](), 0.0
        for span in self.spans:
            near, km = km, km + span[0].km
            posts |= {it.id: (km, near) if it.id in self.against else (near, km) for it in span}
        return posts


def names_of(section: Section) -> list[str]:
    return [name for part in section.route.split(",") if (name := " ".join(part.split()))]


def named(sections: Iterable[Section]) -> dict[str, list[Section]]:
    """The sections of each named route. Names that differ only in case are one route."""
    spellings: dict[str, str] = {}
    found = defaultdict(list)
    for section in sections:
        for name in {spellings.setdefault(it.casefold(), it) for it in names_of(section)}:
            found[name].append(section)
    return dict(sorted(found.items()))


def whole_division(sections: list[Section]) -> list[Route]:
    """Each section once: on the longest named route that has its two stations, or else on a route with no name."""
    routes, left = [], sections
    for name, own in sorted(named(sections).items(), key=lambda it: -len(it[1])):
        pairs = {frozenset(it.ends) for it in own}
        routes += routes_of([it for it in left if frozenset(it.ends) in pairs], name)
        left = [it for it in left if frozenset(it.ends) not in pairs]
    return routes + routes_of(left)


def routes_of(sections: Iterable[Section], name: str = "") -> list[Route]:
    """Longest first. At a junction a route keeps to its own kind of line, and the branch begins another.

    A named route goes on through a station where the Up direction turns round.
    """
    spans = defaultdict(list)
    for section in sections:
        spans[frozenset(section.ends)].append(section)
    unused = {span[0].id: span[0] for span in spans.values()}
    routes = []
    while unused:
        arrivals = {section.up_to_id for section in unused.values()}
        # A ring has no first station, so any will do.
        first = unused.pop(min(unused.values(), key=lambda it: (it.up_from_id in arrivals, not it.layout.is_double)).id)
        onward = _onward(first, first.up_to_id, unused, either_way=bool(name))
        back = _onward(first, first.up_from_id, unused, either_way=True) if name else []
        steps = [
            *((it, it.layout.other(near)) for it, near in reversed(back)),
            (first, first.up_from_id),
            *onward,
        ]
        beside = {it.id: spans[frozenset(it.ends)][1:] for it, _near in steps}
        against = (one.id for it, near in steps for one in (it, *beside[it.id]) if one.up_from_id != near)
        routes.append(Route([it for it, _near in steps], beside, frozenset(against), name))
    return sorted(routes, key=lambda route: -sum(section.km for section in route.sections))


def _onward(last: Section, station: str, unused: dict[str, Section], either_way: bool) -> list[tuple[Section, str]]:
    """Takes out of `unused` the sections that follow, each with the station where it is entered."""
    steps = []
    while ways := [it for it in unused.values() if station in (it.ends if either_way else it.ends[:1])]:
        double = last.layout.is_double
        last = unused.pop(min(ways, key=lambda it: (it.up_from_id != station, it.layout.is_double != double)).id)
        steps.append((last, station))
        station = last.layout.other(station)
    return steps

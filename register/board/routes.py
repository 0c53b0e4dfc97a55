"""Joins sections into routes that can each be drawn as one straight line."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from register.models import Section, Station


class Route(NamedTuple):
    sections: list[Section]  # in the Up direction

    @property
    def id(self) -> str:
        return self.sections[0].id

    @property
    def stations(self) -> list[Station]:
        return [self.sections[0].up_from, *(section.up_to for section in self.sections)]

    @property
    def km_posts(self) -> dict[str, tuple[float, float]]:
        """Each section's two ends, in km from the route's first station."""
        posts, km = {}, 0.0
        for section in self.sections:
            posts[section.id] = km, km + section.km
            km += section.km
        return posts


def routes_of(sections: Iterable[Section]) -> list[Route]:
    """Longest first. At a junction a route keeps to its own kind of line, and the branch begins another."""
    unused = {section.id: section for section in sections}
    leaving = defaultdict(list)
    for section in unused.values():
        leaving[section.up_from_id].append(section)
    routes = []
    while unused:
        arrivals = {section.up_to_id for section in unused.values()}
        # A ring has no first station, so any will do.
        route = [min(unused.values(), key=lambda it: (it.up_from_id in arrivals, not it.layout.is_double))]
        del unused[route[0].id]
        while onward := [it for it in leaving[route[-1].up_to_id] if it.id in unused]:
            route.append(min(onward, key=lambda it: it.layout.is_double != route[-1].layout.is_double))
            del unused[route[-1].id]
        routes.append(Route(route))
    return sorted(routes, key=lambda route: -sum(section.km for section in route.sections))

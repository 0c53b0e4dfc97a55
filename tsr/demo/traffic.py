"""Which train a simulated Station Master has to send next, and how long it runs."""

import itertools
from collections import defaultdict

from interlock.state import UNIT, Movement
from register.board import routes
from register.models import Section
from register.sections import running_times
from tsr.demo import division, visitors

# Seconds. A train to or from a visitor is quicker than a real one, so that nobody has to wait.
PRACTICE_RUN, PRACTICE_INTERVAL, THROUGH_INTERVAL = 15, 180, 1200
UNIT_AT_WORK = 2.5 * 3600


class Traffic:
    """Everything here is by section and sending station."""

    def __init__(self) -> None:
        self.numbers = (str(number) for number in itertools.count(22601))
        self.standing: dict[tuple[str, str], list[str]] = defaultdict(list)
        self.practice_due: dict[tuple[str, str], float] = {}
        self.through_due: dict[tuple[str, str], float] = {}
        self.onward: dict[tuple[str, str], str] = {}
        self.termini: set[tuple[str, str]] = set()
        for route in routes.whole_division(
            list(Section.objects.filter(closed=False).select_related("up_from", "up_to"))
        ):
            stations = [it.code for it in route.stations]
            self.termini |= {(route.sections[0].id, stations[0]), (route.sections[-1].id, stations[-1])}
            for station, (rear, ahead) in zip(stations[1:], itertools.pairwise(route.spans), strict=False):
                self.onward |= {(it.id, station): ahead[0].id for it in rear}
                self.onward |= {(it.id, station): rear[0].id for it in ahead}

    def ready(self, section: Section, station: str, now: float) -> str:
        """The train that waits to leave, if one does."""
        key = section.id, station
        if visitors.at(section.layout.other(station)):
            # An Up train is offered at once, and the other sections' a little later.
            wait = 0 if station == section.up_from_id else PRACTICE_INTERVAL / (2 if section.layout.is_double else 1)
            self._originate(key, self.practice_due, now, wait, PRACTICE_INTERVAL)
        elif key in self.termini and station != division.HOME:
            self._originate(key, self.through_due, now, 0, THROUGH_INTERVAL)
        return self.standing[key][0] if self.standing[key] else ""

    def _originate(
        self, key: tuple[str, str], due: dict[tuple[str, str], float], now: float, wait: float, interval: float
    ) -> None:
        if now >= due.setdefault(key, now + wait) and not self.standing[key]:
            self.standing[key].append(next(self.numbers))
            due[key] = now + interval

    def offered(self, section: Section, station: str) -> None:
        del self.standing[section.id, station][0]

    def arrived(self, section: Section, station: str, train: str) -> None:
        if onward := self.onward.get((section.id, station)):
            self.standing[onward, station].append(train)

    def standing_at(self, station: str) -> set[str]:
        return {train for (_, at), trains in self.standing.items() if at == station for train in trains}

    def has_run(self, section: Section, move: Movement, now: float) -> bool:
        practice = move.is_shunt or any(map(visitors.at, section.ends))
        real = UNIT_AT_WORK if move.purpose == UNIT else 60 * running_times.running_minutes(section, True)
        return now - move.left_at >= (PRACTICE_RUN if practice else real)

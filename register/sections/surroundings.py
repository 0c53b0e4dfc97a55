"""What a section's step must know of its station and of the other sections there, read in one statement."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from django.db.backends.utils import CursorWrapper

from interlock import RULES, State, Step, actions_where
from interlock.case import Case
from interlock.rules.reception import no_runaway_approaching
from interlock.state import AGREED, ASKED, PROPOSED
from interlock.surroundings import RUNAWAYS, AtStation, failed_gates, on_the_way, runaways_towards
from register.models import Section, StationLog
from register.models.network import decoded_state
from register.sections import store

ARRIVALS = actions_where(lambda rule: rule.arrival_of == "train")
DEPARTURES = actions_where(lambda rule: "entered" in rule.columns)
GIVING = actions_where(lambda rule: no_runaway_approaching in rule.guards)  # Line Clear, or what stands in for it
_TAKING_OR_LEAVING_A_LINE = (*ARRIVALS, *DEPARTURES, *actions_where(lambda rule: rule.arrival_of == "portion"))
_AT_OWN_STATION = frozenset((*GIVING, *_TAKING_OR_LEAVING_A_LINE))


class Surroundings(NamedTuple):
    station: str
    stored: dict[str, str]  # the state of each other section there, as it is stored
    log: StationLog | None  # only if the station has running lines, or a form out
    neighbour: str = ""  # at the far end of the step's own section

    def mentioning(self, *words: str) -> Iterator[tuple[str, State]]:
        """Decoding a state costs more than reading it, and few have anything to say."""
        for name, stored in self.stored.items():
            if any(json.dumps(word, ensure_ascii=False) in stored for word in words):
                yield name, decoded_state(stored)

    @property
    def for_line_clear(self) -> AtStation:
        runaways = runaways_towards(self.station, self.mentioning(*RUNAWAYS))
        alongside = {name: it for name, it in self.stored.items() if self.neighbour in name.split("-")[:2]}
        gates = failed_gates(self._replace(stored=alongside).mentioning("cautions"))
        if self.log is None or self.log.station_class != "A":
            return AtStation(self.station, runaways, failed_gates=gates)
        yard = self.log.yard
        return AtStation(self.station, runaways, True, yard.received, yard.changed_at, gates)

    def still_in(self, section: Section, state: State, train: str) -> str:
        """The section that has yet to bring a train to this station, if one has."""
        for name, it in ((section.id, state), *self.mentioning(train)):
            if any(move.train == train for move in on_the_way(self.station, it, ARRIVALS)):
                return name
        return ""


def read(cursor: CursorWrapper, section: Section, station: str, lock: bool = False) -> Surroundings:
    stored, has_yard = store.at_station(cursor, station, section.id)
    logs = StationLog.objects.select_for_update(no_key=True) if lock else StationLog.objects.all()
    return Surroundings(station, stored, logs.get(pk=station) if has_yard else None, section.layout.other(station))


def of_step(cursor: CursorWrapper, section: Section, state: State, step: Step) -> Surroundings | None:
    """Locks the one station that a step concerns. It comes after the section's lock, and before any serial book's."""
    station = step.station if step.action in _AT_OWN_STATION else _station_affected(section, state, step)
    return read(cursor, section, station, lock=True) if station else None


def _station_affected(section: Section, state: State, step: Step) -> str:
    """Either end may withdraw an arrival, or agree to the new number of a train that a line is kept for."""
    if RULES[step.action].about != "signal":
        return ""
    for signal in (it for it in state.awaited if it.entry == step.fields["entry"]):
        if step.action == "signal_in_error":
            return signal.station if signal.action in _TAKING_OR_LEAVING_A_LINE else ""
        if signal.action == "correct":
            origins = (move.origin for line in state.lines for move in line.moves if move.run == signal.run)
            return next(map(section.layout.other, origins), "")
    return ""


def is_out_of_order(around: Surroundings, section: Section, state: State, step: Step) -> bool:
    if step.action not in DEPARTURES:
        return False
    move = Case(section.layout, state, step).move
    return not move.is_shunt and bool(around.still_in(section, state, move.train))


def not_yet_reached(section: Section, station: str, train: str) -> str:
    """The section that has yet to bring a train to a station, or "". A console asks before it sends the train on."""
    with store.prepared_cursor() as cursor:
        stored, _ = store.at_station(cursor, station, section.id)
    return Surroundings(station, stored, None).still_in(section, section.state, train)


def for_offers(section: Section, state: State) -> tuple[AtStation, ...]:
    """Only an end that could give Line Clear next is read, so a section at rest costs no query."""
    moves = (move for line in state.lines for move in line.moves)
    askers = {it.asker for it in moves if it.stage == ASKED or it.doubted or it.paper == "enquired"}
    if any(move.stage in (PROPOSED, AGREED) for line in state.lines for move in line.moves):
        askers = set(section.ends)
    askers |= {line.opening.station for line in state.lines if line.opening}
    if not askers:
        return ()
    with store.prepared_cursor() as cursor:
        return tuple(read(cursor, section, section.layout.other(it)).for_line_clear for it in sorted(askers))

"""What a section must know of a station and of the other sections there. It is for `decide`, and never for `apply`."""

from collections.abc import Iterable
from typing import NamedTuple

from interlock.state import Hazard, Movement, State

RUNAWAYS = ("6-4", "6-5")


class Runaway(NamedTuple):
    section: str
    bell: str
    since: float


class AtStation(NamedTuple):
    station: str
    runaways: tuple[Runaway, ...] = ()  # heading for it, in its other sections
    class_a: bool = False
    received: tuple[str, ...] = ()  # the trains that have a clear running line nominated
    lines_changed_at: float = 0
    failed_gates: tuple[tuple[str, str], ...] = ()  # section and gate, on the other tracks to the same neighbour


def _is_heading_for(hazard: Hazard, station: str) -> bool:
    """The signal is sent to the station that the vehicles are running towards (SCR BWM C 5.11, 5.12)."""
    return hazard.kind in RUNAWAYS and hazard.station != station


def runaways_towards(station: str, sections: Iterable[tuple[str, State]]) -> tuple[Runaway, ...]:
    """Each counts from its signal, answered or not, until its removal is acknowledged for every line."""
    found = (
        Runaway(name, it.kind, it.loose_since.at if it.loose_since else 0)
        for name, state in sections
        for line in state.lines
        for it in line.hazards
        if _is_heading_for(it, station)
    )
    return tuple(dict.fromkeys(found))


def failed_gates(sections: Iterable[tuple[str, State]]) -> tuple[tuple[str, str], ...]:
    return tuple((name, it.gate) for name, state in sections for it in state.cautions if it.gate)


def on_the_way(station: str, state: State, arrivals: Iterable[str]) -> list[Movement]:
    """The trains that a section has yet to bring to a station. `arrivals` are the actions that bring one in.

    A train is there once its arrival is sent, although the line is held until that is acknowledged.
    """
    arrived = {it.run for it in state.awaited if it.action in arrivals and it.station == station}
    moves = (move for line in state.lines for move in line.moves)
    return [it for it in moves if it.purpose == "train" and it.origin != station and it.run not in arrived]

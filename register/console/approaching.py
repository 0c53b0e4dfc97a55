"""The trains that are coming to a station, so that their numbers need not be typed again for the section ahead.

Each panel lists those of its own section, and those that it has sent on. `approaching.js` puts the lists together.
"""

from datetime import timedelta
from typing import NamedTuple

from register.console.desk import Desk
from register.sections import reads

REMEMBERED = timedelta(hours=6)
USUAL_HALT = timedelta(minutes=30)  # a train that has stood longer has probably ended its run here
SENT_WITHIN = 400  # entries, which is about fifty trains


class Approaching(NamedTuple):
    train: str
    origin: str
    expected: bool = True  # it should leave soon, so its number may be filled in and not just listed
    train_type: str = ""
    description: str = ""
    arrived_at: float = 0

    @property
    def expected_until(self) -> float:
        return self.arrived_at + USUAL_HALT.total_seconds()

    @property
    def listed_until(self) -> float:
        return self.arrived_at + REMEMBERED.total_seconds()


def coming(desk: Desk) -> list[Approaching]:
    """Those that have arrived from a section, then those that are signalled on it."""
    return list({it.train: it for it in (*_arrived(desk), *_signalled(desk))}.values())


def sent_on(desk: Desk) -> dict[str, float]:
    """When each train last entered the section from this station. One that is being signalled now has 0."""
    left = reads.departures(desk.section, desk.station, desk.section.seq - SENT_WITHIN, desk.now - REMEMBERED)
    moves = (move for line in desk.state.lines for move in line.moves if move.origin == desk.station)
    return left | {move.train: 0 for move in moves}


def approaching(desks: list[Desk]) -> list[Approaching]:
    """`desks` are all of one station's. The train that should leave first comes first."""
    if not desks:
        return []
    now = desks[0].now.timestamp()
    gone = {train for desk in desks for train in sent_on(desk)}
    trains = {
        it.train: it._replace(expected=now < it.expected_until) if it.arrived_at else it
        for desk in desks
        for it in coming(desk)
        if it.train not in gone and (not it.arrived_at or now < it.listed_until)
    }
    return sorted(trains.values(), key=lambda it: not it.expected)


def _arrived(desk: Desk) -> list[Approaching]:
    arrived = (it for it in desk.state.recent if it.origin == desk.far and it.arrived_at)
    return [Approaching(it.train, it.origin, True, *_as_stated(desk, it.run), it.arrived_at) for it in arrived]


def _signalled(desk: Desk) -> list[Approaching]:
    return [
        Approaching(move.train, move.origin, not (move.barred or move.cancelling), *_as_stated(desk, move.run))
        for line in desk.state.lines
        for move in line.moves
        if move.origin == desk.far and move.purpose == "train"
    ]


def _as_stated(desk: Desk, run: int) -> tuple[str, str]:
    """The type and description in the enquiry. The state's type may be a guess, which must not be passed on as fact."""
    fields = desk.seen[run].fields if run in desk.seen else {}
    return fields.get("train_type", ""), fields.get("description", "")

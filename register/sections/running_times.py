"""How long a train should take in a section, and when it is overdue (GR 6.04)."""

import math
from datetime import datetime, timedelta

from interlock.state import ENTERED, Line, Movement
from register import clock
from register.models import Section

# For a section whose working timetable figures were not imported.
PASSENGER_KMH, GOODS_KMH = 60, 40
PASSENGER_GRACE, GOODS_GRACE = 10, 20


def is_passenger(train: str, train_type: str) -> bool:
    """Where the type was not given, a train with a five-digit number is taken to carry passengers."""
    return train_type == "passenger" if train_type else len(train) == 5 and train.isdigit()


def running_minutes(section: Section, passenger: bool) -> int:
    given = section.passenger_minutes if passenger else section.goods_minutes
    return given or math.ceil(60 * section.km / (PASSENGER_KMH if passenger else GOODS_KMH))


def overdue_after(section: Section, train: str, train_type: str = "") -> timedelta:
    passenger = is_passenger(train, train_type)
    return timedelta(minutes=running_minutes(section, passenger) + (PASSENGER_GRACE if passenger else GOODS_GRACE))


def due_by(section: Section, move: Movement, line: Line | None = None) -> datetime | None:
    """When a movement in the section becomes overdue. `line` is the one that it is on; by default, as it stands now.

    What enters a line block has gone there to work, so it is due by the block's end and no running time applies to it.
    Nor does one apply to a shunt, which has no due time unless it was given one.
    """
    if move.stage != ENTERED:
        return None
    line = line or next((it for it in section.state.lines if any(its.run == move.run for its in it.moves)), None)
    if line and (end := block_end(line)):
        return end
    if move.return_by:
        return datetime.fromisoformat(move.return_by)
    if move.is_shunt or (line and line.blocked):
        return None
    return clock.from_epoch(move.left_at) + overdue_after(section, move.train, move.train_type)


def block_end(line: Line) -> datetime | None:
    """When the line's block is due to end, if it has one and an end was given."""
    return datetime.fromisoformat(line.block_until) if line.blocked and line.block_until else None

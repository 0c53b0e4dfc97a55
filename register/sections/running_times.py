"""How long a train should take in a section, and when it is overdue (GR 6.04)."""

import math
from datetime import datetime, timedelta

from interlock.state import ENTERED, Movement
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


def due_by(section: Section, move: Movement) -> datetime | None:
    """When a movement in the section becomes overdue. A shunt has no such time unless it was given one."""
    if move.stage != ENTERED:
        return None
    if move.return_by:
        return datetime.fromisoformat(move.return_by)
    if move.is_shunt:
        return None
    return clock.from_epoch(move.left_at) + overdue_after(section, move.train, move.train_type)

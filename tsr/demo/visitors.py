"""Which stations somebody is working just now. The simulated Station Masters stand aside there."""

from typing import Any

from django.contrib.auth.signals import user_logged_in, user_logged_out

from register import clock
from register.models import Role, Staff
from register.signals import Recorded, entry_recorded
from tsr.demo import division

GONE_AFTER = 150  # seconds; a browser may let a hidden tab poll only once a minute

_last_seen: dict[str, float] = {}


def seen(user: Staff, **signal: Any) -> None:
    if user.role == Role.STATION_MASTER:
        _last_seen.update(dict.fromkeys(user.stations, clock.now().timestamp()))


def at(station: str) -> bool:
    return clock.now().timestamp() - _last_seen.get(station, 0) < GONE_AFTER


def watch() -> None:
    user_logged_in.connect(seen)
    user_logged_out.connect(_left)
    entry_recorded.connect(_wrote)


def _left(user: Staff | None, **signal: Any) -> None:
    for station in user.stations if user else ():
        _last_seen.pop(station, None)


def _wrote(recorded: Recorded, **signal: Any) -> None:
    entry = recorded.entry
    own_entry = entry.data["role"] == Role.STATION_MASTER and "heard" not in entry.data
    if own_entry and entry.staff_id != division.simulated(entry.station):
        _last_seen[entry.station] = entry.recorded_at.timestamp()

"""The demo's running lines. Every station is of class B, so a train runs whether or not a line is nominated."""

from collections.abc import Container, Iterable
from contextlib import suppress
from typing import Any
from uuid import uuid4

from register.errors import Refused
from register.models import Staff, StationLog
from register.stations import permissions, recording
from tsr.demo import division

LINES = {division.HOME: "1,2,3,4,GOODS LOOP", "SNG": "1,2,3", "KSP": "1,2,3"}


def create(junctions: Iterable[str] = ()) -> None:
    every = dict.fromkeys(junctions, "1,2,3,4") | LINES
    StationLog.objects.bulk_create(StationLog(station=code, running_lines=lines) for code, lines in every.items())


def _write(staff: Staff, station: str, action: str, **fields: Any) -> None:
    recording.record(staff, station, {"id": str(uuid4()), "action": action, **fields})


def nominate(staff: Staff, station: str, train: str) -> None:
    """The first clear line, if the station has one."""
    log = permissions.log_of(station)
    clear = [name for name in log.lines if log.yard.line(name).state == "clear"]
    if clear and train not in log.yard.received:
        with suppress(Refused):  # a visitor may have taken it meanwhile
            _write(staff, station, "nominate", train=train, running_line=clear[0])


def tidy(staff: Staff, station: str, expected: Container[str]) -> None:
    """Frees the lines of trains that have ended their run here, or that are no longer coming."""
    log = permissions.log_of(station)
    for train in (it for it in log.yard.unplaced if it not in expected):
        with suppress(Refused):
            _write(staff, station, "withdraw_nomination", train=train, reason="It is in a siding")
    for line in map(log.yard.line, log.lines):
        if line.state in ("nominated", "occupied") and line.train not in expected:
            with suppress(Refused):
                if line.state == "nominated":
                    _write(staff, station, "withdraw_nomination", train=line.train, reason="It is not coming")
                else:
                    _write(staff, station, "clear_running_line", running_line=line.name)


def stable_a_load(staff: Staff) -> None:
    _write(staff, division.HOME, "block_running_line", running_line="GOODS LOOP", reason="Stabled load of 42 wagons")

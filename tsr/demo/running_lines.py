"""The demo's running lines. Every station is of class B, so a train runs whether or not a line is nominated."""

from contextlib import suppress
from typing import Any
from uuid import uuid4

from register.errors import Refused
from register.models import Staff, StationLog
from register.stations import permissions, recording
from tsr.demo import division

LINES = {division.HOME: "1,2,3,4,GOODS LOOP", "SNG": "1,2,3", "KSP": "1,2,3"}


def create() -> None:
    StationLog.objects.bulk_create(StationLog(station=code, running_lines=lines) for code, lines in LINES.items())


def _write(staff: Staff, station: str, action: str, **fields: Any) -> None:
    recording.record(staff, station, {"id": str(uuid4()), "action": action, **fields})


def nominate(staff: Staff, station: str, train: str) -> None:
    """The first clear line, if the station has one."""
    log = permissions.log_of(station)
    if clear := [name for name in log.lines if log.yard.line(name).state == "clear"]:
        with suppress(Refused):  # a visitor may have taken it meanwhile
            _write(staff, station, "nominate", train=train, running_line=clear[0])


def stable_a_load(staff: Staff) -> None:
    _write(staff, division.HOME, "block_running_line", running_line="GOODS LOOP", reason="Stabled load of 42 wagons")

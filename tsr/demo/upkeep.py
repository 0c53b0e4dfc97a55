"""The demo's S&T side: answering failures, planned work, and the instruments' maintenance."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NamedTuple
from uuid import uuid4

from failures import recording
from failures.maintenance.recording import describe, record_check
from failures.maintenance.schedule import ROUNDS
from failures.models import Failure
from register import clock
from register.models import Section, Staff

READINGS = {"battery_volts": "12.4", "line_milliamps": "22", "earth_ohms": "4.5"}
NEGLECTED = ("KSP-NDG", "NDG", "maintainer_weekly")  # so that something shows as overdue
AFTER_A_BLOCK = {"cause_found": "No defect: suspended for a line block", "action_taken": "Instrument tested"}


class Fault(NamedTuple):
    what: str  # a block failure's cause, or the kind of other gear
    details: str
    cause_found: str = ""
    action_taken: str = ""
    gear_name: str = ""

    @property
    def findings(self) -> dict[str, str]:
        return {"cause_found": self.cause_found, "action_taken": self.action_taken}


def _request(**fields: Any) -> dict[str, Any]:
    return {"id": str(uuid4()), **fields}


def attend(engineer: Staff, failure: Failure, slowness: float = 1) -> Iterator[float]:
    yield 240 * slowness**2
    recording.record(engineer, failure.pk, _request(action="acknowledge"))
    yield 2100 * slowness
    recording.record(engineer, failure.pk, _request(action="attend"))


def detain(station_master: Staff, failure: Failure, train: str, minutes: int) -> None:
    recording.record(station_master, failure.pk, _request(action="detain", train=train, minutes=str(minutes)))


def signal_failure(station_master: Staff, maintainer: Staff, cause_found: str, action_taken: str) -> Iterator[float]:
    fault = Fault("signal", "Will not clear", cause_found, action_taken, "Up Home S-2")
    return gear_failure(station_master, maintainer, fault)


def gear_failure(station_master: Staff, maintainer: Staff, fault: Fault, slowness: float = 1) -> Iterator[float]:
    gear = {"gear": fault.what, "gear_name": fault.gear_name, "details": fault.details}
    failure = recording.report(station_master, _request(station=station_master.stations[0], **gear)).failure
    yield from attend(maintainer, failure, slowness)
    detain(station_master, failure, "56302", round(12 * slowness))
    yield 1500 * slowness
    recording.record(maintainer, failure.pk, _request(action="rectify", **fault.findings))
    yield 180
    recording.record(station_master, failure.pk, _request(action="accept"))


def planned_work(station_master: Staff, maintainer: Staff) -> Iterator[float]:
    notice = {"gear": "point_machine", "gear_name": "103", "work": "Quarterly overhaul", "minutes": "45"}
    work = recording.plan(maintainer, _request(station=station_master.stations[0], **notice)).failure
    yield 300
    recording.record(station_master, work.pk, _request(action="consent"))
    yield 2400
    recording.record(maintainer, work.pk, _request(action="reconnect"))
    yield 200
    recording.record(station_master, work.pk, _request(action="confirm_reconnection"))


def maintain(engineer: Staff) -> None:
    """In a large division, some more checks are overdue and some earths are bad."""
    today = clock.today()
    for number, section in enumerate(Section.objects.all(), 1):
        for station in section.ends:
            overhauled = today - timedelta(days=200 * (1 + number % 12))
            describe(engineer, section, station, _request(make="Demo workshop", overhauled_on=str(overhauled)))
            for name, its_round in ROUNDS.items():
                neglected = (section.id, station, name) == NEGLECTED or number % 17 == 0
                done_on = today - timedelta(days=10 if neglected else 2)
                found = READINGS | ({"earth_ohms": "14"} if number % 29 == 0 else {})
                readings = {it: value for it, value in found.items() if it in its_round.readings}
                record_check(engineer, section, station, _request(round=name, done_on=str(done_on), **readings))

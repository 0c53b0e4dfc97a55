"""The demo's S&T side: answering failures, and the instruments' maintenance."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any
from uuid import uuid4

from failures import recording
from failures.maintenance.recording import describe, record_check
from failures.maintenance.schedule import ROUNDS
from failures.models import Failure
from register import clock
from register.models import Section, Staff

READINGS = {"battery_volts": "12.4", "line_milliamps": "22", "earth_ohms": "4.5"}
NEGLECTED = ("KSP-NDG", "NDG", "maintainer_weekly")  # so that something shows as overdue


def _request(**fields: Any) -> dict[str, Any]:
    return {"id": str(uuid4()), **fields}


def attend(engineer: Staff, failure: Failure) -> Iterator[float]:
    yield 240
    recording.record(engineer, failure.pk, _request(action="acknowledge"))
    yield 2100
    recording.record(engineer, failure.pk, _request(action="attend"))


def signal_failure(station_master: Staff, maintainer: Staff, cause_found: str, action_taken: str) -> Iterator[float]:
    gear = {"gear": "signal", "gear_name": "Up Home S-2", "details": "Will not clear"}
    failure = recording.report(station_master, _request(station=station_master.stations[0], **gear)).failure
    yield from attend(maintainer, failure)
    recording.record(station_master, failure.pk, _request(action="detain", train="56302", minutes="12"))
    yield 1500
    findings = {"cause_found": cause_found, "action_taken": action_taken}
    recording.record(maintainer, failure.pk, _request(action="rectify", **findings))
    yield 180
    recording.record(station_master, failure.pk, _request(action="accept"))


def maintain(engineer: Staff) -> None:
    today = clock.today()
    for number, section in enumerate(Section.objects.all(), 1):
        for station in section.ends:
            overhauled = today - timedelta(days=200 * number)
            describe(engineer, section, station, _request(make="Demo workshop", overhauled_on=str(overhauled)))
            for name, its_round in ROUNDS.items():
                done_on = today - timedelta(days=10 if (section.id, station, name) == NEGLECTED else 2)
                readings = {it: value for it, value in READINGS.items() if it in its_round.readings}
                record_check(engineer, section, station, _request(round=name, done_on=str(done_on), **readings))

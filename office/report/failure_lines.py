"""The report's lines that come from the failure register, and not from a section's log."""

from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction

from failures.gear import GEAR
from failures.models import Event, Failure, Stage
from interlock.causes import CAUSES
from office import failure_facts
from office.exception_kinds import time_on
from office.models import Flag, Report
from register import clock
from register.sections.recording import LATEST


def still_open(failure: Failure, day: date) -> Flag:
    return _line(failure, day, f"failure:{failure.pk}:{day}", "open_failure", "open_failure")


def flag_new(division: str, first_day: date) -> None:
    """Flags each failure on the day that it was recorded, and keeps that line current until the report is issued.

    `first_day` is the first that has no report.
    """
    since = clock.span(first_day)[0] - LATEST - timedelta(days=1)  # a late entry's failure is dated back
    reports = Event.objects.filter(seq=1, failure__in=Failure.objects.filter(division=division, reported_at__gte=since))
    recent = {f"failed:{it.failure_id}": it for it in reports.select_related("failure")}
    stored = Flag.objects.in_bulk(recent, field_name="key")
    changed = []
    for key, report in recent.items():
        old, recorded_on = stored.get(key), clock.day_of(datetime.fromisoformat(report.data["recorded_at"]))
        day = old.day if old else min(recorded_on, clock.today())
        if day >= first_day:
            new = _of_the_day(report.failure, day, key)
            if not old or (old.wording, old.blanks) != (new.wording, new.blanks):
                changed.append(new)
    if changed:
        with transaction.atomic():
            if not Report.objects.in_force().filter(division=division, day__gte=first_day).exists():
                Flag.objects.bulk_create(
                    changed, 500, update_conflicts=True, unique_fields=["key"], update_fields=["wording", "blanks"]
                )


def _of_the_day(failure: Failure, day: date, key: str) -> Flag:
    if not failure.closed_at or failure.closed_at >= clock.span(day)[1]:
        return _line(failure, day, key, "failure", "failure")
    wording = "failure_in_error" if failure.stage == Stage.WITHDRAWN else "failure_closed"
    return _line(failure, day, key, "failure", wording, minutes_out=failure_facts.minutes_out(failure))


def _line(failure: Failure, day: date, key: str, kind: str, wording: str, **more: Any) -> Flag:
    gear = f"({failure.gear_name}) " if failure.gear_name else ""
    return Flag(
        key=key,
        division_id=failure.division_id,
        section_id=failure.section_id if failure.is_block else None,
        day=day,
        kind=kind,
        at=failure.reported_at,
        station=failure.station_id,
        wording=wording,
        blanks={
            "number": failure_facts.number(failure),
            "label": CAUSES[failure.cause].label if failure.causes else GEAR[failure.gear].label,
            "since": time_on(day, failure.failed_at),
            "id": failure.pk,
            "details": gear + failure.details,
            **more,
        },
    )

"""The one write path for what people record on a failure. The same `id` always gets the same event."""

from collections.abc import Collection
from datetime import datetime
from typing import Any
from uuid import uuid4

from django.db import connection
from django.utils.translation import gettext
from django.utils.translation import gettext as _

from failures import planned_work, steps, store
from failures.gear import BLOCK, LSS
from failures.models import Event, Failure
from failures.step_requests import Asked
from interlock import hazards
from interlock.citations import OWN_POLICY
from register import clock, parsers
from register.durability import standby
from register.durability.transactions import writing
from register.errors import Forbidden, Malformed, NotFound, Refused
from register.journal.repeats import once
from register.models import Entry, Section, Staff
from register.sections import permissions, recording
from register.sections.store import lock_section

_HEEDED_BY_THE_SECTION = ("consent", "accept", "withdraw")


def failure_for(staff: Staff, failure_id: int) -> Failure:
    failure = Failure.records.filter(pk=failure_id).first()
    if failure is None:
        raise NotFound("no_such_failure", _("There is no such failure record."))
    if not failure.shows_to(staff):
        raise Forbidden("not_your_failure", _("That failure is not at your stations or in your division."))
    return failure


def report(staff: Staff, data: object) -> Event:
    """Opens a record for gear other than a block instrument, or raises a `Rejected`."""
    check_role(staff, steps.REPORT.roles)
    asked = Asked(staff, "report", data)
    station = asked.read("station", parsers.station)
    if station not in staff.stations:
        raise _not_your_station(station)
    section = asked.optional("section", lambda it: _section_at(staff, station, it))

    def write() -> Event:
        if earlier := _earlier(asked):
            return earlier
        fields = asked.fields(steps.REPORT, "station", "section")
        division = section.division_id if section else staff.division_id
        draft = _draft(staff, asked, "report", station, fields)
        return store.begin(draft, gear=fields["gear"], division_id=division, section_id=section and section.id)

    return once(write, f"failures at {station}")


def plan(staff: Staff, data: object) -> Event:
    """Gives a Station Master the T/351 for planned work, or raises a `Rejected`."""
    check_role(staff, steps.PLAN.roles)
    asked = Asked(staff, "plan", data)
    station = asked.read("station", parsers.station)
    if station not in planned_work.stations_of(staff):
        raise _not_your_station(station)
    section = asked.optional("section", lambda it: _section_at(staff, station, it))

    def write() -> Event:
        if earlier := _earlier(asked):
            return earlier
        fields = asked.fields(steps.PLAN, "station", "section")
        if section is None and fields["gear"] in (BLOCK, LSS):
            raise Malformed("section", _("must be given for a block instrument or a Last Stop Signal"), "missing")
        places = {"division_id": staff.division_id}
        if section:
            places = {"division_id": section.division_id, "section_id": section.id}
            if fields["gear"] == BLOCK:
                places["other_station_id"] = section.layout.other(station)
        draft = _draft(staff, asked, "ask_disconnection", station, fields)
        return store.begin(draft, planned=True, gear=fields["gear"], **places)

    return once(write, f"failures at {station}")


def record(staff: Staff, failure_id: int, data: object) -> Event:
    """Records one of `steps.STEPS`, or raises a `Rejected`."""
    failure = failure_for(staff, failure_id)
    asked = Asked(staff, failure.pk, data)
    action = asked.read("action", lambda it: parsers.choice(it, steps.STEPS))
    check_role(staff, steps.STEPS[action].roles)
    if action == "certify" and not failure.planned:
        return _certify(staff, failure, asked)

    def write() -> Event:
        # The section's rules heed these steps, so they must not pass one of its entries on the way.
        heeded = action in (planned_work.IN_THE_REGISTER if failure.planned else _HEEDED_BY_THE_SECTION)
        section = _locked_section(failure) if heeded else None
        locked = store.locked(Failure.records.filter(pk=failure.pk)) or failure
        if earlier := _earlier(asked):
            return earlier
        station, fields = _checked(staff, locked, asked, action)
        if section and locked.planned and action == "consent":
            planned_work.check_not_in_use(section, locked)
        if action == "telephone":
            locked.messages.filter(telephoned_at=None).update(telephoned_at=clock.now(), telephoned_by=staff.name)
        event = store.append(locked, _draft(staff, asked, action, station, fields))
        if section and locked.planned:
            planned_work.tell_the_section(staff, section, event)
        elif section and locked.gear == LSS and event.failure.closed_at:
            _signal_back_in_use(staff, section, event.failure)
        return event

    return once(write, f"failure {failure.pk}")


def _locked_section(failure: Failure) -> Section | None:
    with connection.cursor() as cursor:
        return lock_section(cursor, failure.section_id) if failure.section_id else None


def _signal_back_in_use(staff: Staff, section: Section, failure: Failure) -> None:
    """The Station Master who closes the record of a Last Stop Signal says so in the Train Signal Register too."""
    for line in section.state.lines:
        if any(it.station == failure.station_id for it in hazards.of_kind(line.hazards, hazards.LSS_FAILED)):
            step = {"id": str(uuid4()), "action": "lss_restored", "station": failure.station_id, "line": line.name}
            by = failure.rectified_by or f"{staff.name}: failure {failure.number} was reported in error"
            recording.record(staff, section.id, {**step, "certified_by": by})


def _certify(staff: Staff, failure: Failure, asked: Asked) -> Event:
    """An entry of the Train Signal Register, which the failure register then follows.

    The section is locked first, so that the certificate cannot land on a later failure or cause than was checked.
    """
    standby.require()
    with writing(failure.section_id or ""), connection.cursor() as cursor:
        section = lock_section(cursor, failure.section_id or "")
        failure = store.locked(Failure.objects.filter(pk=failure.pk)) or failure
        repeat = Entry.objects.filter(request_id=asked.id).first()
        if repeat:
            station = repeat.station
        else:
            _earlier(asked)
            station = _checked(staff, failure, asked, "certify")[0]
            _check_in_step(section, failure)
        request = {name: value for name, value in asked.given.items() if name != "seen"}
        recording.record(staff, failure.section_id or "", {**request, "action": "certify", "station": station})
        event = failure.events.filter(request_id=asked.id).first()
    if event is None:
        message = _("The certificate is in the Train Signal Register. This record will show it shortly.")
        raise Refused("catching_up", message, rule=OWN_POLICY)
    return event


def _check_in_step(section: Section | None, failure: Failure) -> None:
    standing = section.state.failure if section else None
    if not standing or (standing.entry, list(standing.causes)) != (failure.entry_seq, failure.causes):
        message = _("This record is behind the Train Signal Register. Read it again in a moment.")
        raise Refused("catching_up", message, rule=OWN_POLICY)


def _checked(staff: Staff, failure: Failure, asked: Asked, action: str) -> tuple[str, dict[str, Any]]:
    step = steps.STEPS[action]
    fields = asked.fields(step, "action", "station")
    for guard in steps.guards_of(action):
        if not guard.holds(failure):
            raise Refused(guard.code, gettext(guard.message), rule=guard.paragraph)
    if fields.pop("seen", failure.raised) < failure.raised:
        message = _("Something more has been reported since you read this failure. Read it again first.")
        raise Refused("nothing_new_reported", message, field="seen", rule=OWN_POLICY)
    failed_at = failure.failed_at.replace(second=0, microsecond=0)
    if "occurred_at" in fields and datetime.fromisoformat(fields["occurred_at"]) < failed_at:
        raise Malformed("occurred_at", _("is before the failure began"))
    stations = steps.stations_for(staff, failure, action)
    station = asked.optional("station", parsers.station) or next(iter(stations), failure.notice_station)
    if station not in stations:
        raise _not_your_station(station)
    return station, fields


def check_role(staff: Staff, roles: Collection[str]) -> None:
    if staff.role not in roles:
        raise Forbidden("not_your_role", _("Your post does not make this entry."))


def _not_your_station(station: str) -> Forbidden:
    return Forbidden("not_your_station", _("You do not speak for %(station)s here.") % {"station": station})


def _section_at(staff: Staff, station: str, value: object) -> Section:
    section = permissions.section_for(staff, parsers.text(value, 60))
    if station not in section.ends:
        raise ValueError(_("does not touch that station"))
    return section


def _earlier(asked: Asked) -> Event | None:
    return asked.answered(Event.objects.filter(request_id=asked.id).first())


def _draft(staff: Staff, asked: Asked, action: str, station: str, fields: dict[str, Any]) -> store.Draft:
    now = clock.now().isoformat()
    who = staff.staff_id, staff.name, str(staff.role)
    return store.Draft(str(asked.id), asked.fingerprint, action, station, *who, now, now, fields)

"""Records an instrument's particulars and its checks. The same `id` always gets the same row."""

from typing import Any, TypeVar

from django.utils.translation import gettext as _

from failures.maintenance.fields import PARTICULARS, reader
from failures.maintenance.schedule import ROUNDS
from failures.models import Check, InstrumentRecord
from failures.recording import check_role
from failures.step_requests import Asked
from failures.steps import SE
from register import clock, parsers
from register.errors import Malformed
from register.journal.repeats import once
from register.models import Section, Staff

Row = TypeVar("Row", Check, InstrumentRecord)


def describe(staff: Staff, section: Section, station: str, data: object) -> InstrumentRecord:
    check_role(staff, SE)
    asked = Asked(staff, [section.id, station], data)
    asked.only(PARTICULARS)
    particulars = {name: asked.optional(name, reader(name)) for name in PARTICULARS}
    particulars |= {"make": asked.read("make", reader("make")), "serial_number": particulars["serial_number"] or ""}
    return _sign(InstrumentRecord, staff, section, station, asked, particulars)


def record_check(staff: Staff, section: Section, station: str, data: object) -> Check:
    """Every item of the round is taken as in order, unless it is named as `defect_<item>`."""
    asked = Asked(staff, [section.id, station], data)
    name = asked.read("round", lambda it: parsers.choice(it, ROUNDS))
    made = ROUNDS[name]
    check_role(staff, made.roles)
    asked.only(("round", "done_on", "remarks", *made.readings, *(f"defect_{item}" for item in made.items)))
    readings = {
        it: asked.read(it, reader(it)) for it, one in made.readings.items() if one.required or it in asked.given
    }
    defects = [item for item in made.items if asked.optional(f"defect_{item}", reader(f"defect_{item}"))]
    remarks = asked.optional("remarks", reader("remarks")) or ""
    if defects and not remarks:
        raise Malformed("remarks", _("must say what was wrong and what is being done about it"), "missing")
    done_on = asked.optional("done_on", reader("done_on")) or clock.today()
    found = {"round": name, "done_on": done_on, "defects": defects, "readings": readings, "remarks": remarks}
    return _sign(Check, staff, section, station, asked, found)


def _sign(model: type[Row], staff: Staff, section: Section, station: str, asked: Asked, found: dict[str, Any]) -> Row:
    def write() -> Row:
        return asked.answered(model.objects.filter(request_id=asked.id).first()) or model.objects.create(
            section=section,
            station_id=station,
            request_id=asked.id,
            fingerprint=asked.fingerprint,
            staff_id=staff.staff_id,
            staff_name=staff.name,
            recorded_at=clock.now(),
            **found,
        )

    return once(write, f"instrument {section.id}")

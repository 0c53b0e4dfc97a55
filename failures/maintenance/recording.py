"""Records an instrument's particulars and its checks. The same `id` always gets the same row."""

import re
from datetime import date
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from failures.maintenance.schedule import MOST_OHMS, ROUNDS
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
    asked.only(("make", "serial_number", "installed_on", "overhauled_on"))
    particulars = {
        "make": asked.read("make", lambda it: parsers.text(it, 100)),
        "serial_number": asked.optional("serial_number", lambda it: parsers.text(it, 40)) or "",
        "installed_on": asked.optional("installed_on", _past_day),
        "overhauled_on": asked.optional("overhauled_on", _past_day),
    }
    return _sign(InstrumentRecord, staff, section, station, asked, particulars)


def record_check(staff: Staff, section: Section, station: str, data: object) -> Check:
    """Every item of the round is taken as in order, unless it is named as `defect_<item>`."""
    asked = Asked(staff, [section.id, station], data)
    name = asked.read("round", lambda it: parsers.choice(it, ROUNDS))
    made = ROUNDS[name]
    check_role(staff, made.roles)
    asked.only(("round", "done_on", "remarks", *made.readings, *(f"defect_{item}" for item in made.items)))
    readings = {it: asked.read(it, _reading) for it, one in made.readings.items() if one.required or it in asked.given}
    defects = [item for item in made.items if asked.optional(f"defect_{item}", parsers.flag)]
    remarks = asked.optional("remarks", lambda it: parsers.text(it, 1000)) or ""
    if (defects or readings.get("earth_ohms", 0) > MOST_OHMS) and not remarks:
        raise Malformed("remarks", _("must say what was wrong and what is being done about it"), "missing")
    done_on = asked.optional("done_on", _past_day) or clock.today()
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


def _past_day(value: object) -> date:
    day = parsers.any_day(value)
    if not date(1900, 1, 1) <= day <= clock.today():
        raise ValueError(_("must be today or earlier, and not before 1900"))
    return day


def _reading(value: object) -> float:
    number = parsers.plain(value)
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]{1,3})?|\.[0-9]{1,3}", number):
        raise ValueError(_("must be a number such as 12.5"))
    return float(number)

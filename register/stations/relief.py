"""One handover, or one taking of charge, for all of a station's sections. It is recorded in all of them or in none."""

from typing import Any
from uuid import uuid5

from django.utils.translation import gettext as _

from interlock.citations import OWN_POLICY
from interlock.station import duty
from register.console.desk import Desk, desks_at
from register.errors import Malformed, Refused
from register.models import Staff, StationLog
from register.sections import recording, store
from register.stations import permissions
from register.stations.entry_requests import Request


def lock_sections(code: str) -> None:
    """All of them before the station, and in the order of their ids, so that two reliefs cannot deadlock."""
    with store.prepared_cursor() as cursor:
        for section_id in sorted(it.id for it in permissions.sections_at(code)):
            store.lock_section(cursor, section_id)


def desks_to_relieve(staff: Staff, code: str, leaving: bool) -> list[Desk]:
    return [desk for desk in desks_at(staff, code) if desk.in_charge == leaving]


def in_every_section(staff: Staff, log: StationLog, request: Request) -> dict[str, Any]:
    """Takes the step in each section, and gives the facts of the station's own entry."""
    code, action = log.station, request.rule.action
    shared = {name: value for name, value in request.fields.items() if name != "sections"}
    readings, known = request.fields.get("sections", {}), sorted(it.id for it in permissions.sections_at(code))
    if not set(readings) <= set(known):
        raise Malformed("sections", _("must be one of: %(choices)s") % {"choices": ", ".join(known)})
    desks = desks_to_relieve(staff, code, request.rule is duty.HAND_OVER)
    if not desks:
        raise Refused("already_in_charge", _("You are in charge of every instrument here."), rule=OWN_POLICY)
    entries, outstanding = {}, []
    for name in (desk.section.id for desk in desks):
        data = {"id": str(uuid5(request.id, name)), "station": code, "action": action}
        try:
            entry = recording.record(staff, name, data | shared | request.late | readings.get(name, {}))
        except Refused as error:
            raise Refused(error.code, f"{name}: {error.message}", field=error.field, rule=error.rule) from None
        except Malformed as error:
            raise Malformed(error.field, f"{error.problem} ({name})", error.code) from None
        entries[name] = entry.seq
        outstanding += [{**item, "section": name} for item in entry.data["facts"]["outstanding"]]
    return {"sections": entries, "outstanding": outstanding + duty.outstanding(log.yard)}

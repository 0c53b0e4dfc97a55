"""What a planned disconnection under T/351 means to its block section."""

from contextlib import suppress
from uuid import uuid4

from django.utils.translation import gettext as _

from failures import hazards
from failures.gear import GEAR
from failures.models import Event, Failure
from interlock.citations import OWN_POLICY
from register.errors import Forbidden, Refused
from register.models import Section, Staff
from register.sections import recording

IN_THE_REGISTER = {
    "consent": "{gear}: disconnection allowed under T/351 No. {serial}, planned work {number}.",
    "confirm_reconnection": "{gear}: reconnected and tested under T/351 No. {serial}, planned work {number}.",
}


def stations_of(staff: Staff) -> list[str]:
    """The stations that a person may give a notice to."""
    return staff.stations or sorted(
        {code for ends in staff.sections().values_list("up_from", "up_to") for code in ends}
    )


def check_not_in_use(section: Section, work: Failure) -> None:
    """An instrument is not given up while a movement depends on it. `section` must be locked."""
    if work.is_block and any(line.moves and not line.suspended for line in section.state.lines):
        message = _("A movement is being worked on this instrument. Allow the disconnection when the line is closed.")
        raise Refused("instrument_idle", message, rule=OWN_POLICY)


def tell_the_section(staff: Staff, section: Section, event: Event) -> None:
    """Marks the locked section for its rules, and writes a red entry, which both consoles show at once."""
    work = event.failure
    marked = hazards.planned_and_out().filter(section=section).exists()
    Section.objects.filter(pk=section.pk).update(gear_disconnected=marked)
    gear = f"{GEAR[work.gear].label} {work.gear_name}"
    text = IN_THE_REGISTER[event.action].format(gear=gear, serial=work.notices[-1]["serial"], number=work.number)
    entry = {"id": str(uuid4()), "action": "occurrence", "station": work.station_id, "topic": "special", "text": text}
    with suppress(Forbidden, Refused):  # the T/351 is the record, and the rules heed it without this entry
        recording.record(staff, section.id, entry)

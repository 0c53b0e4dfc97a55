"""Whom a person speaks for at a section, and what they may do there."""

import json
from datetime import datetime

from django.utils.translation import gettext as _

from interlock import Offer, State, Step, available
from interlock.common_guards import PN_ATTEMPTS
from register import clock
from register.clock_steps import allowances
from register.errors import Forbidden, NotFound
from register.models import Role, Section, Staff
from register.sections import outside_facts, surroundings


def checked(staff: Staff, section: Section | None) -> Section:
    if section is None:
        raise NotFound(
            "no_such_section", _("There is no such section. Its id is two station codes, Up end first, and any track.")
        )
    if not staff.sees(section):
        raise Forbidden("not_your_section", _("That section is not at your stations or in your division."))
    return section


def section_for(staff: Staff, section_id: str) -> Section:
    """A section that this person may see."""
    return checked(staff, Section.objects.select_related("up_from", "up_to").filter(pk=section_id.upper()).first())


def voices(staff: Staff, section: Section, state: State) -> dict[str, bool]:
    """The stations that a person may name in a request, each with whether its entries are marked as heard."""
    found = dict.fromkeys(staff.ends_of(section), False)
    if staff.role == Role.STATION_MASTER:
        for side, end in enumerate(section.ends):
            keeps_other_end = section.ends[1 - side] in staff.stations
            in_charge_there = state.ends[1 - side].in_charge == staff.staff_id
            if state.ends[side].on_paper and keeps_other_end and (in_charge_there or end not in found):
                found[end] = True
    return found


def spent_pns(section: Section) -> frozenset[int]:
    if section.misheard == "{}":
        return frozenset()
    return frozenset(int(seq) for seq, count in json.loads(section.misheard).items() if count >= PN_ATTEMPTS)


def blank_step(staff: Staff, section: Section, state: State, now: datetime, late: bool, alone: bool = False) -> Step:
    """All that the rules need to say what a person may do, but for the station and the action."""
    return Step(
        "",
        "",
        staff.staff_id,
        section.seq + 1,
        at=now.timestamp(),
        recorded_at=now.timestamp(),
        late=late,
        role=staff.role,
        spent_pns=spent_pns(section),
        clock_steps=allowances.for_waits(state),
        gates=section.gates,
        elsewhere=outside_facts.hazards_in_a_failure(section, state),
        stations=() if alone else surroundings.for_offers(section, state),
    )


def offers(
    staff: Staff,
    section: Section,
    state: State,
    late: bool = False,
    line_clears: tuple[tuple[int, int], ...] | None = None,
    alone: bool = False,
) -> dict[str, list[Offer]]:
    """What a person may record now, by the station that it is for. `alone` heeds no other section or running line."""
    if section.closed:
        return {station: [] for station in voices(staff, section, state)}
    if line_clears is None:
        line_clears = outside_facts.line_clears(section, state)
    who = blank_step(staff, section, state, clock.now(), late, alone)._replace(line_clears=line_clears)
    return {
        station: available(section.layout, state, who._replace(station=station, heard=heard))
        for station, heard in voices(staff, section, state).items()
    }

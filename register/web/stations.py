"""Where a Station Master is working. One who relieves at many stations picks one, and the sign-in remembers it."""

from django.http import HttpRequest

from register.models import Role, Section, Staff
from register.web.access import staff_of

_KEY = "station"


def charges_of(staff: Staff) -> list[tuple[Section, str]]:
    """Each instrument that a person is in charge of, as its section and its station."""
    if staff.role != Role.STATION_MASTER:
        return []
    return [
        (section, station)
        for section in staff.sections().select_related("up_from", "up_to")
        for station, end in zip(section.ends, section.state.ends, strict=True)
        if end.in_charge == staff.staff_id and station in staff.stations
    ]


def picked(request: HttpRequest) -> str:
    """Nothing for another post, or while it is not known which of several stations is meant."""
    staff = staff_of(request)
    if staff.role != Role.STATION_MASTER:
        return ""
    if len(staff.stations) == 1:
        return str(staff.stations[0])
    if request.session.get(_KEY) in staff.stations:
        return str(request.session[_KEY])
    in_charge_at = {station for _section, station in charges_of(staff)}
    return in_charge_at.pop() if len(in_charge_at) == 1 else ""


def pick(request: HttpRequest, station: str) -> None:
    if len(staff_of(request).stations) > 1 and request.session.get(_KEY) != station:
        request.session[_KEY] = station

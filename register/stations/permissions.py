"""Who may see a station, and who is in charge of it."""

from django.db.models import Q
from django.utils.translation import gettext as _

from register.errors import Forbidden, NotFound
from register.models import Section, Staff, Station, StationLog


def sections_at(code: str) -> list[Section]:
    return list(Section.objects.filter(Q(up_from=code) | Q(up_to=code)).select_related("up_from", "up_to"))


def station_for(staff: Staff, code: str) -> Station:
    """A station that this person may see."""
    station = Station.objects.filter(pk=code.upper()).first()
    if station is None:
        raise NotFound("no_such_station", _("There is no such station."))
    if not any(station.code in staff.ends_of(section) for section in sections_at(station.code)):
        raise Forbidden("not_your_station", _("That is not one of your stations."))
    return station


def log_of(code: str) -> StationLog:
    """For reading. A station that has no log yet reads as one with an empty log."""
    return StationLog.objects.filter(pk=code).first() or StationLog(station=code)


def is_in_charge(staff: Staff, code: str, sections: list[Section]) -> bool:
    return any(it.state.ends[it.layout.side(code)].in_charge == staff.staff_id for it in sections)

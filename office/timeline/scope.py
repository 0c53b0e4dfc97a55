"""Which stations and times a reader asks for, and may see."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from django.db.models import Q
from django.utils.translation import gettext as _

from register import clock, parsers
from register.errors import Forbidden, Malformed
from register.models import Section, Staff, Station
from register.web.query_times import query_time

USUAL = timedelta(hours=24)


class Scope(NamedTuple):
    staff: Staff
    stations: list[str]
    sections: list[Section]  # of those stations
    start: datetime
    end: datetime  # included

    @property
    def query(self) -> str:
        return urlencode(
            {"stations": " ".join(self.stations), "from": self.start.isoformat(), "to": self.end.isoformat()}
        )


def scope_of(staff: Staff, asked: Mapping[str, str]) -> Scope:
    stations, sections = stations_of(staff, asked.get("stations", ""), "stations", _("Stations"))
    now = clock.now()
    start = time_of(asked, "from", _("From"), now)
    end = time_of(asked, "to", _("To"), start or now, ahead=bool(start), day_ends=True) or max(now, start or now)
    if start and end < start:
        raise Malformed("to", _("is before the start"), label=_("To"))
    return Scope(staff, stations, sections, start or end - USUAL, end)


def time_of(asked: Mapping[str, str], name: str, label: str, near: datetime, **how: bool) -> datetime | None:
    try:
        return query_time(asked[name], near, **how) if parsers.plain(asked.get(name, "")) else None
    except ValueError as error:
        raise Malformed(name, str(error), label=label) from None


def stations_of(staff: Staff, written: str, field: str, label: str) -> tuple[list[str], list[Section]]:
    """The stations' codes, and those of their sections that the reader may see."""
    try:
        codes = list(dict.fromkeys(map(parsers.station, re.findall(r"[^\s,;+]+", written))))
    except ValueError as error:
        raise Malformed(field, str(error), label=label) from None
    if not codes:
        raise Malformed(field, _("is missing"), "missing", label=label)
    touching = Q(up_from__in=codes) | Q(up_to__in=codes)
    sections = list(staff.sections().filter(touching).select_related("up_from", "up_to"))
    own = {end for section in sections for end in staff.ends_of(section)}
    for code in (it for it in codes if it not in own):
        if not Station.objects.filter(pk=code).exists():
            raise Malformed(field, _("there is no station %(code)s") % {"code": code}, label=label)
        raise Forbidden("not_your_station", _("%(code)s is not one of your stations.") % {"code": code})
    return codes, sections


def choices(staff: Staff) -> list[tuple[str, str]]:
    """The code and name of each station that a reader may choose."""
    if staff.stations:
        return list(Station.objects.filter(pk__in=staff.stations).values_list("code", "name"))
    sections = staff.sections()
    ends = Q(pk__in=sections.values("up_from")) | Q(pk__in=sections.values("up_to"))
    return list(Station.objects.filter(ends).values_list("code", "name"))

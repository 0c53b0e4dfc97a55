"""Stations and sections as they were: a page of the past keeps the names and the instrument of its own day."""

from collections.abc import Iterable
from copy import copy
from datetime import date, datetime

from interlock.rules import network
from register import clock
from register.models import Change, Entry, Section, Station


def stations_at(stations: Iterable[Station], moment: datetime) -> list[Station]:
    """Copies, with the names that they then had.

    These come from the administrative changes, which also hold the renamings from before those made an entry.
    """
    found = {station.code: copy(station) for station in stations}
    later = Change.objects.filter(action=Change.Action.STATION_CHANGED, subject__in=found, at__gt=moment)
    for code, values in later.order_by("-pk").values_list("subject", "values"):
        if "name" in values:
            found[code].name = values["name"][0]
    return list(found.values())


def on_day(section: Section, day: date) -> Section:
    """A copy to be read, and never saved: the section as it was at the end of a day, or when it was closed."""
    end, then = clock.span(day)[1], copy(section)
    if day < clock.today():
        then.instrument, then.rule_book = _layout_before(section, end)
    if section.closed:
        end = min([end, *section.entries.filter(seq=section.seq).values_list("at", flat=True)])
    then.up_from, then.up_to = stations_at((section.up_from, section.up_to), end)
    return then


def fitted_as(section: Section, entry: Entry) -> Section:
    """The section with the instrument and rule book that an entry was made under."""
    if entry.data["layout"] == [section.instrument, section.rule_book]:
        return section
    then = copy(section)
    then.instrument, then.rule_book = entry.data["layout"]
    return then


def _layout_before(section: Section, moment: datetime) -> tuple[str, str]:
    last = section.entries.filter(at__lt=moment).order_by("-at", "-seq").first()
    entry = last or section.entries.order_by("seq").first()
    if entry is None:
        return section.instrument, section.rule_book
    instrument, rule_book = entry.data["layout"]
    if last is None and entry.action == network.REFIT.action:
        instrument = entry.data["facts"]["was"]
    return instrument, rule_book

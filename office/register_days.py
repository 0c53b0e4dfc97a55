"""The registers that a search finds. They have no table: there is one for each day since a section's first entry."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import OuterRef, Subquery
from django.db.models.functions import TruncDate
from django.urls import reverse

from forms import registers
from office.filters import FAILURE_REGISTER, REGISTER, TYPES, EntrySearch, FormSearch
from register import clock
from register.models import Entry, Section, Staff, Station


class Volume(NamedTuple):
    """A day of a station's Train Signal Register or, with no section, a month of its failure register."""

    station: Station
    day: date
    section: Section | None = None

    @property
    def type(self) -> str:
        return REGISTER if self.section else FAILURE_REGISTER

    @property
    def label(self) -> str:
        return str(TYPES[self.type])

    @property
    def period(self) -> str:
        return f"{self.day:%Y-%m-%d}" if self.section else f"{self.day:%Y-%m}"

    @property
    def url(self) -> str:
        if self.section:
            return reverse("api-register-pdf", args=[self.station.code, self.section.id, self.period])
        return reverse("api-failure-register-pdf", args=[self.station.code, self.period])

    @property
    def file_name(self) -> str:
        if self.section:
            return f"register-{self.station.code}-{self.section.id}-{self.period}.pdf"
        return f"failure-register-{self.station.code}-{self.period}.pdf"

    def pdf(self, reader: Staff) -> bytes:
        if self.section:
            return registers.register_pdf(self.section, self.station.code, self.day)
        return registers.failure_register_pdf(self.station, self.day, "" if reader.stations else reader.division_id)


def found_by(search: FormSearch) -> list[Volume]:
    """Newest first."""
    wanted = search.wanted
    if wanted["serial"] or wanted["type"] not in ("", REGISTER, FAILURE_REGISTER):
        return []
    books = sorted(
        (end, section.id)
        for section in search.wanted_sections()
        for end in search.staff.ends_of(section)
        if wanted["station"] in ("", end)
    )
    stations = {end: search.sections[section].station(end) for end, section in books}
    last = min(wanted["until"], clock.today())
    days = [last - timedelta(days=back) for back in range((last - wanted["since"]).days + 1)]
    volumes: list[Volume] = []
    if wanted["type"] in ("", REGISTER):
        ran, begun = set(_ran(search)) if wanted["train"] else None, _first_days(search)
        volumes += (
            Volume(stations[end], day, search.sections[section])
            for day in days
            for end, section in books
            if begun.get(section, date.max) <= day and (ran is None or (section, day) in ran)
        )
    if wanted["type"] in ("", FAILURE_REGISTER) and not wanted["train"]:
        months = dict.fromkeys(day.replace(day=1) for day in days)
        volumes += (Volume(station, month) for month in months for station in stations.values())
    return volumes


def _first_days(search: FormSearch) -> dict[str, date]:
    """Each section's first day. Before it the book was on paper, and a page that said "Nil" would mislead."""
    first = Entry.objects.filter(section=OuterRef("pk")).order_by("at").values("at")[:1]
    found = search.staff.sections().values_list("pk", Subquery(first))
    return {section: clock.day_of(at) for section, at in found if at}


def _ran(search: FormSearch) -> Iterator[tuple[str, date]]:
    entries = EntrySearch(search.staff, search.query).found
    # In TIME_ZONE, not `clock.IST`: a database is given the zone's name, and to PostgreSQL "IST" is Israel's.
    yield from entries.values_list("section", TruncDate("at")).distinct()

"""The registers that a search finds. They have no table: each station has one for every section and day."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models.functions import TruncDate
from django.urls import reverse

from forms import registers
from forms.office.filters import FAILURE_REGISTER, REGISTER, TYPES, EntrySearch, FormSearch
from register import clock
from register.models import Section, Staff, Station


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
        ran = set(_ran(search)) if wanted["train"] else None
        volumes += (
            Volume(stations[end], day, search.sections[section])
            for day in days
            for end, section in books
            if ran is None or (section, day) in ran
        )
    if wanted["type"] in ("", FAILURE_REGISTER) and not wanted["train"]:
        months = dict.fromkeys(day.replace(day=1) for day in days)
        volumes += (Volume(station, month) for month in months for station in stations.values())
    return volumes


def _ran(search: FormSearch) -> Iterator[tuple[str, date]]:
    entries = EntrySearch(search.staff, search.query).found
    yield from entries.values_list("section", TruncDate("at", tzinfo=clock.IST)).distinct()

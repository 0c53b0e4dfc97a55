"""Which book, and which day of it, a reader asks for."""

from datetime import date, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest
from django.utils.translation import gettext as _

from register import clock, parsers
from register.errors import Forbidden, Malformed, NotFound
from register.models import Section
from register.sections import permissions
from register.web.access import staff_of


class Book(NamedTuple):
    """One station's register of one section."""

    section: Section
    station: str

    @property
    def key(self) -> str:
        return f"{self.station}/{self.section.id}"

    @property
    def title(self) -> str:
        ends = {"here": self.section.station(self.station), "there": self.section.station(self.far_end)}
        return _("%(here)s, to and from %(there)s") % ends + self.section.track_mark

    @property
    def far_end(self) -> str:
        return self.section.layout.other(self.station)

    def query(self, day: date) -> str:
        return urlencode({"section": self.section.id, "station": self.station, "day": day})


def books_of(request: HttpRequest) -> list[Book]:
    staff = staff_of(request)
    sections = staff.sections().select_related("up_from", "up_to")
    return sorted((Book(it, end) for it in sections for end in staff.ends_of(it)), key=_open_first)


def _open_first(book: Book) -> tuple[bool, str]:
    return book.section.closed, book.key


def chosen_book(request: HttpRequest, books: list[Book]) -> Book:
    """The book named by `section` and `station`, or by `book`, which the page's list sends as STATION/SECTION."""
    station, _slash, section_id = request.GET.get("book", "").partition("/")
    station, section_id = request.GET.get("station", station).upper(), request.GET.get("section", section_id).upper()
    for book in books:
        if section_id in ("", book.section.id) and station in ("", book.station):
            return book
    if not section_id:
        raise NotFound("no_register", _("You have no register of that station."))
    permissions.section_for(staff_of(request), section_id)
    raise Forbidden("not_your_station", _("That is another station's register."))


def chosen_day(request: HttpRequest, name: str = "day") -> date:
    written, today = request.GET.get(name, ""), clock.today()
    try:
        day = parsers.day(written) if parsers.plain(written) else today
    except ValueError as error:
        raise Malformed(name, str(error), label=_("Date")) from None
    if day > today + timedelta(days=366):
        raise Malformed(name, _("is more than a year ahead"), label=_("Date"))
    return day

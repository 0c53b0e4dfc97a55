"""What the office searches and exports by. Every search starts from what its reader may see."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from typing import Any, cast

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.functional import SimpleLazyObject, cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from failures.models import Failure
from forms.designs import DESIGNS
from forms.models import Form
from office import search_parsers
from office.exception_kinds import KINDS
from office.models import Flag, Flags, FlagStatus
from register import clock, parsers
from register.errors import Malformed
from register.models import Entry, Section, Staff, Station

LONGEST_DAYS = 366
USUAL_DAYS = 7
REGISTER, FAILURE_REGISTER, ANY_FORM = "register", "failure_register", "form"
TYPES = {
    ANY_FORM: gettext_lazy("Forms only"),
    REGISTER: gettext_lazy("Train Signal Register"),
    FAILURE_REGISTER: gettext_lazy("Failure register"),
    **{name: name for name in DESIGNS},
}


class Typed(forms.Form):
    """Reads the values. Whatever is left blank is not searched by, but only a serial is looked for with no period."""

    stations: Mapping[str, str]
    sections: Mapping[str, Section]

    def clean(self) -> dict[str, Any]:
        readers: dict[str, Callable[[str], Any]] = {
            "since": parsers.day,
            "until": parsers.day,
            "station": lambda value: search_parsers.station(value, self.stations),
            "section": self._section,
            "train": parsers.train,
            "type": lambda value: search_parsers.one_of(value, TYPES),
            "kind": lambda value: search_parsers.one_of(value, KINDS),
            "status": lambda value: search_parsers.one_of(value, dict.fromkeys(FlagStatus.values)),
            "serial": lambda value: search_parsers.serial(value, DESIGNS),
        }
        for name, value in list(self.cleaned_data.items()):
            try:
                self.cleaned_data[name] = readers[name](value) if value else ""
            except ValueError as error:
                self.add_error(name, str(error))
        values = self.cleaned_data
        if not self.errors and (values["since"] or values["until"] or not values.get("serial")):
            self._period(values)
        return self.cleaned_data

    def _section(self, value: str) -> str:
        ends = parsers.plain(value).upper().replace("-", " ").split()
        for name in ("-".join(ends), "-".join(reversed(ends))):
            if name in self.sections:
                return name
        raise ValueError(_("is not one of your sections"))

    def _period(self, values: dict[str, Any]) -> None:
        until = values["until"] = values["until"] or max(clock.today(), values["since"] or date.min)
        since = values["since"] = values["since"] or until - timedelta(days=USUAL_DAYS - 1)
        if until < since:
            self.add_error("until", _("is before the first day"))
        elif (until - since).days >= LONGEST_DAYS:
            self.add_error("until", _("makes a period of more than %(days)d days") % {"days": LONGEST_DAYS})


class Search(django_filters.FilterSet):
    since = django_filters.CharFilter(label=gettext_lazy("From"), method="by_since")
    until = django_filters.CharFilter(label=gettext_lazy("To"), method="by_until")
    station = django_filters.CharFilter(label=gettext_lazy("Station"), method="by_station")
    section = django_filters.CharFilter(label=gettext_lazy("Section"))
    train = django_filters.CharFilter(label=gettext_lazy("Train"))

    time = ""  # the column that dates a row

    class Meta:
        form = Typed

    def __init__(self, staff: Staff, data: Mapping[str, Any]) -> None:
        self.staff = staff
        super().__init__(data, self.visible())
        # Most searches name no place, so the division's sections are loaded only when one is needed.
        self.form.sections = SimpleLazyObject(lambda: self.sections)
        self.form.stations = SimpleLazyObject(lambda: self.stations)

    @cached_property
    def sections(self) -> dict[str, Section]:
        return {it.id: it for it in self.staff.sections().select_related("up_from", "up_to").defer("stored_state")}

    @cached_property
    def stations(self) -> dict[str, str]:
        return dict(sorted((code, it.station(code).name) for it in self.sections.values() for code in it.ends))

    def visible(self) -> QuerySet[Any]:
        raise NotImplementedError

    @cached_property
    def wanted(self) -> dict[str, Any]:
        """The values as they were understood. Raises `Malformed` for the first that was not."""
        for name, problems in self.errors.items():
            raise Malformed(name, " ".join(problems))
        return dict(self.form.cleaned_data)

    @property
    def query(self) -> dict[str, str]:
        """The search with its dates written out, so that it finds the same on any later day."""
        return {name: str(value) for name, value in self.wanted.items() if value}

    @property
    def found(self) -> QuerySet[Any]:
        self.wanted  # noqa: B018 - `qs` would drop a bad value silently, and so find more than was asked for
        return cast(QuerySet[Any], self.qs)

    def wanted_sections(self) -> list[Section]:
        station, section = self.wanted["station"], self.wanted["section"]
        return [it for it in self.sections.values() if station in ("", *it.ends) and section in ("", it.id)]

    def by_since(self, rows: QuerySet[Any], name: str, day: date) -> QuerySet[Any]:
        return rows.filter(**{f"{self.time}__gte": clock.span(day)[0]})

    def by_until(self, rows: QuerySet[Any], name: str, day: date) -> QuerySet[Any]:
        return rows.filter(**{f"{self.time}__lt": clock.span(day)[1]})

    def by_station(self, rows: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        return rows.filter(station=code)


class FormSearch(Search):
    type = django_filters.CharFilter(label=gettext_lazy("Type"), method="by_type")
    serial = django_filters.CharFilter(label=gettext_lazy("Serial"), method="by_serial")
    time = "issued_at"

    def visible(self) -> QuerySet[Form]:
        return Form.objects.seen_by(self.staff)

    def by_type(self, rows: QuerySet[Form], name: str, kind: str) -> QuerySet[Form]:
        return rows if kind == ANY_FORM else rows.filter(type=kind)

    def by_serial(self, rows: QuerySet[Form], name: str, serial: search_parsers.Serial) -> QuerySet[Form]:
        """Every station and type is named, so that the index of serials is used and no form is read in vain."""
        types = [serial.type] if serial.type else list(DESIGNS)
        return rows.filter(station__in=Station.objects.values("pk"), type__in=types, serial=serial.number)


class EntrySearch(Search):
    time = "at"

    def visible(self) -> QuerySet[Entry]:
        return Entry.objects.filter(section__in=self.staff.sections())

    def by_station(self, rows: QuerySet[Entry], name: str, code: str) -> QuerySet[Entry]:
        """A station's register holds both ends' entries."""
        return rows.filter(section__in=[it.id for it in self.sections.values() if code in it.ends])


class FailureSearch(Search):
    train = None
    time = "failed_at"

    def visible(self) -> QuerySet[Failure]:
        return Failure.objects.seen_by(self.staff)

    def by_station(self, rows: QuerySet[Failure], name: str, code: str) -> QuerySet[Failure]:
        return rows.filter(Q(station=code) | Q(other_station=code))


class FlagSearch(Search):
    since = django_filters.CharFilter("day", "gte", label=gettext_lazy("From"))
    until = django_filters.CharFilter("day", "lte", label=gettext_lazy("To"))
    kind = django_filters.CharFilter(label=gettext_lazy("Kind"))
    status = django_filters.CharFilter(label=gettext_lazy("Status"), method="by_status")
    time = "at"

    def visible(self) -> QuerySet[Flag]:
        return Flag.objects.seen_by(self.staff)

    def by_status(self, rows: Flags, name: str, status: str) -> Flags:
        return rows.with_status(status)


class StationFlagSearch(FlagSearch):
    def visible(self) -> QuerySet[Flag]:
        return Flag.objects.naming_a_station_of(self.staff)

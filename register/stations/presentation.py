"""A station's entries in words, and what is read from all of its sections: its PN log, and a train's journey."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from interlock.station.fields import FIELDS
from interlock.station.table import EVERY_RULE
from register import clock
from register.api.shapes import form_url
from register.models import Entry, Section, Staff, StationEntry
from register.sections import presentation
from register.sections.presentation import Seen
from register.stations import permissions


class Row(NamedTuple):
    at: datetime
    station: str
    place: str  # a section's id, or a running line
    label: str
    train: str
    details: str
    by: str
    red: bool
    forms: list[dict[str, Any]]
    out_of_order: bool = False

    @property
    def time(self) -> str:
        return clock.hhmm(self.at)

    @property
    def day(self) -> date:
        return clock.day_of(self.at)


def _in_words(name: str, value: Any) -> str:
    field = FIELDS[name]
    if field.kind == "flag":
        return _(field.label) if value else ""
    text = clock.hhmm(datetime.fromisoformat(value)) if field.kind == "time" else value
    return f"{_(field.label)}: {_(field.choices[value]) if field.choices else text}"


def _forms(data: dict[str, Any]) -> list[dict[str, Any]]:
    return [{**form, "url": form_url(form["id"])} for form in data.get("forms", ())]


def row_of(entry: StationEntry) -> Row:
    data, facts = entry.data, entry.data.get("facts", {})
    said = {name: it for name, it in data.get("fields", {}).items() if name in FIELDS}
    details = [_in_words(name, it) for name, it in said.items() if name not in ("train", "running_line")]
    details += facts.get("sections", ())
    if "voided" in facts:
        details.append(_("%(detail)s has lost its nomination to line %(line)s") % {**data, "detail": facts["voided"]})
    if "late_reason" in data:
        details.append(_("late entry: %(reason)s") % {"reason": data["late_reason"]})
    label, words = _(EVERY_RULE[entry.action].label), "; ".join(filter(None, details))
    place, red = data.get("line", ""), data["ink"] == "red"
    return Row(entry.at, entry.log_id, place, label, entry.train, words, data["staff_name"], red, _forms(data))


def day_at(code: str, day: date) -> list[Row]:
    start, end = clock.span(day)
    return [row_of(it) for it in StationEntry.objects.filter(log=code, at__gte=start, at__lt=end).order_by("-seq")]


class Number(NamedTuple):
    seen: Seen
    given: bool  # by this station; any other was received
    number: str | None  # None while it is a secret from the reader
    party: str


def private_numbers(reader: Staff, code: str, day: date) -> list[Number]:
    """Every number that the station gave or received, in the order of time."""
    start, end = clock.span(day)
    found: list[Number] = []
    for section in permissions.sections_at(code):
        numbered = ~Q(pn="") | Q(station=code, body__contains='_pn":"')
        entries = section.entries.filter(numbered, at__gte=start, at__lt=end).order_by("seq")
        for seen in presentation.read(section, entries, reader):
            found += _numbers(seen, code, section.layout.other(code))
    return sorted(found, key=lambda it: it.seen.entry.at)


def _numbers(seen: Seen, code: str, far_end: str) -> Iterator[Number]:
    entry, gives, gate = seen.entry, "gives_pn" in seen.data, seen.fields.get("gate")
    if entry.station != code:
        if gives and not gate:  # the far end's exchange with its gateman is its own affair
            yield Number(seen, False, seen.pn, far_end)
        return
    if entry.pn and not entry.repeats:  # a repeat is of a number that is listed already
        yield Number(seen, gives, seen.pn, _("Gate %(gate)s") % {"gate": gate} if gate else far_end)
    for name, value in seen.fields.items():
        if name.endswith("_pn") and isinstance(value, str):
            yield Number(seen, False, value, _(FIELDS[name].label))


def journey(reader: Staff, train: str, day: date) -> list[Row]:
    """A train's entries in every section and station that the reader may see, with whole movements over midnight."""
    start, end = clock.span(day)
    sections = {it.id: it for it in reader.sections()}
    that_day = Entry.objects.filter(train=train, at__gte=start, at__lt=end, section__in=list(sections))
    rows: list[Row] = []
    for name in sorted(set(that_day.values_list("section", flat=True))):
        own = that_day.filter(section=name)
        whole = Q(pk__in=own.values("pk")) | Q(run__in=own.filter(run__gt=0).values("run"))
        rows += _section_rows(reader, sections[name], sections[name].entries.filter(whole).order_by("seq"))
    first, last = min((start, *(it.at for it in rows))), max((end, *(it.at for it in rows)))
    codes = {code for section in sections.values() for code in reader.ends_of(section)}
    at_stations = StationEntry.objects.filter(train=train, at__gte=first, at__lte=last, log__in=codes)
    rows += map(row_of, at_stations.order_by("seq"))
    return sorted(rows, key=lambda it: it.at)


def _section_rows(reader: Staff, section: Section, entries: Iterable[Entry]) -> Iterator[Row]:
    for seen in presentation.read(section, entries, reader):
        if "answers" in seen.facts:  # an acknowledgement says nothing new of the train
            continue
        entry = seen.entry
        details = "; ".join(f"{it.label}: {it.text}" for it in seen.values() if it.name != "train")
        said = (seen.label, entry.train, details, seen.data["staff_name"], seen.red, _forms(seen.data))
        yield Row(entry.at, entry.station, section.id, *said, out_of_order="out_of_order" in seen.facts)

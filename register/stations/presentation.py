"""A station's entries in words, and what is read from all of its sections: its PN log, and a train's journey."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from interlock.station import RULES
from interlock.station.corrections import ACTION as CORRECT
from interlock.station.fields import FIELDS
from interlock.station.table import EVERY_RULE
from register import clock
from register.api.shapes import form_url
from register.models import Entry, Section, Staff, StationEntry
from register.sections import daybook, presentation
from register.sections.presentation import Seen, Value
from register.stations import corrections, glance, permissions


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
    # The rest are only of a station's own entries.
    seq: int = 0
    late_reason: str = ""
    corrected: tuple[Value, ...] = ()  # which `details` leaves out
    correctable: bool = False

    @property
    def time(self) -> str:
        return clock.hhmm(self.at)

    @property
    def day(self) -> date:
        return clock.day_of(self.at)


def in_words(name: str, value: Any) -> str:
    """A value of one of the station's fields."""
    field = FIELDS[name]
    if value == "":  # left out, until a correction gave it
        return ""
    if name == "field" and value in FIELDS:
        return _(FIELDS[value].label)
    if field.kind == "flag":
        return _("Yes") if value else _("No")
    if field.kind == "time":
        return clock.hhmm(datetime.fromisoformat(value))
    return _(field.choices[value]) if field.choices else str(value)


def _forms(data: dict[str, Any]) -> list[dict[str, Any]]:
    return [{**form, "url": form_url(form["id"])} for form in data.get("forms", ())]


def _said(history: dict[str, list[Any]]) -> Iterator[str]:
    for name, values in history.items():
        if name in FIELDS and name not in ("train", "running_line") and len(values) == 1:
            label, value = _(FIELDS[name].label), values[0]
            if FIELDS[name].kind != "flag":
                yield f"{label}: {in_words(history['field'][0] if name == 'value' else name, value)}"
            elif value:
                yield label


def _noted(data: dict[str, Any]) -> Iterator[str]:
    facts = data.get("facts", {})
    yield from facts.get("sections", ())
    if "voided" in facts:
        yield _("%(detail)s has lost its nomination to line %(line)s") % {**data, "detail": facts["voided"]}
    if "outstanding" in facts:
        yield f"{_('Outstanding')}: {', '.join(map(_outstanding, facts['outstanding'])) or _('Nothing')}"


def _outstanding(item: dict[str, str]) -> str:
    if "section" in item:
        return f"{item['section']} {daybook.outstanding_in_words(item)}"
    return glance.item_in_words(item)


def rows_of(entries: Iterable[StationEntry]) -> list[Row]:
    entries = list(entries)
    made = corrections.made_to(entries)
    return [row_of(it, made[it.pk]) for it in entries]


def row_of(entry: StationEntry, corrected_by: Iterable[StationEntry] = ()) -> Row:
    data, history = entry.data, corrections.history(entry, corrected_by)
    worded = {name: [in_words(name, it) for it in values] for name, values in history.items() if len(values) > 1}
    return Row(
        entry.at,
        entry.log_id,
        data.get("line", ""),
        _(EVERY_RULE[entry.action].label),
        history.get("train", [entry.train])[-1],
        "; ".join((*_said(history), *_noted(data))),
        data["staff_name"],
        data["ink"] == "red",
        _forms(data),
        seq=entry.seq,
        late_reason=data.get("late_reason", ""),
        corrected=tuple(Value(name, _(FIELDS[name].label), it[-1], tuple(it[:-1])) for name, it in worded.items()),
        correctable=entry.action in RULES and entry.action != CORRECT,
    )


def entries_on(code: str, day: date) -> QuerySet[StationEntry]:
    start, end = clock.span(day)
    return StationEntry.objects.filter(log=code, at__gte=start, at__lt=end).order_by("seq")


def day_at(code: str, day: date) -> list[Row]:
    return rows_of(entries_on(code, day).reverse())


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
    rows += rows_of(at_stations.order_by("seq"))
    return sorted(rows, key=lambda it: it.at)


def _section_rows(reader: Staff, section: Section, entries: Iterable[Entry]) -> Iterator[Row]:
    for seen in presentation.read(section, entries, reader):
        if "answers" in seen.facts:  # an acknowledgement says nothing new of the train
            continue
        entry = seen.entry
        details = "; ".join(f"{it.label}: {it.text}" for it in seen.values() if it.name != "train")
        said = (seen.label, entry.train, details, seen.data["staff_name"], seen.red, _forms(seen.data))
        yield Row(entry.at, entry.station, section.id, *said, out_of_order="out_of_order" in seen.facts)

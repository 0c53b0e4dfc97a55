"""One station's page of the register: a row for each train, read from the section's log."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple, get_args

from django.db.models import Q
from django.utils.translation import gettext as _

from interlock import RULES, hazards
from interlock.fields import FIELDS
from interlock.layout import LINE_NAMES
from interlock.rule import Column
from interlock.state import SHUNTS
from register import clock
from register.models import Entry, Section, Staff
from register.sections import history
from register.sections.presentation import Seen, Value, numbers_of, read

MOVEMENT, RELIEF, REMARK = "movement", "relief", "remark"
LATEST_ENTRIES = 80  # about ten trains

# The book's time columns, and the actions that fill each.
COLUMNS = {column: tuple(it.action for it in RULES.values() if column in it.columns) for column in get_args(Column)}
_IN_COLUMNS = ("train", "description", "entry", "token")


class Cell(NamedTuple):
    sent: Seen
    acknowledged: Seen | None


class Remark(NamedTuple):
    seen: Seen
    heading: str  # the action, its forms' serials, its PN and how it came to be written
    values: list[Value]

    @property
    def notes(self) -> list[str]:
        """What a relief passes on: all that is outstanding, and the readings."""
        facts = self.seen.facts
        outstanding = "; ".join(outstanding_in_words(item) for item in facts.get("outstanding", ()))
        readings = [(name, value) for name, value in facts.get("readings", {}).items() if name not in self.seen.fields]
        return [
            *([_("Outstanding: %(items)s") % {"items": outstanding}] if outstanding else []),
            *(f"{_(FIELDS['count' if name == 'tokens' else name].label)}: {value}" for name, value in readings),
        ]


@dataclass
class Row:
    kind: str  # a movement, a relief line, or a remark across the page
    entries: list[Seen] = field(default_factory=list)
    side: str = ""  # of a movement: "going" (Train Going To) or "coming" (Train Coming From)

    @property
    def first(self) -> Seen:
        return self.entries[0]

    @property
    def at(self) -> datetime:
        return self.first.entry.at

    @property
    def train(self) -> str:
        return self.numbers[-1]

    @property
    def numbers(self) -> list[str]:
        return numbers_of(seen.entry for seen in self.entries) if self.kind == MOVEMENT else [self.first.train]

    @property
    def struck_numbers(self) -> list[str]:
        return self.numbers[:-1]

    @property
    def description(self) -> Value | None:
        described = (seen for seen in self.entries if "description" in seen.fields)
        return next((it for seen in described for it in seen.values() if it.name == "description"), None)

    @property
    def red(self) -> bool:
        """The ink of the train's number. Each cell has its own entry's."""
        return self.first.red

    @property
    def pn(self) -> Seen | None:
        """The entry that gave the PN on which Line Clear stands."""
        giving = [it for it in self.entries if RULES[it.entry.action].gives_line_clear_pn]
        repeating = [it for it in self.entries if it.entry.action == "issue_conditional_ticket"]
        return next(reversed(giving or repeating), None)

    @property
    def token(self) -> str:
        return next((it.fields["token"] for it in self.entries if "token" in it.fields), "")

    @property
    def cells(self) -> dict[str, Cell | None]:
        """Each column's signal. One that was withdrawn as given in error is left to the remarks."""
        withdrawn, answers = self._referring("signal_in_error"), self._referring("acknowledge")
        cells: dict[str, Cell | None] = dict.fromkeys(COLUMNS)
        for seen in self.entries:
            for column, actions in COLUMNS.items():
                if seen.entry.action in actions and seen.entry.seq not in withdrawn:
                    cells[column] = Cell(seen, answers.get(seen.entry.seq))
        return cells

    @property
    def remarks(self) -> list[Remark]:
        return [remark_on(seen) for seen in self.entries if self.kind != MOVEMENT or _worth_remark(seen)]

    def _referring(self, action: str) -> dict[int, Seen]:
        return {it.data["fields"]["entry"]: it for it in self.entries if it.entry.action == action}


class Leaf(NamedTuple):
    """The part of a day's page that was written under one instrument. A new instrument begins a new leaf."""

    section: Section  # with that instrument
    rows: list[Row]


def leaves(section: Section, rows: list[Row]) -> list[Leaf]:
    """At least one. `section` is as `history.on_day` gives it."""
    parts = [list(part) for _instrument, part in groupby(rows, lambda row: row.first.data["layout"][0])]
    return [Leaf(history.fitted_as(section, part[0].first.entry), part) for part in parts] or [Leaf(section, [])]


def outstanding_in_words(item: dict[str, str]) -> str:
    """One item of `interlock.rules.duty.outstanding`."""
    wordings = {
        "cleared": _("%(detail)s holds Line Clear"),
        "entered": _("%(detail)s is in the section"),
        "authority": _("%(detail)s holds an authority to enter"),
        "caution": _("caution at km %(detail)s"),
        "failed_gate": _("gate %(detail)s has failed"),
        "trolley": _("trolley or lorry %(detail)s is on the line"),
        "danger": _("danger signal %(detail)s"),
        "line_block": _("line block: %(detail)s"),
        "suspended": _("block working suspended"),
        "station_order": _("shunting order for %(detail)s"),
        "unacknowledged": _("entry %(detail)s not acknowledged"),
    }
    if item["what"] == "hazard":
        wordings["hazard"] = _(hazards.LABELS[item["detail"]])
    words = wordings.get(item["what"], _("%(detail)s is being signalled")) % item
    return f"{words} ({_(LINE_NAMES[item['line']])})" if item["line"] else words


def remark_on(seen: Seen) -> Remark:
    parts = [seen.label]
    parts += [_("%(type)s No. %(serial)s") % form for form in seen.data.get("forms", ())]
    if seen.pn and not RULES[seen.entry.action].pn_in_column:
        parts.append(_("PN %(pn)s") % {"pn": seen.pn})
    if seen.heard:
        parts.append(
            _("as heard, recorded for %(station)s by %(name)s")
            % {"station": seen.entry.station, "name": seen.data["staff_name"]}
        )
    if omitted := seen.facts.get("omitted"):
        parts.append(_("not given: %(fields)s") % {"fields": ", ".join(_(FIELDS[name].label) for name in omitted)})
    if seen.entry.late:
        parts.append(_("late entry: %(reason)s") % {"reason": seen.data["late_reason"]})
    hidden = _IN_COLUMNS if seen.entry.run else ("entry",) if seen.entry.action == "acknowledge" else ()
    return Remark(seen, ", ".join(parts), [value for value in seen.values() if value.name not in hidden])


def _worth_remark(seen: Seen) -> bool:
    if (
        not RULES[seen.entry.action].routine
        or "message" in seen.data
        or seen.facts.get("answers") == "correct"
        or "omitted" in seen.facts
    ):
        return True
    # The first entry stands for the whole row in saying that it was late or heard.
    begins_row = seen.entry.seq == seen.entry.run
    unusual = any(name not in _IN_COLUMNS and (name, it) != ("proof", "tail_lamp") for name, it in seen.fields.items())
    return unusual or (begins_row and (seen.entry.late or seen.heard))


def entries_of(section: Section, day: date) -> list[Entry]:
    """A day's entries, with the whole of each movement that runs over either midnight."""
    start, end = clock.span(day)
    return _with_whole_runs(section, Q(at__gte=start, at__lt=end))


def _with_whole_runs(section: Section, chosen: Q) -> list[Entry]:
    entries = list(Entry.objects.filter(chosen, section=section))
    runs = {entry.run for entry in entries if entry.run}
    if runs:
        entries += Entry.objects.filter(section=section, run__in=runs).exclude(chosen)
    return sorted(entries, key=lambda entry: entry.seq)


def page(section: Section, station: str, day: date, reader: Staff | None = None) -> list[Row]:
    return rows(section, station, read(section, entries_of(section, day), reader))


def latest_rows(section: Section, station: str, day: date, reader: Staff) -> list[Row]:
    """The foot of a day's page. It is drawn again after each entry, so its cost must not grow through the day."""
    start, end = clock.span(day)
    entries = _with_whole_runs(section, Q(at__gte=start, at__lt=end, seq__gt=section.seq - LATEST_ENTRIES))
    return rows(section, station, read(section, entries, reader))


def rows(section: Section, station: str, entries: Iterable[Seen]) -> list[Row]:
    """`entries` come in the order of `seq`; the rows go in the order of time."""
    found: dict[int, Row] = {}
    row_of: dict[int, Row] = {}
    for seen in entries:
        entry = seen.entry
        if RULES[entry.action].about == "signal" and seen.fields["entry"] in row_of:
            row = row_of[seen.fields["entry"]]
        elif entry.run:
            row = found.setdefault(entry.run, Row(MOVEMENT, side=_side(section, station, seen)))
        elif _belongs_to_other_book(seen, station):
            continue
        else:
            row = found[entry.seq] = Row(RELIEF if RULES[entry.action].changes_charge else REMARK)
        row.entries.append(seen)
        row_of[entry.seq] = row
    return sorted(found.values(), key=lambda row: (row.at, row.first.entry.seq))


def _belongs_to_other_book(seen: Seen, station: str) -> bool:
    """The far end's own housekeeping, unless it is in red ink and so concerns both."""
    return seen.entry.station != station and RULES[seen.entry.action].own_book_only and not seen.red


def _side(section: Section, station: str, first: Seen) -> str:
    """A one-way line decides the side. On a two-way line it is where the movement starts."""
    entry, layout = first.entry, section.layout
    origin = first.fields.get("from") or first.facts.get("origin") or entry.station
    by_line = entry.action == "irregularity" and "from" not in first.fields
    if entry.line != "single" and (by_line or first.fields.get("purpose") in SHUNTS):
        origin = layout.sender(entry.line)
    elif first.fields.get("purpose") == "block_back" and "from" not in first.fields:
        origin = layout.other(entry.station)
    return "going" if origin == station else "coming"

"""The columns and rows of each spreadsheet.

Programs read the CSV, so a column's name and place must stay. People read the XLSX, which has headings and words.
"""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from failures.gear import GEAR
from failures.models import Failure
from forms.models import Form
from interlock import RULES
from interlock.causes import CAUSES
from interlock.layout import LINE_NAMES
from office import failure_facts
from office.batches import batches, one_by_one
from office.exports import sheets
from office.exports.sheets import Value
from office.filters import EntrySearch, FailureSearch, FlagSearch, FormSearch, Search
from office.models import Flag, Note
from register import clock
from register.api.shapes import form_url
from register.sections import presentation
from register.sections.presentation import Seen

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Read = Callable[[Any], Value]
CODE, NAME, TIME, TEXT = 11, 24, 20, 50  # widths, in characters


class Column(NamedTuple):
    name: str
    heading: "StrOrPromise"
    width: int = CODE
    read: Read | None = None  # by default, the attribute of that name
    in_words: Read | None = None  # for a person, if that differs

    def reader(self, for_a_person: bool) -> Read:
        return (self.in_words if for_a_person else None) or self.read or attrgetter(self.name)


class Table(NamedTuple):
    search: type[Search]
    title: "StrOrPromise"
    columns: list[Column]
    records: Callable[[Search], Iterator[Any]] = lambda search: one_by_one(search.found, search.time)

    def rows(self, search: Search, for_a_person: bool = False) -> Iterator[list[Value]]:
        readers = [column.reader(for_a_person) for column in self.columns]
        return ([read(record) for read in readers] for record in self.records(search))

    def write(self, file: IO[bytes], format_: str, search: Search, step: Callable[[], None]) -> None:
        """`step` is called after each row."""
        for_a_person = format_ == "xlsx"

        def counted() -> Iterator[list[Value]]:
            for row in self.rows(search, for_a_person):
                yield row
                step()

        heads = [sheets.Head(str(it.heading), it.width) if for_a_person else it.name for it in self.columns]
        sheets.WRITERS[format_](file, str(self.title), heads, counted())


def _in_body(name: str, heading: "StrOrPromise", width: int = CODE, in_words: Read | None = None) -> Column:
    return Column(name, heading, width, lambda seen: seen.data.get(name), in_words)


def _yes_or_no(name: str, heading: "StrOrPromise") -> Column:
    def in_words(record: object) -> str:
        return gettext("Yes") if getattr(record, name) else gettext("No")

    return Column(name, heading, CODE, lambda record: "yes" if getattr(record, name) else "no", in_words)


def _line(name: str) -> str:
    return gettext(LINE_NAMES[name]) if name else ""


def _entries(search: Search) -> Iterator[Seen]:
    """Read with no reader, so that every unrepeated PN is withheld."""
    for section in search.wanted_sections():
        for batch in batches(search.found.filter(section=section), "at"):
            yield from presentation.read(section, batch)


def _flags(search: Search) -> Iterator[Flag]:
    return one_by_one(search.found.prefetch_related("notes"), search.time)


def _particulars(seen: Seen) -> str:
    return "; ".join(f"{it.label}: {it.text}" for it in seen.values() if it.name != "train")


def _struck(seen: Seen) -> str:
    values = seen.values() if seen.corrections else []
    return "; ".join(f"{it.label}: {old}" for it in values for old in it.struck)


def _forms(seen: Seen) -> str:
    return "; ".join(f"{it['type']} No. {it['serial']}" for it in seen.data.get("forms", ()))


def _message(seen: Seen) -> str:
    return "No. {number}: {text}".format(**seen.data["message"]) if "message" in seen.data else ""


def _cause(failure: Failure) -> str:
    return gettext(CAUSES[failure.cause].label) if failure.causes else ""


def _minutes_out(failure: Failure) -> int | None:
    return failure_facts.minutes_out(failure) if failure.closed_at else None


def _link(form: Form) -> str:
    return settings.BASE_URL + form_url(form.id)


def _notes(action: str) -> Read:
    def signed(note: Note) -> str:
        return f"{note.text} ({note.staff_id}, {clock.whole_minute(note.at):%d-%m-%Y %H:%M})"

    return lambda flag: "; ".join(signed(note) for note in flag.notes.all() if note.action == action)


_SECTION = Column("section", _("Section"), 14, attrgetter("section_id"))
ENTRIES = [
    _in_body("section", _("Section"), 14),
    _in_body("seq", _("Entry")),
    Column("at", _("Time"), TIME, attrgetter("entry.at")),
    Column("recorded_at", _("Recorded at"), TIME, attrgetter("entry.recorded_at")),
    _in_body("station", _("Station")),
    _in_body("staff_id", _("Staff ID"), 14),
    _in_body("staff_name", _("Name"), NAME),
    _in_body("action", _("Step"), 32, lambda seen: gettext(RULES[seen.entry.action].label)),
    _in_body("line", _("Line"), CODE, lambda seen: _line(seen.entry.line)),
    _in_body("train", _("Train")),
    _in_body("run", _("Movement's first entry"), 14),
    Column("bells", _("Bells"), CODE, lambda seen: ", ".join(seen.data.get("bells", ()))),
    Column("pn", _("Private Number")),
    _in_body("ink", _("Ink")),
    _in_body("late_reason", _("Why it was late"), NAME),
    _yes_or_no("heard", _("Recorded as heard")),
    Column("particulars", _("Particulars"), TEXT, _particulars),
    Column("struck_through", _("Struck through"), NAME, _struck),
    Column("forms", _("Forms"), NAME, _forms),
    Column("message", _("Message"), TEXT, _message),
    Column("hash", _("Hash"), 68, attrgetter("entry.hash")),
]
FORMS = [
    Column("issued_at", _("Issued"), TIME),
    Column("station", _("Station")),
    Column("type", _("Form"), TIME),
    Column("serial", _("Serial")),
    _SECTION,
    Column("entry", _("Entry"), CODE, lambda form: form.seq or None),
    Column("train", _("Train")),
    Column("status", _("Status"), 16, in_words=lambda form: form.get_status_display()),
    Column("version", _("Version")),
    Column("url", _("Link"), 80, _link),
]
FAILURES = [
    Column("number", _("Failure"), 14, failure_facts.number),
    Column("station", _("Station"), CODE, attrgetter("station_id")),
    _SECTION,
    Column("gear", _("Gear"), NAME, in_words=lambda failure: gettext(GEAR[failure.gear].label)),
    Column("gear_name", _("Name"), 16),
    Column("cause", _("Cause"), NAME, in_words=_cause),
    Column("nature", _("What happened"), TEXT),
    Column("details", _("Details"), TEXT),
    Column("failure_class", _("Class")),
    _yes_or_no("gear_fault", _("Fault of the gear")),
    Column(
        "status",
        _("Status"),
        in_words=lambda failure: gettext("Closed") if failure.closed_at else gettext("Still open"),
    ),
    Column("stage", _("Stage"), 16, in_words=lambda failure: failure.get_stage_display()),
    Column("failed_at", _("Failed at"), TIME),
    Column("reported_at", _("Reported"), TIME),
    Column("reported_by", _("Reported by"), NAME),
    Column("acknowledged_at", _("Acknowledged"), TIME),
    Column("acknowledged_by", _("Acknowledged by"), NAME),
    Column("attended_at", _("Attended"), TIME),
    Column("attended_by", _("Attended by"), NAME),
    Column("rectified_at", _("Rectified"), TIME),
    Column("rectified_by", _("Rectified by"), NAME),
    Column("cause_found", _("Cause found"), TEXT),
    Column("action_taken", _("Action taken"), TEXT),
    Column("closed_at", _("Closed"), TIME),
    Column("closed_by", _("Closed by"), NAME),
    Column("trains_detained", _("Trains detained"), NAME, failure_facts.detained),
    Column("minutes_lost", _("Minutes lost")),
    Column("minutes_out_of_use", _("Minutes out of use"), 14, _minutes_out),
]
EXCEPTIONS = [
    Column("day", _("Day"), 12),
    Column("kind", _("Exception"), 32, in_words=attrgetter("label")),
    Column("at", _("Time"), TIME),
    _SECTION,
    Column("station", _("Station")),
    Column("staff_id", _("Staff ID"), 14),
    Column("line", _("Line"), in_words=attrgetter("line_name")),
    Column("train", _("Train")),
    Column("entry", _("Entry"), CODE, attrgetter("seq")),
    Column("text", _("What happened"), 80),
    Column("status", _("Status"), 16, attrgetter("status.value"), lambda flag: str(flag.status.label)),
    Column("explanation", _("Explanation"), TEXT, _notes(Note.Action.EXPLAIN)),
    Column("closure", _("Finding or action taken"), TEXT, _notes(Note.Action.CLOSE)),
]
TABLES = {
    "entries": Table(EntrySearch, _("Register entries"), ENTRIES, _entries),
    "forms": Table(FormSearch, _("List of forms"), FORMS),
    "failures": Table(FailureSearch, _("Failures"), FAILURES),
    "exceptions": Table(FlagSearch, _("Exceptions"), EXCEPTIONS, _flags),
}

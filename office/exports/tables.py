"""The columns and rows of each spreadsheet. Programs read these too, so a column's name and place must stay."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.conf import settings

from failures.models import Failure
from forms.models import Form
from office.batches import batches, one_by_one
from office.exports.sheets import Value
from office.filters import EntrySearch, FailureSearch, FlagSearch, FormSearch, Search
from office.models import Flag
from register.api.shapes import form_url
from register.sections import presentation
from register.sections.presentation import Seen


class Table(NamedTuple):
    search: type[Search]
    columns: dict[str, Callable[[Any], Value]]
    records: Callable[[Search], Iterator[Any]] = lambda search: one_by_one(search.found, search.time)

    def rows(self, search: Search) -> Iterator[list[Value]]:
        return ([read(record) for read in self.columns.values()] for record in self.records(search))


def _own(*names: str) -> dict[str, Callable[[Any], Value]]:
    def column(name: str) -> Callable[[Any], Value]:
        return lambda record: getattr(record, name)

    return {name: column(name) for name in names}


def _in_body(*names: str) -> dict[str, Callable[[Seen], Value]]:
    def column(name: str) -> Callable[[Seen], Value]:
        return lambda seen: seen.data.get(name)

    return {name: column(name) for name in names}


def _yes(value: object) -> str:
    return "yes" if value else "no"


def _entries(search: Search) -> Iterator[Seen]:
    """Read with no reader, so that every unrepeated PN is withheld."""
    for section in search.wanted_sections():
        for batch in batches(search.found.filter(section=section), "at"):
            yield from presentation.read(section, batch)


def _particulars(seen: Seen) -> str:
    return "; ".join(f"{it.label}: {it.text}" for it in seen.values() if it.name != "train")


def _struck(seen: Seen) -> str:
    values = seen.values() if seen.corrections else []
    return "; ".join(f"{it.label}: {old}" for it in values for old in it.struck)


def _forms(seen: Seen) -> str:
    return "; ".join(f"{it['type']} No. {it['serial']}" for it in seen.data.get("forms", ()))


def _detained(failure: Failure) -> str:
    return "; ".join(f"{it['train']}: {it['minutes']} min" for it in failure.detained)


def _link(form: Form) -> str:
    return settings.BASE_URL + form_url(form.id)


def _section(record: Form | Failure | Flag) -> str | None:
    return record.section_id


ENTRIES: dict[str, Callable[[Seen], Value]] = {
    **_in_body("section", "seq"),
    "at": lambda seen: seen.entry.at,
    "recorded_at": lambda seen: seen.entry.recorded_at,
    **_in_body("station", "staff_id", "staff_name", "action", "line", "train", "run"),
    "bells": lambda seen: ", ".join(seen.data.get("bells", ())),
    "pn": lambda seen: seen.pn,
    **_in_body("ink", "late_reason"),
    "heard": lambda seen: _yes(seen.heard),
    "particulars": _particulars,
    "struck_through": _struck,
    "forms": _forms,
    "message": lambda seen: "No. {number}: {text}".format(**seen.data["message"]) if "message" in seen.data else "",
    "hash": lambda seen: seen.entry.hash,
}
FORMS: dict[str, Callable[[Form], Value]] = {
    **_own("issued_at", "station", "type", "serial"),
    "section": _section,
    "entry": lambda form: form.seq or None,
    **_own("train", "status", "version"),
    "url": _link,
}
FAILURES: dict[str, Callable[[Failure], Value]] = {
    **_own("number"),
    "station": lambda failure: failure.station_id,
    "section": _section,
    **_own("gear", "gear_name", "cause", "nature", "details", "failure_class"),
    "gear_fault": lambda failure: _yes(failure.gear_fault),
    **_own("status", "stage", "failed_at"),
    **_own(*(f"{step}_{what}" for step in ("reported", "acknowledged", "attended") for what in ("at", "by"))),
    **_own("rectified_at", "rectified_by", "cause_found", "action_taken", "closed_at", "closed_by"),
    "trains_detained": _detained,
    **_own("minutes_lost"),
    "minutes_out_of_use": lambda failure: failure.minutes_out_of_use if failure.closed_at else None,
}
EXCEPTIONS: dict[str, Callable[[Flag], Value]] = {
    **_own("day", "kind", "at"),
    "section": _section,
    **_own("station", "staff_id", "line", "train"),
    "entry": lambda flag: flag.seq,
    **_own("text"),
}
TABLES = {
    "entries": Table(EntrySearch, ENTRIES, _entries),
    "forms": Table(FormSearch, FORMS),
    "failures": Table(FailureSearch, FAILURES),
    "exceptions": Table(FlagSearch, EXCEPTIONS),
}

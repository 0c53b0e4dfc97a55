"""The PDFs of the registers. They are made on request, and made again when their log has new entries."""

import hashlib
from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone, translation

from failures.models import Failure
from forms import pdf_storage, side_books
from forms.models import Stored
from register import clock
from register.clock_steps import notices
from register.models import Job, Section, Station
from register.outbox import jobs
from register.outbox.queues import BULK
from register.sections import history
from register.stations import diary

KEPT_FOR = timedelta(days=7)


def register_pdf(section: Section, station: str, day: date) -> bytes:
    """One station's Train Signal Register for a day, with unrepeated PNs withheld."""
    from forms.pdf import register_sheet  # ReportLab is slow to import

    with translation.override("en"):
        return register_sheet.draw(history.on_day(section, day), station, day, last_touching(section, day))


def failure_register_pdf(station: Station, month: date, division: str = "") -> bytes:
    """One station's S&T failure register for the month of a date. A boundary station's may be cut to a division's."""
    from forms.pdf import failure_sheet

    with translation.override("en"):
        failures = _failures(station, month, division).order_by("failed_at", "pk")
        [named] = history.stations_at([station], clock.span(_last_day(month))[1])
        return failure_sheet.draw(named, month.replace(day=1), failures.iterator(), _last_day(month) < clock.today())


def _last_day(month: date) -> date:
    return month.replace(day=monthrange(month.year, month.month)[1])


def _failures(station: Station, month: date, division: str) -> QuerySet[Failure]:
    """The month's own, and those brought forward because they were still open when it began."""
    start, end = clock.span(month.replace(day=1), _last_day(month))
    failures = Failure.objects.at(station.code).filter(Q(closed_at=None) | Q(closed_at__gte=start), failed_at__lt=end)
    return failures.filter(division=division) if division else failures


def last_touching(section: Section, day: date) -> int:
    """The last entry that shows on a day's page: its own, its trains' beyond midnight, or one that amends them."""
    start, end = clock.span(day)
    entries = section.entries.all()
    own = entries.filter(at__gte=start, at__lt=end)
    of_its_trains = entries.filter(run__in=own.filter(run__gt=0).values("run"))
    touching = [own, of_its_trains]
    for column in ("corrects", "repeats"):
        touching += [entries.filter(**{f"{column}__gt": 0, f"{column}__in": it.values("seq")}) for it in touching[:2]]
    # Not MAX(seq) of the table: a planner answers that by walking the whole log backwards.
    return max(max(found.values_list("seq", flat=True), default=0) for found in touching)


class Book(NamedTuple):
    """A register's PDF: its key in storage, its edition, and how to make it."""

    key: str
    edition: Callable[[], str]  # changes whenever the PDF would
    make: Callable[[], bytes]


def _daily(section: str, station: str, day: str) -> Book:
    found, on = Section.objects.select_related("up_from", "up_to").get(pk=section), date.fromisoformat(day)
    return Book(
        f"registers/{station}/{section}/{day}",
        lambda: f"{last_touching(found, on)} {_progress(on)} {notices.on_day(on).count()} {diary.edition(station, on)}",
        lambda: register_pdf(found, station, on),
    )


def _monthly(station: str, month: str, division: str) -> Book:
    found, first = Station.objects.get(pk=station), date.fromisoformat(month)

    def edition() -> str:
        heads = "".join(_failures(found, first, division).order_by("pk").values_list("head", flat=True))
        [named] = history.stations_at([found], clock.span(_last_day(first))[1])
        return f"{hashlib.sha256((heads + named.name).encode()).hexdigest()} {_progress(_last_day(first))}"

    key = f"registers/{station}/failures/{first:%Y-%m}{division.encode().hex()}"
    return Book(key, edition, lambda: failure_register_pdf(found, first, division))


def _gate(section: str, gate: str, day: str) -> Book:
    found, on = Section.objects.get(pk=section), date.fromisoformat(day)

    def make() -> bytes:
        from forms.pdf import side_book_sheets

        with translation.override("en"):
            return side_book_sheets.gate_register(found, gate, on)

    key = f"registers/gates/{section}/{gate.encode().hex()}/{day}"
    return Book(key, lambda: f"{last_touching(found, on)} {_progress(on)}", make)


def _cautions(section: str, station: str, month: str) -> Book:
    found, first = Section.objects.get(pk=section), date.fromisoformat(month)

    def make() -> bytes:
        from forms.pdf import side_book_sheets

        with translation.override("en"):
            return side_book_sheets.caution_register(found, station, first, _last_day(first))

    key = f"registers/{station}/{section}/cautions/{first:%Y-%m}"
    return Book(key, lambda: side_books.caution_edition(found, first), make)


def _station(station: str, day: str) -> Book:
    on = date.fromisoformat(day)
    [named] = history.stations_at([Station.objects.get(pk=station)], clock.span(on)[1])

    def make() -> bytes:
        from forms.pdf import station_sheet

        with translation.override("en"):
            return station_sheet.draw(named, on)

    name = hashlib.sha256(named.name.encode()).hexdigest()[:8]
    return Book(f"registers/{station}/log/{day}", lambda: f"{diary.edition(station, on, whole=True)} {name}", make)


def _progress(last_day: date) -> str:
    return "closed" if last_day < clock.today() else "open"


BOOKS: dict[str, Callable[..., Book]] = {
    "daily": _daily,
    "monthly": _monthly,
    "gate": _gate,
    "cautions": _cautions,
    "station": _station,
}


def fetch(kind: str, **which: str) -> bytes | None:
    """A PDF that holds every entry made so far, or None while a worker makes one."""
    book = BOOKS[kind](**which)
    edition = book.edition()
    unfetched = Stored.objects.filter(key=book.key, fetched=False)
    content = pdf_storage.fetch(book.key, edition)
    if content is None and unfetched.exists():
        # A new entry outdated the worker's PDF before anyone fetched it. On a busy section that could recur for ever.
        content = book.make()
        pdf_storage.keep(book.key, content, edition)
    if content is None:
        jobs.put("forms.register", {"kind": kind, "which": which}, key=book.key)
    elif unfetched.exists():
        unfetched.update(fetched=True)
    return content


@jobs.handler("forms.register", BULK)
def _print(job: Job) -> None:
    book = BOOKS[job.payload["kind"]](**job.payload["which"])
    edition = book.edition()  # read first, so that the PDF is never older than its edition
    pdf_storage.keep(book.key, book.make(), edition)
    old = Stored.objects.filter(key__startswith="registers/", made_at__lt=timezone.now() - KEPT_FOR)
    pdf_storage.discard(old[:100])

"""A month of one station's S&T failure register (BWM 9.1), with its month-end summary."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime

from failures.gear import CLASSES
from failures.models import Failure
from forms.pdf import report
from forms.pdf.report import Column, Table, Value
from forms.pdf.text import Text
from register import clock
from register.models import Station

SIZE = 7
FAILURES = [
    Column("No. and class", 17, "क्रम सं."),
    Column("Failed at", 19, "विफलता का समय"),
    Column("Gear and nature", 48, "उपकरण और खराबी"),
    Column("Reported", 22, "सूचना"),
    Column("S&T acknowledged, attended", 27, "पावती, उपस्थिति"),
    Column("Cause and action", 50, "कारण और कार्रवाई"),
    Column("Rectified", 22, "ठीक किया"),
    Column("Accepted or resumed", 22, "स्वीकार किया"),
    Column("Minutes out of use", 16, "अवधि"),
    Column("Trains detained", 24, "रुकी गाड़ियाँ"),
]
SUMMARY = [
    Column("Class", 4, "श्रेणी"),
    Column("Failures", 1, "विफलताएँ"),
    Column("Still open", 1, "लंबित"),
    Column("Minutes out of use, of those closed", 2, "अवधि"),
    Column("Trains detained", 1, "रुकी गाड़ियाँ"),
    Column("Minutes lost", 1, "विलंब"),
]
_COUNTED = ("failures", "open", "minutes", "trains", "lost")
_UNCOUNTED = "No fault of the gear, or reported in error: not in the total"

Totals = dict[str, Counter[str]]


def draw(station: Station, first: date, failures: Iterable[Failure], complete: bool) -> bytes:
    totals: Totals = defaultdict(Counter)

    def rows() -> Iterator[list[Value]]:
        for failure in failures:
            brought_forward = clock.day_of(failure.failed_at) < first
            if not brought_forward:
                totals[_class(failure)].update(_counts(failure))
            yield _row(failure, brought_forward)

    heading = "Month-end summary" if complete else "Summary so far: the month is not over"
    return report.draw(
        "S&T Failure Register",
        "सिगनल एवं दूरसंचार विफलता रजिस्टर",
        f"{station}, {first:%B %Y}",
        [Table("", FAILURES, rows(), "Nil: no failure."), Table(heading, SUMMARY, _summary(totals))],
        foot="A block failure is in the registers of both ends. The summary leaves out what is brought forward.",
        signed_by=["स्टेशन मास्टर / Station Master", "एसई/जेई (सिगनल) / SE/JE (Signals)", report.STAMP],
    )


def _row(failure: Failure, brought_forward: bool) -> list[Value]:
    notes = [
        failure.failure_class if failure.gear_fault else "Not counted",
        "Brought forward" * brought_forward,
        "Late entry" * failure.late,
    ]
    nature = [failure.nature, failure.details if failure.causes else ""]
    notices = ["{type} No. {serial}".format(**notice) for notice in failure.notices]
    return [
        [Text(failure.number, 8, bold=True, whole=True), *_lines(*notes)],
        _signed(failure.failed_at),
        [Text(f"{failure.gear_label}, {failure.place}", SIZE, bold=True), *_lines(*nature)],
        _signed(failure.reported_at, failure.reported_by),
        [
            *_signed(failure.acknowledged_at, failure.acknowledged_by, "Ack. "),
            *_signed(failure.attended_at, failure.attended_by, "At site "),
        ],
        _lines(failure.cause_found, failure.action_taken, *notices),
        _signed(failure.rectified_at, failure.rectified_by),
        _signed(failure.closed_at, failure.closed_by) or [Text("OPEN", 8, bold=True)],
        failure.minutes_out_of_use if failure.closed_at else "",
        [Text("{train}: {minutes} min".format(**it), SIZE, whole=True) for it in failure.detained],
    ]


def _lines(*lines: str) -> list[Text]:
    return [Text(line, SIZE) for line in lines]


def _signed(at: datetime | None, by: str = "", label: str = "") -> list[Text]:
    return _lines(f"{label}{clock.whole_minute(at):%d-%m %H:%M}", by) if at else []


def _class(failure: Failure) -> str:
    if not failure.gear_fault:
        return _UNCOUNTED
    return f"{failure.failure_class} {CLASSES[failure.failure_class]}" if failure.failure_class else "Not classed"


def _counts(failure: Failure) -> dict[str, int]:
    minutes = failure.minutes_out_of_use if failure.closed_at else 0
    counts = (1, int(not failure.closed_at), minutes, len(failure.detained), failure.minutes_lost)
    return dict(zip(_COUNTED, counts, strict=True))


def _summary(totals: Totals) -> Iterator[list[Value]]:
    """A generator, so that it is read only after the rows have been counted."""
    uncounted = totals.pop(_UNCOUNTED, None)
    lines = [*sorted(totals.items()), ("Total", sum(totals.values(), Counter[str]()))]
    for name, counts in [*lines, *([(_UNCOUNTED, uncounted)] if uncounted else [])]:
        yield [Text(str(it), 8, bold=name == "Total") for it in (name, *(counts[what] for what in _COUNTED))]

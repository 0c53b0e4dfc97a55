"""The daily failure position as a PDF."""

from datetime import datetime

from django.utils import translation

from failures.templatetags.failures import stamp
from forms.pdf import report as toolkit
from forms.pdf.report import Column, Table
from office import failure_facts
from office.exception_kinds import time_on
from office.failure_position import FIGURES, Position, Row
from register.models import Staff

_HINDI = ("पिछला शेष", "दिन की विफलताएँ", "दिन में बंद", "अभी खुली")
DETAIL = [
    Column("Number", 1.1, "संख्या", whole=True),
    Column("Where", 1.2, "स्थान"),
    Column("Gear and nature", 3, "उपकरण और खराबी"),
    Column("Failed", 1.1, "विफल"),
    Column("Attended", 1.1, "पहुँचे"),
    Column("Closed", 1.1, "बंद"),
    Column("Out of use", 1.1, "अवधि"),
    Column("Cause found and action taken", 3, "कारण और कार्रवाई"),
    Column("Trains detained", 1.6, "रुकी गाड़ियाँ"),
]


def draw(position: Position, reader: Staff) -> bytes:
    def time(moment: datetime | None) -> str:
        return time_on(position.day, moment) if moment else ""

    def line(row: Row) -> list[str]:
        failure = row.failure
        return [
            row.number,
            failure.place,
            f"{failure.gear_label}: {failure.nature}",
            *map(time, (failure.failed_at, failure.attended_at, failure.closed_at)),
            row.duration,
            "; ".join(filter(None, (failure.cause_found, failure.action_taken))),
            failure_facts.detained(failure),
        ]

    with translation.override("en"):
        heads = [Column(str(label), hindi=hindi) for label, hindi in zip(FIGURES.values(), _HINDI, strict=True)]
        tables = [
            Table("Position", heads, [list(position.figures.values())]),
            Table("Open at the end of the day", DETAIL, (line(it) for it in position.rows if it.carried_forward)),
            Table("Closed on the day", DETAIL, (line(it) for it in position.rows if not it.carried_forward)),
        ]
        extract = f"Extract for {', '.join(reader.stations)}. " if reader.stations else ""
        return toolkit.draw(
            "Daily failure position",
            "दैनिक विफलता स्थिति",
            f"{reader.division}, {position.day:%d-%m-%Y}",
            tables,
            foot=f"{extract}As the failure register stood at {stamp(position.as_at)} IST.",
        )

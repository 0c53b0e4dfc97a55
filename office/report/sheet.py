"""The exception report as a PDF."""

from collections.abc import Iterator

from django.utils import translation

from forms.pdf import report as toolkit
from forms.pdf.report import SIZE, Column, Table
from forms.pdf.text import Text
from office.batches import one_by_one
from office.exception_kinds import KINDS
from office.models import Flag, Flags, Report
from register import clock
from register.models import Staff

SUMMARY = [Column("Exception", 3, "अपवाद"), Column("Number", 1, "संख्या"), Column("Test", 8, "कसौटी")]
DETAIL = [
    Column("Time", 1.2, "समय"),
    Column("Section", 1.5, "सेक्शन", whole=True),
    Column("Station", 0.9, "स्टेशन", whole=True),
    Column("Line", 0.7, "लाइन"),
    Column("Train", 1, "गाड़ी", whole=True),
    Column("Staff ID", 1.3, "कर्मचारी"),
    Column("Entry", 0.8, "प्रविष्टि"),
    Column("What happened", 8, "विवरण"),
]


def draw(report: Report, reader: Staff | None = None) -> bytes:
    """With a reader, only the lines of that person's stations."""
    flags = Flag.objects.filter(day=report.day)
    flags = flags.seen_by(reader) if reader else flags.filter(division=report.division_id)
    extract = f"Extract for {', '.join(reader.stations)}." if reader else ""
    with translation.override("en"):
        return toolkit.draw(
            "Daily exception report",
            "दैनिक अपवाद रिपोर्ट",
            f"{report.division}{' (extract)' if reader else ''}, {report.day:%d-%m-%Y}",
            _tables(flags, report),
            foot=f"{extract} Issued {report.issued_at.astimezone(clock.IST):%d-%m-%Y %H:%M} IST. "
            "A line is a matter to look into, not a finding against anyone.",
            signed_by=["जाँचकर्ता / Checked by", "अवलोकनकर्ता / Seen by", "आदेशित कार्रवाई / Action ordered"],
        )


def _tables(flags: Flags, report: Report) -> Iterator[Table]:
    counts = flags.counts()
    total = sum(counts.values())
    summary = (
        [Text(str(it.label), SIZE, bold=bool(counts[kind])), counts[kind] or "Nil", str(it.test)]
        for kind, it in KINDS.items()
        if counts[kind] or report.looked_for(kind)
    )
    yield Table(f"Summary: {total} in all" if total else "NIL REPORT: no exception on this day", SUMMARY, summary)
    for kind, count in counts.items():
        if count:
            yield Table(f"{KINDS[kind].label} ({count})", DETAIL, map(_line, one_by_one(flags.filter(kind=kind), "at")))


def _line(flag: Flag) -> list[str]:
    where = [flag.section_id or "", flag.station, flag.line_name, flag.train]
    return [flag.time, *where, flag.staff_id, str(flag.seq or ""), flag.text]

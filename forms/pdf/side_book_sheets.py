"""The printed gate register (SR Appendix II, Annex VII 1) and caution order register (SR Appendix I 12, 13)."""

from collections.abc import Sequence
from datetime import date

from forms import side_books
from forms.particulars import when
from forms.pdf import report
from forms.pdf.report import SIZE, STAMP, Column, Table, Value
from forms.pdf.text import BLACK, RED, Text
from forms.side_books import CautionLine, GateLine
from interlock.layout import LINE_NAMES
from register import clock
from register.models import Section
from register.sections.presentation import Seen

_SIGNED_BY = ("स्टेशन मास्टर / Station Master", "निरीक्षक / Inspector", STAMP)
_GATE_COLUMNS = (
    Column("Entry", 0.6, "प्रविष्टि"),
    Column("Train", 1.3, "गाड़ी", whole=True),
    Column("Line", 0.7, "लाइन"),
    Column("Advised at", 1, "सूचना का समय"),
    Column("PN given", 0.9, "दिया गया नंबर"),
    Column("Closed at", 1, "बंद होने का समय"),
    Column("PN received", 0.9, "मिला नंबर"),
    Column("Station Master", 2, "स्टेशन मास्टर"),
    Column("Remarks", 4, "टिप्पणी"),
)
_CAUTION_COLUMNS = (
    Column("Entry", 0.6, "प्रविष्टि"),
    Column("Line", 0.7, "लाइन"),
    Column("Km", 1, "कि.मी."),
    Column("Speed", 1, "गति"),
    Column("Nature", 3.5, "कारण"),
    Column("Imposed", 2.8, "लगाया गया"),
    Column("Cancelled", 2.8, "रद्द किया गया"),
)
_ORDER_COLUMNS = (
    Column("Issued at", 1.5, "जारी करने का समय"),
    Column("Form", 1.2, "प्रपत्र"),
    Column("Train", 1.2, "गाड़ी", whole=True),
    Column("Line", 0.7, "लाइन"),
    Column("Loco Pilot", 2, "लोको पायलट"),
    Column("Cautions listed, by entry", 2, "दर्ज सतर्कताएँ"),
    Column("Station Master", 2, "स्टेशन मास्टर"),
)


def gate_register(section: Section, gate: str, day: date) -> bytes:
    rows = map(_gate_row, side_books.gate_lines(section, gate, day))
    about = f"Gate {gate}, {section.id}, {day:%d-%m-%Y}"
    foot = "A time marked * is in red ink, L is a late entry, and H was recorded as heard."
    return report.draw(
        "Gate register", "फाटक रजिस्टर", about, [Table("", _GATE_COLUMNS, rows)], foot=foot, signed_by=_SIGNED_BY
    )


def caution_register(section: Section, station: str, first: date, last: date) -> bytes:
    cautions = (_caution_row(it, first) for it in side_books.caution_lines(section, first, last))
    orders = map(_order_row, side_books.orders(section, station, first, last))
    tables = [Table("Cautions", _CAUTION_COLUMNS, cautions), Table("Caution orders issued", _ORDER_COLUMNS, orders)]
    about = f"{station}, {section.id}, {first:%B %Y}"
    return report.draw("Caution order register", "सतर्कता आदेश रजिस्टर", about, tables, signed_by=_SIGNED_BY)


def _time(seen: Seen | None) -> Value:
    return Text(seen.time + seen.marks, SIZE, colour=RED if seen.red else BLACK) if seen else ""


def _pn(seen: Seen | None) -> str:
    return (seen.pn or ("Withheld" if seen.secret else "")) if seen else ""


def _gate_row(line: GateLine) -> Sequence[Value]:
    seen, answer = line
    said = [
        f"{it.label}: {it.text}"
        for one in filter(None, line)
        for it in one.values()
        if it.name not in ("gate", "train")
    ]
    if not seen.entry.run:
        said.insert(0, seen.label)
    elif "gives_pn" in seen.data and not answer:
        said.insert(0, "No Private Number was received")
    remarks = Text(". ".join(said), SIZE, colour=RED if seen.red else BLACK)
    where = seen.entry.seq, seen.entry.train, LINE_NAMES.get(seen.entry.line, "")
    return *where, _time(seen), _pn(seen), _time(answer), _pn(answer), seen.data["staff_name"], remarks


def _caution_row(line: CautionLine, first: date) -> Sequence[Value]:
    begun, ended = line
    fields = begun.fields
    if "speed" in fields:
        speed = f"{fields['speed']} km/h" if fields["speed"] else "Stop dead"
        nature = fields["reason"] + (". Every train needs an order." if fields.get("each_train") else "")
    else:
        thing = f"Gate {fields['gate']} failed" if "gate" in fields else f"Trolley or lorry {begun.train}"
        speed, nature = "Cautiously", ". ".join(filter(None, (thing, fields.get("details"))))
    forward = "Brought forward. " if begun.entry.at < clock.span(first)[0] else ""
    where = begun.entry.seq, LINE_NAMES.get(begun.entry.line, "All"), fields.get("km", "")
    return *where, speed, nature, forward + _act(begun), _act(ended) if ended else "In force"


def _act(seen: Seen) -> str:
    advised_by = seen.fields.get("in_charge") or seen.fields.get("certified_by")
    parts = (
        f"{when(seen.entry.at)}, at {seen.entry.station}, by {seen.data['staff_name']}",
        _pn(seen) and f"PN {_pn(seen)}",
        advised_by and f"On the advice of {advised_by}",
        "Given in error" if "withdrawn" in seen.facts else "",
    )
    return ". ".join(filter(None, parts))


def _order_row(seen: Seen) -> Sequence[Value]:
    (form,) = seen.data["forms"]
    listed = ", ".join(str(it["entry"]) for it in seen.facts["cautions"]) or "Nil"
    which = when(seen.entry.at), f"{form['type']} No. {form['serial']}", seen.entry.train, LINE_NAMES[seen.entry.line]
    return *which, seen.fields["loco_pilot"], listed, seen.data["staff_name"]

"""A day of the Train Signal Register, as one station's book has it."""

from collections.abc import Iterator
from datetime import date

from reportlab.lib.units import mm

from forms.pdf import register_lines, report, seal, station_sheet
from forms.pdf.pages import CENTRE, Cell, Pages, Row, across, gap
from forms.pdf.report import SHADE, Column
from forms.pdf.text import BLACK, GREY, RED, Text
from register import clock
from register.clock_steps import notices
from register.models import Section
from register.sections import daybook, presentation

MARK = Column("Ink", 6)
TRAIN = Column("Train", 20, "गाड़ी")
DIRECTION = Column("Direction", 22, "दिशा")
PN = Column("PN", 8, "प्रा. नं.")
TOKEN = Column("Token No.", 14, "टोकन सं.")
KEEPER = Column("Station Master", 22, "स्टेशन मास्टर")
TIMES = {
    "enquired": Column("Call attention", 13, "ध्यान"),
    "asked": Column("Is Line Clear", 12, "पूछा"),
    "line_clear": Column("Line Clear", 12, "लाइन क्लियर"),
    "entered": Column("Train entering", 12, "प्रवेश"),
    "out": Column("Train out", 12, "आगमन"),
}
SIDE = [TRAIN, *list(TIMES.values())[:2], PN, *list(TIMES.values())[2:]]
DOUBLE = [MARK, *SIDE, *SIDE, Column("Remarks", 70, "टिप्पणी"), KEEPER]
SINGLE = [MARK, DIRECTION, *SIDE, TOKEN, Column("Remarks", 123, "टिप्पणी"), KEEPER]
ACROSS = sum(column.share for column in DOUBLE[1:-1])
CLOSING_ROOM = 54 * mm  # so that the proof and the signatures stay with the ruled line
LEGEND = (
    "Red ink has * after its time, is underlined in the columns, and has R in the margin. ack: acknowledged at. "
    "L: late entry from the paper book. H: recorded as heard. ••: PN not yet repeated. "
    "Part of a minute counts as a whole one (GR 14.07). " + report.OWN_LAYOUT
)


def draw(section: Section, station: str, day: date, through: int) -> bytes:
    """`section` is as it was on that day, and `through` is the last entry that shows on the page."""
    other = section.station(section.layout.other(station))
    about = f"{section.station(station)}, section to {other}{section.track_mark}, {day:%d-%m-%Y}"
    pages = Pages(f"Train Signal Register: {about}", LEGEND, wide=True, colour=GREY)
    entries = [entry for entry in daybook.entries_of(section, day) if entry.seq <= through]
    rows = daybook.rows(section, station, presentation.read(section, entries))
    for fitted, on_leaf in daybook.leaves(section, rows):
        columns, number = (DOUBLE, "T.15") if fitted.layout.is_double else (SINGLE, "T.14")  # SCR BWM C 2.7 and B 2.6
        top = report.masthead(f"Train Signal Register ({number})", "गाड़ी सिगनल रजिस्टर", about)
        pages.heads = [*top, _sides(fitted, station), report.column_heads(columns)]
        pages.turn()
        for row in on_leaf:
            pages.add(_movement(fitted, station, day, row) if row.kind == daybook.MOVEMENT else [_across(station, row)])
    pages.heads = top
    pages.add(station_sheet.obstructions(station, day))
    pages.add(_closing(section, day, through, rows))
    return pages.finish()


def _sides(section: Section, station: str) -> Row:
    layout, other = section.layout, section.layout.other(station)
    if not layout.is_double:
        return across(Text(f"इकहरी लाइन / Single line: {layout.instrument.label}", 8, True), fill=SHADE, ruled=0.4)
    side = sum(column.share for column in SIDE)
    heads = [
        ("", MARK.share),
        (f"जाने वाली गाड़ी / TRAIN GOING TO {other} ({layout.direction(station).title()})", side),
        (f"आने वाली गाड़ी / TRAIN COMING FROM {other} ({layout.direction(other).title()})", side),
        (str(layout.instrument.label), DOUBLE[-2].share + KEEPER.share),
    ]
    return Row([Cell([Text(words, 8, bold=True)], share, CENTRE, SHADE) for words, share in heads])


def _movement(section: Section, station: str, day: date, row: daybook.Row) -> Iterator[Row]:
    times = [register_lines.signal(cell, day) for cell in row.cells.values()]
    side = [register_lines.train(row), *times[:2], register_lines.pn(row), *times[2:]]
    filled = [Cell(texts, column.share, CENTRE) for texts, column in zip(side, SIDE, strict=True)]
    layout, other = section.layout, section.layout.other(station)
    if layout.is_double:
        blank = [Cell(share=column.share) for column in SIDE]
        middle = filled + blank if row.side == "going" else blank + filled
    else:
        way, origin = ("Going to", station) if row.side == "going" else ("Coming from", other)
        direction = [Text(layout.direction(origin).title(), 8, bold=True), Text(f"{way} {other}", 6.5)]
        token = [Text(row.token, 8, whole=True)]
        middle = [Cell(direction, DIRECTION.share, CENTRE), *filled, Cell(token, TOKEN.share, CENTRE)]
    remarks = Cell(list(register_lines.remarks(row)), (DOUBLE if layout.is_double else SINGLE)[-2].share)
    yield Row([_mark(row), *middle, remarks, _keeper(station, row)])
    if messages := list(register_lines.messages(row)):
        yield Row([Cell(share=MARK.share), Cell(messages, ACROSS + KEEPER.share)])


def _across(station: str, row: daybook.Row) -> Row:
    """A relief line is ruled under the one who leaves and over the one who comes (SR 14.07.2)."""
    action = row.first.entry.action
    cells = [_mark(row), Cell(list(register_lines.remarks(row)), ACROSS), _keeper(station, row)]
    return Row(cells, above=BLACK if action == "take_charge" else "", below=BLACK if action == "hand_over" else "")


def _mark(row: daybook.Row) -> Cell:
    return Cell([Text("R", 8, bold=True, colour=RED)] if row.red else [], MARK.share, CENTRE)


def _keeper(station: str, row: daybook.Row) -> Cell:
    own = (seen for seen in row.entries if seen.entry.station == station and seen.data["role"] == "station_master")
    return Cell([Text(name, 6.5) for name in dict.fromkeys(seen.data["staff_name"] for seen in own)], KEEPER.share)


def _closing(section: Section, day: date, through: int, rows: list[daybook.Row]) -> Iterator[Row]:
    if not rows:
        yield across(Text("Nil: no entry was made on this day.", 9), ruled=0.4)
    for step in notices.on_day(day):
        yield across(Text(notices.in_words(step), 8, True), ruled=0.4)
    if day < clock.today():  # SCR BWM C 2.7(h)
        yield across(Text(f"End of {day:%d-%m-%Y}.", 8, True, RED), keep=CLOSING_ROOM)._replace(above=RED)
    else:
        yield across(Text("The day is not over. Later entries are not on this copy.", 8, True), keep=CLOSING_ROOM)
    yield seal.row(section, day, through)
    yield gap(1 * mm)
    checked = "जाँचकर्ता / Checked by the Station Master in charge (SCR BWM C 2.9)"
    yield report.signatures([checked, "निरीक्षक / Inspector", report.STAMP])

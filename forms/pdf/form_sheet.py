"""Draws any form from its design: a page for each foil."""

from collections import defaultdict
from collections.abc import Iterator

from django.conf import settings
from reportlab.lib.units import mm

from forms import particulars
from forms.designs import DESIGNS
from forms.designs.labels import LABELS, SIGNATURES
from forms.designs.parts import Boxes, Design, Grid, Heading, Listing, Part, Sentence, Signatures
from forms.models import Status, Version
from forms.particulars import Blanks, Written
from forms.pdf import marks
from forms.pdf.pages import CENTRE, RIGHT, Cell, Pages, Row, across, gap
from forms.pdf.report import OWN_LAYOUT
from forms.pdf.text import BLACK, BLUE, RED, Text

COLOURS = {"black": BLACK, "blue": BLUE, "red": RED}
NO_AUTHORITY = "This printout is no authority to proceed unless the railway has approved it (see SR 5.07)."

_STAMPS: dict[str, tuple[str, str]] = {
    Status.CANCELLED: ("CANCELLED", "रद्द"),
    Status.BARRED: ("DO NOT USE", "उपयोग न करें"),
    Status.USED: ("USED", "उपयोग हो चुका"),
}
_NOTICES = {
    "track": "केवल {track} लाइन के लिए / For the {track} line only.",
    "late": "RECORD COPY of a form written by hand. Not to be issued. Entered at {late}",
    "heard": "Recorded as heard by {heard}. {station} keeps its book on paper, and its own form is the original.",
    "givers_copy": "Copy for the station that gave the Private Number, which has not been repeated yet.",
}
_CLOSING = Boxes("closing_when closing_how reason_reason? closing_by")
_PROMINENT = ("train", "pn", "direction", "waiting")


def draw(version: Version, check_url: str, givers_pn: str = "") -> bytes:
    form, design = version.form, DESIGNS[version.form.type]
    blanks, colour = particulars.of(version.content | {"status": version.status}, givers_pn), COLOURS[design.colour]
    name = f"{form.type} No. {form.serial} of {form.station}, version {version.number}"
    layout = f"Their order follows the specimen in {design.specimen}; the words and type are not from a rule book."
    layout = layout if design.specimen else OWN_LAYOUT
    foot = f"{name}. Scan the code to check it. {NO_AUTHORITY} Its contents follow {design.source}. {layout}"
    pages = Pages(name, foot, colour=colour)
    pages.background = lambda _: _background(pages, version, design, blanks)
    code = marks.qr_code(check_url)
    for foil in design.foils:
        pages.heads = [across(Text(f"{name}, continued. {foil}", 9, bold=True, colour=colour))]
        pages.turn([_masthead(version, design, blanks, foil, code), gap(2 * mm)])
        pages.add(_notices(version, blanks, colour))
        pages.add(row for part in design.parts for row in _rows(part, blanks, colour))
    return pages.finish()


def _background(pages: Pages, version: Version, design: Design, blanks: Blanks) -> None:
    if design.arrow and "direction" in blanks:
        marks.watermark_arrow(pages, blanks["direction"].text == "Up")
    if version.status in (Status.CANCELLED, Status.BARRED):
        marks.overprint(pages, _STAMPS[version.status][0])
    elif "late" in blanks:
        marks.overprint(pages, "RECORD COPY")


def _masthead(version: Version, design: Design, blanks: Blanks, foil: str, code: marks.Picture) -> Row:
    form, colour = version.form, COLOURS[design.colour]
    direction = blanks["direction"].text if design.arrow and "direction" in blanks else ""
    number = [
        Text("प्रपत्र / Form", 7, colour=colour),
        Text(form.type, 16, True, colour, whole=True),
        Text("क्रम सं. / Serial", 7, colour=colour),
        Text(f"No. {form.serial}", 14, bold=True, whole=True),
    ]
    titles = [
        Text(settings.RAILWAY, 9, True, colour),
        Text(design.hindi, 13, True, colour),
        Text(design.english.upper(), 11, True, colour),
        *(Text(words, 9) for words in (*design.subtitles, foil)),
    ]
    way = {"Up": "अप / UP", "Down": "डाउन / DOWN"}.get(direction, "")
    arrow = marks.small_arrow(direction == "Up", colour) if direction else None
    cells = [
        *([Cell([Text(way, 9, True, colour, whole=True)], 18, CENTRE, picture=arrow)] if arrow else []),
        Cell(share=28, picture=code),
        Cell(share=4),  # a scanner needs a clear margin round the code
        Cell(titles, 92 if arrow else 120, CENTRE),
        Cell(number, 44 if arrow else 34, RIGHT),
    ]
    return Row(cells, height=marks.QR_SIZE + 3 * mm, ruled=0, below=colour)


def _notices(version: Version, blanks: Blanks, colour: str) -> Iterator[Row]:
    if version.status in _STAMPS:
        english, hindi = _STAMPS[version.status]
        yield across(Text(f"{english} / {hindi}", 15, bold=True), align=CENTRE, ruled=1.6)
        yield from _rows(_CLOSING._replace(when="closing_when"), blanks, colour)
        yield gap(2 * mm)
    for blank, words in _NOTICES.items():
        if blank in blanks:
            yield across(Text(_filled(words, blanks), 10, bold=True), ruled=1.2)
            yield gap(2 * mm)


def _rows(part: Part, blanks: Blanks, colour: str) -> Iterator[Row]:
    if part.when and part.when not in blanks:
        return
    match part:
        case Heading(english, hindi):
            yield gap(2 * mm)
            yield across(Text(f"{hindi} / {english}", 10, True, colour), keep=14 * mm)
        case Sentence():
            yield _sentence(part, blanks)
        case Listing():
            yield from _listing(part, blanks, colour)
        case Boxes(names):
            shown = [name.rstrip("?") for name in names.split() if name[-1] != "?" or name[:-1] in blanks]
            if shown:
                yield Row([_box(name, blanks.get(name), colour) for name in shown], height=11 * mm)
        case Grid(columns, rows):
            yield Row([Cell([Text(it, 7, colour=colour)], align=CENTRE) for it in columns], keep=7 * mm * len(rows))
            yield from (Row([Cell([Text(it, 8, colour=colour)]), *[Cell()] * len(columns[1:])], 7 * mm) for it in rows)
        case Signatures(posts):
            yield gap(3 * mm)
            yield Row([_signature(post, blanks.get(post), colour) for post in posts.split()], height=23 * mm)


def _sentence(part: Sentence, blanks: Blanks) -> Row:
    struck = bool(part.applies) and part.applies not in blanks
    given, empty = ({}, "—") if struck else (blanks, "." * 20)
    size = 11 if part.bold else 9.5
    texts = [Text(_filled(it, given, empty), size, part.bold, struck=struck) for it in (part.hindi, part.words) if it]
    if not part.number:
        return across(*texts)
    return Row([Cell([Text(part.number, 9.5, bold=True)], 1), Cell(texts, 24)], ruled=0)


def _listing(part: Listing, blanks: Blanks, colour: str) -> Iterator[Row]:
    headings, shares = zip(*part.columns, strict=True)
    rows = blanks[part.blank].rows if part.blank in blanks else ()
    heads = [Cell([Text(it, 7, colour=colour)], share, CENTRE) for it, share in zip(headings, shares, strict=True)]
    yield Row(heads, keep=12 * mm)
    for row in rows:
        yield Row([Cell([Text(it, 10, bold=True)], share) for it, share in zip(row, shares, strict=True)])
    for _ in range(part.least - len(rows)):
        yield Row([Cell([Text("—", 8)], share, CENTRE) for share in shares])


def _filled(words: str, blanks: Blanks, empty: str = "." * 20) -> str:
    return words.format_map(defaultdict(lambda: empty, {name: it.text for name, it in blanks.items()}))


def _box(name: str, written: Written | None, colour: str) -> Cell:
    english, hindi = LABELS[name]
    texts = [Text(f"{hindi} / {english}", 7, colour=colour)]
    if written:
        size = 14 if name in _PROMINENT and written.text != particulars.WITHHELD else 10
        texts.append(Text(written.text, size, bold=len(written.text) < 80, whole=name == "train"))
        texts += [Text(words, 10, struck=True) for words in reversed(written.struck)]  # GR 14.07(5)
    return Cell(texts, share=min(3, max(1, len(written.text) / 24)) if written else 1)


def _signature(post: str, name: Written | None, colour: str) -> Cell:
    if post == "-":
        return Cell()
    labels = [Text(words, 7, colour=colour) for words in reversed(SIGNATURES[post])]
    return Cell([*labels, Text(name.text, 8, whole=True)] if name and len(name.text) < 45 else labels)

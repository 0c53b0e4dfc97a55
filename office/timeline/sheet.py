"""A timeline as a PDF."""

from django.utils import translation
from django.utils.translation import gettext as _

from forms.pdf import report as toolkit
from forms.pdf.report import SIZE, Column, Table, Value
from forms.pdf.text import BLACK, RED, Text
from office.timeline import sources
from office.timeline.checks import Verdict
from office.timeline.items import Item, written
from office.timeline.scope import Scope
from register import clock
from register.errors import Malformed

MOST_LINES = 5000
CHECKS = [Column("Record", 2, "रिकॉर्ड"), Column("Result", 1.5, "परिणाम"), Column("What was checked", 11, "जाँच")]
LINES = [
    Column("Time claimed", 1.75, "बताया गया समय", whole=True),
    Column("Time recorded", 1.75, "दर्ज होने का समय", whole=True),
    Column("Record", 1.75, "रिकॉर्ड"),
    Column("Station", 0.8, "स्टेशन", whole=True),
    Column("Line", 0.65, "लाइन"),
    Column("Train", 0.9, "गाड़ी", whole=True),
    Column("What was recorded", 6.4, "विवरण"),
    Column("By", 1.7, "कर्मचारी"),
]


def draw(scope: Scope) -> bytes:
    too_many = _("makes a timeline of more than %(count)s lines; choose a shorter time or fewer stations")
    with translation.override("en"):
        shown, nothing = _readable(scope)
        if shown.cursor:
            raise Malformed("to", too_many % {"count": MOST_LINES})
        verdicts = sources.verdicts(scope, shown)
        holds = all(it.holds for it in verdicts)
        result = "The chains verified." if holds else "The chains DID NOT VERIFY. Tell the IT cell."
        tables = [Table(result, CHECKS, map(_verdict, verdicts))]
        if steps := sources.clock_notices(scope):
            tables.append(Table("Steps of the server's clock", [Column("What happened")], [[it] for it in steps]))
        heading = f"Stations {', '.join(scope.stations)}: {len(shown.ranked)} lines"
        tables.append(Table(heading, LINES, map(_line, shown.items), nothing))
        return toolkit.draw(
            "Timeline",
            "घटनाक्रम",
            f"{written(scope.start)} to {written(scope.end)} IST",
            tables,
            foot=f"{result} Made {written(clock.now())} IST for {scope.staff}. * marks red ink.",
        )


def _readable(scope: Scope) -> tuple[sources.Page, str]:
    """The lines, and what to say if there are none. An entry can be so edited that it cannot be put into words."""
    try:
        return sources.page(scope, MOST_LINES), "Nothing was recorded in this time."
    except (KeyError, TypeError, ValueError):
        empty = sources.Page([], "")
        if all(it.holds for it in sources.verdicts(scope, empty)):
            raise
        return empty, "The lines cannot be read, because of the fault above."


def _verdict(verdict: Verdict) -> list[Value]:
    result = Text("Holds", SIZE) if verdict.holds else Text("DOES NOT HOLD", SIZE, bold=True, colour=RED)
    return [verdict.log, result, verdict.words]


def _line(item: Item) -> list[Value]:
    ink, late = RED if item.red else BLACK, bool(item.late_reason)
    words = " ".join([f"{item.label}{'*' * item.red}.", item.text])
    what = [Text(words, SIZE, bold=item.kind == "attempt", colour=ink)]
    what += [Text(form.words, SIZE, bold=True) for form in item.forms]
    if late:
        what.append(Text(f"Late entry: {item.late_reason}", SIZE, bold=True))
    return [
        item.claimed,
        Text(written(item.recorded_at), SIZE, bold=late, whole=True),
        f"{item.log} {'refused' if item.seq is None else f'#{item.seq}'}",
        item.station,
        item.line_name,
        item.train,
        what,
        f"{item.staff_name} ({item.staff_id})" if item.staff_name and item.staff_id else item.staff_id,
    ]

"""What is written in the cells of the printed register."""

from collections.abc import Iterator
from datetime import date

from forms.pdf.text import BLACK, RED, Text
from interlock.fields import MEANS
from interlock.layout import LINE_NAMES
from register import clock
from register.sections import daybook
from register.sections.presentation import Seen, Value

SIZE, SMALL = 7, 6
LONG_NAME = 9  # a longer one is set too small for its column, so Remarks repeats it

_FACTS = {"balance": "Tokens left", "expected": "Tokens expected", "speed_kmh": "km/h", "relieved": "Relieves"}


def inked(seen: Seen, words: str, size: float = 8, bold: bool = False) -> Text:
    return Text(words, size, bold, RED if seen.red else BLACK, underlined=seen.red, whole=True)


def train(row: daybook.Row) -> list[Text]:
    texts = [inked(row.first, row.train or "-", 9, bold=True)]
    texts += [Text(number, SIZE, struck=True, whole=True) for number in reversed(row.struck_numbers)]
    if row.description:
        texts += _corrected(row.description, "", RED if row.red else BLACK, SMALL)
    return texts


def pn(row: daybook.Row) -> list[Text]:
    return [inked(row.pn, row.pn.pn or "••", 9, bold=True)] if row.pn and (row.pn.pn or row.pn.secret) else []


def signal(cell: daybook.Cell | None, day: date) -> list[Text]:
    if cell is None:
        return []
    sent, answer = cell
    texts = [inked(sent, sent.time + sent.marks)]
    if (on := clock.day_of(sent.entry.at)) != day:
        texts.append(Text(f"on {on:%d-%m}", SMALL, whole=True))
    if answer:
        texts.append(inked(answer, f"ack {answer.time}{answer.marks}", SMALL))
    return texts


def remarks(row: daybook.Row) -> Iterator[Text]:
    if row.kind == daybook.MOVEMENT and len(row.train) > LONG_NAME:
        yield Text(f"Train {row.train}", SIZE, bold=True, whole=True)
    for remark in row.remarks:
        if row.kind != daybook.MOVEMENT or "message" not in remark.seen.data:
            yield from _remark(remark, in_column=row.kind == daybook.MOVEMENT)


def messages(row: daybook.Row) -> Iterator[Text]:
    """A train's numbered messages are too long for its Remarks, so they go across the page under it."""
    for remark in row.remarks:
        if "message" in remark.seen.data:
            yield from _remark(remark, in_column=True)


def _remark(remark: daybook.Remark, in_column: bool) -> Iterator[Text]:
    seen = remark.seen
    entry, colour = seen.entry, RED if seen.red else BLACK
    parts = [f"{seen.time}{seen.marks} {entry.station} {remark.heading}"]
    if not in_column:
        parts += [f"{LINE_NAMES[entry.line]} line"] if entry.line in ("up", "down") else []
        parts += [f"Bells {', '.join(seen.data['bells'])}"] if "bells" in seen.data else []
    parts += [f"{value.label}: {value.text}" for value in remark.values if not value.struck]
    parts += [*_facts(seen), *remark.notes]
    parts += [] if in_column else [f"By {seen.data['staff_name']} (entry {entry.seq})"]
    if message := seen.data.get("message"):
        parts.append(f"Message No. {message['number']}: {message['text']}")
    yield Text(" ".join(part if part.endswith(".") else f"{part}." for part in parts), SIZE, colour=colour)
    for value in remark.values:
        if value.struck:
            yield from _corrected(value, f"{value.label}: ", colour, SIZE)


def _corrected(value: Value, label: str, colour: str, size: float) -> list[Text]:
    """The right value goes above the wrong one, which stays legible (GR 14.07(5))."""
    wrong = [Text(label + words, size, colour=colour, struck=True) for words in reversed(value.struck)]
    return [Text(label + value.text, size, colour=colour), *wrong]


def _facts(seen: Seen) -> Iterator[str]:
    facts = seen.facts
    if facts.get("means") and seen.entry.action == "reply_on_paper":  # BWM 9.3(4)(c)
        yield f"Through {MEANS[facts['means']]}"
    yield from (f"{label}: {facts[name]}" for name, label in _FACTS.items() if facts.get(name) not in (None, ""))

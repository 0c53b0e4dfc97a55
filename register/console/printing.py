"""The forms that this end has written and has yet to hand over, which its dial offers for printing."""

from collections.abc import Iterator

from interlock.rules.cautions import is_outdated
from interlock.state import CLEARED, Line
from register.api.shapes import form_url
from register.console.desk import Desk
from register.console.notes import FormLink


def to_print(desk: Desk, line: Line) -> list[FormLink]:
    """Oldest first. One that was written by hand needs no printing."""
    written = (desk.seen[seq] for seq in sorted(_to_hand_over(desk, line)) if seq in desk.seen)
    return [
        FormLink(form["type"], seen.entry.train, form_url(form["id"]))
        for seen in written
        if seen.entry.station == desk.station and not seen.entry.late and "book_serial" not in seen.fields
        for form in seen.data.get("forms", ())
    ]


def _to_hand_over(desk: Desk, line: Line) -> Iterator[int]:
    for move in line.moves:
        if move.stage != CLEARED or move.barred or move.misnamed or move.cancelling:
            continue
        if move.authority:
            yield move.authority_entry
        if move.caution_order and not is_outdated(desk.state, line.name, move):
            yield move.caution_order
    yield from (it.entry for it in desk.state.cautions if it.trolley and it.line == line.name)

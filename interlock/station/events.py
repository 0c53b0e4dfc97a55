"""What an entry in a section's log means for a station's."""

from collections.abc import Mapping
from typing import Any

from interlock.state import Movement, State
from interlock.station import following
from interlock.station.rule import Rule
from interlock.table import RULES


def event_of(action: str, move: Movement, facts: Mapping[str, Any], after: State) -> tuple[Rule, dict[str, Any]] | None:
    """The step that follows, and its fields. `move` is as it was before the entry."""
    fields: dict[str, Any] = {"train": move.train}
    if move.is_shunt:  # it comes back, and may have left its vehicles on the line
        return None
    if RULES[action].arrival_of in ("train", "portion"):
        return following.ARRIVED, fields
    if "entered" in RULES[action].columns:
        return following.LEFT, fields | ({"out_of_order": True} if "out_of_order" in facts else {})
    if "withdrawn" in facts:
        return following.NEVER_ARRIVED if RULES[facts["withdrawn"]].arrival_of else following.NEVER_LEFT, fields
    renamed = (it.train for line in after.lines for it in line.moves if it.run == move.run and it.train != move.train)
    return next(((following.RENAMED, fields | {"value": train}) for train in renamed), None)

"""The status of each form that is still in use, read from a section's state alone.

Comparing this before and after an entry finds every use and cancellation, whichever action caused it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from forms.models import Status
from interlock import State
from interlock.rules import cautions, tickets, trolleys, units
from interlock.state import ENTERED, Movement, Opening

MESSAGES = ("T/A 1425", "T/B 1425")
CONDITIONAL_REPLY = "T/F 602"
AUTHORITIES: tuple[str, ...] = ("T/C 1425", "T/D 1425", "T/806", *(f"T/{letter} 602" for letter in "ABCDGH"))
AUTHORITIES += (
    *units.UNIT_FORMS,
    trolleys.FOLLOWING_PERMIT,
    tickets.MOTOR_TROLLEY_PERMIT,
    cautions.ORDER,
    cautions.NIL_ORDER,
)


class Papers(NamedTuple):
    """Forms whose status always changes together."""

    kind: str  # "messages" of a run; or, of an entry: "authority", "reply", "restoration" or "notice"
    number: int


def changes(before: State, after: State) -> dict[Papers, str]:
    """The new status of whatever an entry has changed. What leaves the state unused is cancelled."""
    was, now = dict(_in_play(before)), dict(_in_play(after))
    return {
        papers: now.get(papers, Status.CANCELLED)
        for papers, status in was.items()
        if now.get(papers, Status.USED if status == Status.USED else Status.CANCELLED) != status
    }


def out_again(before: State, after: State, seq: int) -> dict[Papers, str]:
    """Earlier authorities that entry `seq` made valid again, by withdrawing the signal that took them back."""
    was = dict(_in_play(before))
    return {
        it: status for it, status in _in_play(after) if it.kind == "authority" and it.number < seq and it not in was
    }


def awaiting_repeat(state: State, seq: int) -> bool:
    """Whether a form is withholding the PN that entry `seq` gave."""
    given = [move.pn for line in state.lines for move in line.moves if move.paper]
    given += [line.opening.pn for line in state.lines if line.opening]
    given += [signal.pn for signal in state.awaited if signal.action == "trolley_notice"]
    return any(pn and pn.entry == seq for pn in given)


def _in_play(state: State) -> Iterator[tuple[Papers, str]]:
    for line in state.lines:
        for move in line.moves:
            if move.paper:
                yield Papers("messages", move.run), _of_movement(move)
            if move.authority:
                # A shunting order stays in force until it is handed back (BWM 6.11(c) note (v)).
                shunting = move.is_shunt and move.stage == ENTERED
                unusable = move.misnamed and move.stage != ENTERED
                status = Status.VALID if shunting else Status.BARRED if unusable else _of_movement(move)
                yield Papers("authority", move.authority_entry), status
            if move.caution_order:
                yield Papers("authority", move.caution_order), _of_caution_order(state, line.name, move)
        if line.opening and line.opening.pn and line.opening.stage in ("answered", "returned"):
            yield Papers("reply", line.opening.pn.entry), _of_reply(line.opening)
    for order in state.station_orders:
        yield Papers("authority", order.entry), Status.VALID
    for caution in state.cautions:
        if caution.trolley:
            yield Papers("notice", caution.entry), Status.VALID
    for signal in state.awaited:
        if signal.action == "restore":
            yield Papers("restoration", signal.entry), Status.VALID


def _of_movement(move: Movement) -> str:
    if move.stage == ENTERED:
        return Status.USED
    return Status.BARRED if move.barred or move.cancelling or move.doubted else Status.VALID


def _of_caution_order(state: State, line: str, move: Movement) -> str:
    if move.stage == ENTERED:
        return Status.USED
    return Status.BARRED if cautions.is_outdated(state, line, move) else Status.VALID


def _of_reply(opening: Opening) -> str:
    if not opening.waiting:
        return Status.USED
    return Status.BARRED if opening.barred else Status.VALID

"""Which of the offers the console puts forward, as their rows say. All the others are in the menu."""

from typing import NamedTuple

from interlock.case import Case
from interlock.rules import cautions, gates
from interlock.state import BY_AGREEMENT, CLEARED
from register.console.desk import Desk, Option
from register.sections import permissions


class Due(NamedTuple):
    option: Option
    line: str  # the dial that it belongs under; none for the whole section
    pressing: bool  # the line waits for this end


def due_at(desk: Desk) -> list[Due]:
    """The most pressing first."""
    found = []
    for option in desk.options:
        rule = option.rule
        if not rule.pressing and not rule.ready:
            continue
        case = desk.case(option)
        pressing = _is_pressing(desk, option, case)
        turn = rule.pressing if pressing else rule.ready
        if turn and (pressing or turn.when(case)) and not _needs_no_prompt(option, case):
            # Gatemen are heard in the order that they were advised, which is how their Private Numbers are shown.
            advised = gates.exchange(case.move, option.offer.given.get("gate", "")).advice
            found.append((not pressing, turn.place, advised, Due(option, case.line.name, pressing)))
    return [due for *_, due in sorted(found, key=lambda it: it[:3])]


def _is_pressing(desk: Desk, option: Option, case: Case) -> bool:
    turn = option.rule.pressing
    if turn is None or (option.action == "adopt_means" and desk.state.suspended_for_a_block):
        return False
    if option.action == "advise_gate" and case.move.purpose in BY_AGREEMENT:
        return False  # it has no Line Clear for a gate to hold up
    return bool(turn.when(case)) or _wants_fresh_pn(desk, option, case) or _wants_fresh_order(option, case)


def _wants_fresh_order(option: Option, case: Case) -> bool:
    if option.action != "issue_caution_order" or case.move.stage != CLEARED or not case.move.caution_order:
        return False
    return cautions.is_outdated(case.state, case.line.name, case.move)


def _wants_fresh_pn(desk: Desk, option: Option, case: Case) -> bool:
    pn = case.move.pn
    return option.action == "give_pn" and pn is not None and pn.entry in permissions.spent_pns(desk.section)


def _needs_no_prompt(option: Option, case: Case) -> bool:
    move = case.move
    if option.action == "advise_gate":
        # Nothing runs in a test, and a gateman is told of a unit only when it is about to start.
        return move.purpose == "test" or (move.purpose in BY_AGREEMENT and move.stage != CLEARED)
    # A step for a neighbour on paper is put forward only if it concerns a line or a signal.
    return option.heard and not case.line.name and option.action != "acknowledge"

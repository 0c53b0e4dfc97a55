"""Which of the offers the console puts forward, as their rows say. All the others are in the menu."""

from typing import NamedTuple

from interlock.case import Case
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
        pressing = bool(rule.pressing and rule.pressing.when(case)) or _wants_fresh_pn(desk, option, case)
        turn = rule.pressing if pressing else rule.ready
        if turn and (pressing or turn.when(case)) and not _needs_no_prompt(option, case):
            found.append((not pressing, turn.place, Due(option, case.line.name, pressing)))
    return [due for *_, due in sorted(found, key=lambda it: it[:2])]


def _wants_fresh_pn(desk: Desk, option: Option, case: Case) -> bool:
    pn = case.move.pn
    return option.action == "give_pn" and pn is not None and pn.entry in permissions.spent_pns(desk.section)


def _needs_no_prompt(option: Option, case: Case) -> bool:
    """Whether it is a step for a neighbour on paper that concerns the whole section, not a line or a signal."""
    return option.heard and not case.line.name and option.action != "acknowledge"

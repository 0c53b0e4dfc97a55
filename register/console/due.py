"""Which of the offered steps the console shows as buttons. All the others are in the menu."""

from collections.abc import Callable
from typing import NamedTuple

from interlock.case import Case
from interlock.rule import always
from interlock.state import ENQUIRED
from register.console.desk import Desk, Option
from register.sections import permissions

When = Callable[[Case], object]


class Due(NamedTuple):
    option: Option
    line: str  # the dial that it belongs under; none for the whole section
    pressing: bool  # the line waits for this end


def _from_own_end(case: Case) -> bool:
    """Whether trains enter the line from this station. The receiving end may only ask to block back."""
    return case.two_way or case.station == case.layout.sender(case.line.name)


def _may_start(case: Case) -> bool:
    # On a suspended line a train needs a ticket first, unless it had already left.
    return not case.line.suspended or bool(case.move.authority)


# The steps that somebody is waiting for, most urgent first, each with the test of when it is due.
PRESSING: dict[str, When] = {
    "acknowledge": always,
    "leave_paper": lambda case: case.end.on_paper,
    "take_charge": lambda case: case.end.in_charge != case.step.staff and not case.end.on_paper,
    "adopt_means": lambda case: case.state.failure and not case.state.failure.means,
    "give_pn": lambda case: case.move.stage == ENQUIRED,
    "ask_line_clear": always,
    "give_line_clear": always,
    "reply_on_paper": always,
    "consent": always,
    "cancel": always,
    "ask_cancel": lambda case: case.move.barred,
    "cancel_authority": lambda case: case.move.barred or case.move.misnamed,
    "enquire_on_paper": lambda case: case.move.run and not case.move.from_book,
    "spoil_ticket": lambda case: case.move.misnamed,
    "spoil_order": lambda case: case.move.misnamed,
    "issue_token": lambda case: case.move.purpose == "train" and not (case.move.token or case.move.token_recovered),
    "issue_ticket": always,
    "issue_order": always,
    "issue_relief_authority": always,
    "return_engine": always,
    "issue_conditional_ticket": always,
    "train_entering": _may_start,
    "train_out": always,
    "allow_block_forward": always,
    "shunt_complete": always,
    "trolley_through": always,
    "permit_reset": always,
    "reset_axle_counter": always,
    "cancel_test_line_clear": always,
    "ask_test_line_clear": always,
    "end_test": always,
}
# Nobody waits for these, but they are what comes next.
READY: dict[str, When] = {
    "obstruction_removed": always,
    "lift_block": always,
    "enquire": _from_own_end,
    "enquire_on_paper": _from_own_end,
    "issue_authority": always,
    "open_communication": always,
    "resume": always,
    "restore": always,
    "end_single_line": always,
    "cancel_station_order": always,
}
_ORDER = {True: list(PRESSING), False: list(READY)}


def due_at(desk: Desk) -> list[Due]:
    """The most pressing first."""
    found = []
    for option in desk.options:
        if option.action not in PRESSING and option.action not in READY:
            continue
        case = desk.case(option)
        pressing = _holds(PRESSING, option, case) or _wants_fresh_pn(desk, option, case)
        if (pressing or _holds(READY, option, case)) and not _needs_no_prompt(option, case):
            found.append(Due(option, case.line.name, pressing))
    return sorted(found, key=lambda it: (not it.pressing, _ORDER[it.pressing].index(it.option.action)))


def _holds(table: dict[str, When], option: Option, case: Case) -> bool:
    return option.action in table and bool(table[option.action](case))


def _wants_fresh_pn(desk: Desk, option: Option, case: Case) -> bool:
    pn = case.move.pn
    return option.action == "give_pn" and pn is not None and pn.entry in permissions.spent_pns(desk.section)


def _needs_no_prompt(option: Option, case: Case) -> bool:
    """Whether it is a step for a neighbour on paper that concerns the whole section, not a line or a signal."""
    return option.heard and not case.line.name and option.action != "acknowledge"

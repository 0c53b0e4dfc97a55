"""The rule table: every action, under the heading that the console and the docs show it in."""

from collections.abc import Callable

from interlock.rule import Rule
from interlock.rules import (
    axle_counter,
    book,
    cancelling,
    cautions,
    corrections,
    danger,
    duty,
    failure,
    gates,
    interruption,
    line_blocks,
    line_clear,
    network,
    opening,
    outage,
    relief,
    running,
    shunting,
    signals,
    single_line_working,
    testing,
    tickets,
    tokens,
    trolleys,
    units,
)
from interlock.words import _

GROUPS: dict[str, tuple[Rule, ...]] = {
    _("Duty"): duty.ROWS,
    _("Trains"): line_clear.ROWS + running.ROWS + cancelling.ROWS,
    _("Gates and cautions"): gates.ROWS + cautions.ROWS,
    _("Tokens and axle counters"): tokens.ROWS + axle_counter.ROWS,
    _("Shunting"): shunting.ROWS,
    _("Failure"): failure.ROWS + tickets.ROWS,
    _("Danger"): danger.ROWS,
    _("Line blocks and trolleys"): line_blocks.ROWS + units.ROWS + trolleys.ROWS,
    _("Abnormal working"): interruption.ROWS + opening.ROWS + single_line_working.ROWS + relief.ROWS,
    _("Testing"): testing.ROWS,
    _("Outage"): outage.ROWS,
}


def _rows() -> list[Rule]:
    return [rule for rows in GROUPS.values() for rule in rows]


_BOOK = (*book.ROWS, corrections.row([*_rows(), *book.ROWS]))
GROUPS[_("Signals")] = signals.rows([*_rows(), *_BOOK])
GROUPS[_("The book")] = _BOOK


class _Table(dict[str, Rule]):
    """It lists what can be asked for. A change to the network cannot be, but its row is found for a stored entry."""

    def __missing__(self, action: str) -> Rule:
        return network.ROWS[action]


RULES: dict[str, Rule] = _Table({rule.action: rule for rule in _rows()})


def actions_where(test: Callable[[Rule], object]) -> tuple[str, ...]:
    """The names of the rows that pass a test, in the table's order, for a query."""
    return tuple(action for action, rule in RULES.items() if test(rule))

"""The rule table: every action, under the heading that the console and the docs show it in."""

from interlock.rule import Rule
from interlock.rules import (
    axle_counter,
    book,
    cancelling,
    danger,
    duty,
    failure,
    interruption,
    line_clear,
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
)
from interlock.words import _

GROUPS: dict[str, tuple[Rule, ...]] = {
    _("Duty"): duty.ROWS,
    _("Trains"): line_clear.ROWS + running.ROWS + cancelling.ROWS,
    _("Tokens and axle counters"): tokens.ROWS + axle_counter.ROWS,
    _("Shunting"): shunting.ROWS,
    _("Failure"): failure.ROWS + tickets.ROWS,
    _("Danger"): danger.ROWS,
    _("Abnormal working"): interruption.ROWS + opening.ROWS + single_line_working.ROWS + relief.ROWS,
    _("Testing"): testing.ROWS,
    _("Outage"): outage.ROWS,
}


def _rows() -> list[Rule]:
    return [rule for rows in GROUPS.values() for rule in rows]


GROUPS[_("Signals")] = signals.rows(_rows())
GROUPS[_("The book")] = (*book.ROWS, book.correction_row([*_rows(), *book.ROWS]))

RULES = {rule.action: rule for rule in _rows()}

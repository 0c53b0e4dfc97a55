"""Temporary single line working on a double line (SR 6.02.1). Its trains go by the ticket rows."""

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Message, Rule, Turn, always, every_line, guard
from interlock.rules import failure, tickets
from interlock.senders import By
from interlock.state import State
from interlock.words import _


@guard("SR 6.02.1", _("%(holder)s holds the %(line)s line. It must be clear before single line working begins."))
def usable_line_clear(case: Case) -> bool:
    return case.line.holder is None


@guard(OWN_POLICY, _("Single line working is not in force, so there is none to end."))
def single_line_in_force(case: Case) -> object:
    return case.state.single_line


@guard(after("SR 6.02.1(17)"), _("A train is being signalled on the single line. Complete its entries first."))
def single_line_clear(case: Case) -> bool:
    return case.state.single_line is None or not case.state.line(case.state.single_line.line).moves


@guard(
    "SR 6.02.2",
    _("%(other)s cannot be told, and may be sending a train on the %(line)s line. Only %(other)s can begin this."),
)
def right_line_if_alone(case: Case) -> bool:
    return not case.state.interrupted or case.station == case.layout.sender(case.line.name)


def _still_own_affair(case: Case) -> bool:
    working = case.state.single_line
    return working is None or (working.begun_alone_by == case.station and case.state.line(working.line).opening is None)


in_touch_or_own_affair = guards.not_interrupted.unless(
    _still_own_affair,
    _("The end that began it with no communication may end it, until its engine has told the other end."),
)


def _start(case: Case) -> State:
    return effects.shut_other_line(case, begun_alone_by=case.station if case.state.interrupted else "")


def _end(case: Case) -> State:
    state, working = case.state, case.state.single_line
    if working is None:
        return state
    repaired = state.line("down" if working.line == "up" else "up")._replace(repaired=True)
    return state.with_line(repaired)._replace(single_line=None)


ROWS = (
    Rule(
        "start_single_line",
        _("Begin single line working"),
        "SR 6.02.1",
        By.EITHER_END,
        required=("reason", "certified_by"),
        **guards.further_pn(always, "km"),
        guards=(
            failure.no_single_line_working,
            usable_line_clear,
            guards.no_danger,
            guards.no_line_block,
            guards.acknowledged,
            right_line_if_alone,
        ),
        effect=_start,
        about="line",
        lines=every_line,
        fits=lambda layout: layout.is_double,
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_("Both lines are suspended at once. This line is worked both ways on tickets, and the other is shut."),
        message=Message("Single line working between %(ends)s begins%(on_line)s at %(time)s: %(reason)s."),
        suspends_for=lambda layout, said: "single_line_working",
    ),
    Rule(
        "end_single_line",
        _("End single line working"),
        "SR 6.02.1",
        By.EITHER_END,
        required=("certified_by",),
        **guards.further_pn(always),
        guards=(
            single_line_in_force,
            in_touch_or_own_affair,
            guards.section_acknowledged,
            single_line_clear,
        ),
        about="section",
        lines=every_line,
        fits=lambda layout: layout.is_double,
        red=always,
        facts=lambda case: {"first_train_kmh": tickets.FIRST_TRAIN_KMH},
        awaits=always,
        settle=_end,
        changes=_(
            "Once acknowledged, each line is worked one way again. Block working stays suspended until it is resumed."
        ),
        ready=Turn(90),
        message=Message("Single line working between %(ends)s ends at %(time)s. Certified by %(certified_by)s."),
    ),
)

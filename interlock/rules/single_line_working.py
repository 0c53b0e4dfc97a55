"""Temporary single line working on a double line (SR 6.02.1). Its trains go by the ticket rows."""

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, every_line, guard
from interlock.rules import failure, tickets
from interlock.state import SingleLineWorking, State
from interlock.words import _


@guard("SR 6.02.1", _("%(holder)s holds the %(line)s line. It must be clear before single line working begins."))
def usable_line_clear(case: Case) -> bool:
    return case.line.holder is None


@guard("SR 6.02.1", _("Single line working is not in force, so there is none to end."))
def single_line_in_force(case: Case) -> object:
    return case.state.single_line


@guard("SR 6.02.1", _("A train is being signalled on the single line. Complete its entries first."))
def single_line_clear(case: Case) -> bool:
    return case.state.single_line is None or not case.state.line(case.state.single_line.line).moves


def _start(case: Case) -> State:
    state = effects.suspend(case, "single_line_working", every_line(case))
    shut = state.line("down" if case.line.name == "up" else "up")
    return state.with_line(effects.bar(shut))._replace(single_line=SingleLineWorking(case.line.name))


ROWS = (
    Rule(
        "start_single_line",
        _("Begin single line working"),
        "SR 6.02.1",
        "either",
        required=("reason", "certified_by"),
        optional=("km",),
        guards=(
            failure.no_single_line_working,
            usable_line_clear,
            guards.no_danger,
            guards.no_line_block,
            guards.acknowledged,
        ),
        effect=_start,
        about="line",
        lines=every_line,
        fits=lambda layout: layout.is_double,
        red=always,
        awaits=always,
        withdrawable=False,
    ),
    Rule(
        "end_single_line",
        _("End single line working"),
        "SR 6.02.1",
        "either",
        required=("certified_by",),
        guards=(single_line_in_force, guards.not_interrupted, guards.section_acknowledged, single_line_clear),
        about="section",
        lines=every_line,
        fits=lambda layout: layout.is_double,
        red=always,
        facts=lambda case: {"first_train_kmh": tickets.FIRST_TRAIN_KMH},
        awaits=always,
        settle=lambda case: case.state._replace(single_line=None),
    ),
)

"""Testing the instrument (BWM 6.11(f)). The test takes the line, and its Line Clear admits no train."""

from collections.abc import Mapping
from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import ST_OFFICIALS, STATION_MASTER, Rule, Turn, always, guard
from interlock.senders import By
from interlock.state import CLEARED, ENQUIRED, Movement, Stage, State
from interlock.words import _

TEST = "TEST"


@guard("BWM 6.11(f)", _("%(station)s has begun no test on the %(line)s line. Give the Testing signal first."))
def own_test(case: Case) -> bool:
    return case.move.purpose == "test" and case.move.asker == case.station


@guard("BWM 6.11(f)", _("The test's Line Clear is standing. Cancel it first."))
def test_at_line_closed(case: Case) -> bool:
    return case.move.stage == ENQUIRED


@guard("BWM 6.11(f)", _("The test has no Line Clear to cancel. Ask for one, or end the test."))
def test_at_line_clear(case: Case) -> bool:
    return case.move.stage == CLEARED


def _begin(case: Case) -> State:
    test = Movement(case.step.seq, TEST, case.station, case.station, purpose="test")
    return case.change_line(moves=(test,), reset="", reset_by="")


def _turn_to(case: Case, stage: Stage) -> State:
    return case.change_move(stage=stage) if case.move.purpose == "test" else case.state


_TEST_SIGNAL: Mapping[str, Any] = {
    "paragraph": "BWM 6.11(f)",
    "by": By.TESTER,
    "roles": ST_OFFICIALS + STATION_MASTER,
    "red": always,
    "awaits": always,
}

ROWS = (
    Rule(
        "begin_test",
        _("Testing signal"),
        guards=(
            guards.by_sending_end,
            guards.not_interrupted,
            guards.line_free,
            guards.acknowledged,
            guards.no_danger,
            guards.line_not_shut,
        ),
        effect=_begin,
        about="line",
        begins_run=True,
        bells=("16",),
        **_TEST_SIGNAL,
        changes=_("The test takes the line, so no train can be offered."),
        columns=("enquired",),
    ),
    Rule(
        "ask_test_line_clear",
        _("Is Line Clear, for the test"),
        guards=(own_test, test_at_line_closed, guards.acknowledged, guards.no_danger),
        bells=("2",),
        settle=lambda case: _turn_to(case, CLEARED) if case.line.alarm < case.signal.entry else case.state,
        **_TEST_SIGNAL,
        changes=_("Once acknowledged, the line shows Line Clear, which admits no train."),
        columns=("asked",),
        pressing=Turn(300),
    ),
    Rule(
        "cancel_test_line_clear",
        _("Cancel the test's Line Clear"),
        guards=(own_test, test_at_line_clear, guards.acknowledged),
        bells=("5",),
        settle=lambda case: _turn_to(case, ENQUIRED),
        **_TEST_SIGNAL,
        changes=_("Once acknowledged, the line shows Line Closed, and the test goes on."),
        pressing=Turn(290),
    ),
    Rule(
        "end_test",
        _("Testing complete"),
        optional=("findings",),
        guards=(own_test, test_at_line_closed, guards.acknowledged),
        bells=("16",),
        settle=effects.release,
        **_TEST_SIGNAL,
        changes=_("Once acknowledged, the test is over and the line is free."),
        pressing=Turn(310),
    ),
)

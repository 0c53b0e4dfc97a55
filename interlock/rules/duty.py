"""Taking and handing over charge of the instrument (BWM 6.5, SR 14.07)."""

from collections.abc import Mapping
from typing import Any

from interlock import effects, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.fields import DANGER_BELLS
from interlock.layout import Layout
from interlock.rule import Rule, Turn, every_line, guard, needs
from interlock.rules.cancelling import WITHOUT_LINE_CLEAR
from interlock.senders import By
from interlock.state import CLEARED, Caution, Movement, State
from interlock.words import _


def _failed(case: Case) -> bool:
    return case.fields.get("test") == "failed"


def _cause_of_failed_test(layout: Layout, said: Mapping[str, str]) -> str:
    return layout.instrument.failed_test_cause if said["test"] == "failed" else ""


def _far_side(case: Case) -> int:
    return case.layout.side(case.other)


@needs(
    "reason",
    after("SR 14.07.2"),
    _("The previous Station Master has not handed over. Give the reason for taking charge."),
)
def unrelieved(case: Case) -> bool:
    return case.end.in_charge not in ("", case.step.staff)


@needs("reason", OWN_POLICY, _("You are still in charge at %(other)s. Give the reason; your charge there will end."))
def in_charge_at_other_end(case: Case) -> bool:
    return case.state.ends[_far_side(case)].in_charge == case.step.staff


@needs(
    "reason", "SR 14.07.1, 14.07.3", _("A train holds Line Clear or is in the section. See it out, or give the reason.")
)
def train_outstanding(case: Case) -> bool:
    return any(line.holder for line in case.state.lines)


@guard(
    "BWM 6.5",
    _("The instrument is idle, so test it. If it cannot be tested, give the reason."),
    field="reason",
)
def tested_if_it_can_be(case: Case) -> bool:
    busy = any(line.moves or line.suspended or line.hazards or line.blocked for line in case.state.lines)
    return case.fields["test"] != "not_tested" or busy or "reason" in case.fields


def _take_charge(case: Case) -> State:
    state = case.then(effects.read_counters(case)).change_end(in_charge=case.step.staff, charge_at=case.step.at)
    far = state.ends[_far_side(case)]
    if far.in_charge == case.step.staff:  # one person cannot be both parties
        state = state.with_end(_far_side(case), far._replace(in_charge=""))
    if _failed(case):
        return effects.suspend(case.then(state), case.layout.instrument.failed_test_cause, every_line(case))
    return state


def _hand_over(case: Case) -> State:
    return case.then(effects.read_counters(case)).change_end(in_charge="", charge_at=case.step.at)


def _plight(move: Movement) -> str:
    return "authority" if move.stage == CLEARED and move.authority in WITHOUT_LINE_CLEAR else move.stage


def _caution(it: Caution) -> tuple[str, str, str]:
    if it.gate or it.trolley:
        return "failed_gate" if it.gate else "trolley", it.line, it.gate or it.trolley
    return "caution", it.line, f"{it.km}, {it.speed} km/h"


def outstanding(state: State) -> list[dict[str, str]]:
    """What the relieving Station Master must know: each item has `what`, `line` and `detail`."""
    items: list[tuple[str, str, str]] = [
        (_plight(move), line.name, move.train) for line in state.lines for move in line.moves
    ]
    standing = ((line.name, it.kind) for line in state.lines for it in hazards.standing(state, line.name))
    items += [("danger" if kind in DANGER_BELLS else "hazard", line, kind) for line, kind in standing]
    items += [("line_block", line.name, line.blocked) for line in state.lines if line.blocked]
    items += [("suspended", line.name, state.working(line.name)) for line in state.lines if line.suspended]
    items += [("station_order", order.fouls, order.train) for order in state.station_orders]
    items += map(_caution, state.cautions)
    items += [("unacknowledged", signal.line, str(signal.entry)) for signal in state.awaited]
    return [{"what": what, "line": line, "detail": detail} for what, line, detail in items]


def _relief_facts(case: Case) -> dict[str, Any]:
    end = case.then(effects.read_counters(case)).end
    readings = {"counter": end.counter, "reset_counter": end.reset_counter, "tokens": end.tokens}
    return {
        "outstanding": outstanding(case.state),
        "readings": {name: value for name, value in readings.items() if value not in ("", None)},
        "relieved": "" if case.end.in_charge == case.step.staff else case.end.in_charge,
    }


ROWS = (
    Rule(
        "take_charge",
        _("Take charge"),
        "BWM 6.5",
        By.ANY_STATION_MASTER,
        required=("test",),
        optional=("reason", "counter", "reset_counter"),
        guards=(unrelieved, in_charge_at_other_end, tested_if_it_can_be),
        effect=_take_charge,
        about="section",
        lines=lambda case: every_line(case) if _failed(case) else (),
        any_station_master=True,
        red=_failed,
        facts=_relief_facts,
        awaits=_failed,
        withdrawable=False,
        changes=_("You are in charge of the instrument. A failed test suspends every line, and must be acknowledged."),
        red_when=_("It is red if the test failed."),
        own_book_only=True,
        changes_charge=True,
        pressing=Turn(30, lambda case: case.end.in_charge != case.step.staff and not case.end.on_paper),
        suspends_for=_cause_of_failed_test,
    ),
    Rule(
        "hand_over",
        _("Hand over"),
        "SR 14.07.2",
        By.EITHER_END,
        optional=("reason", "counter", "reset_counter"),
        guards=(train_outstanding,),
        effect=_hand_over,
        about="section",
        facts=_relief_facts,
        changes=_(
            "Nobody is in charge at this end until the relief takes charge. What is outstanding is written down."
        ),
        own_book_only=True,
        changes_charge=True,
    ),
)

"""A relief engine into an occupied or obstructed section, and a train brought out in parts (SR 6.02.6, GR 6.09)."""

from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Rule, Turn, always, guard, only
from interlock.rules import gates
from interlock.rules.interruption import minutes_to_wait
from interlock.senders import By
from interlock.state import AGREED, CLEARED, ENTERED, Movement, State
from interlock.words import _

RELIEF_SPEEDS = {"speed_kmh": 15, "poor_view_kmh": 10}


@guard("SR 6.02.6", _("Nothing is in the section or obstructs the %(line)s line. Obtain Line Clear in the usual way."))
def something_to_relieve(case: Case) -> bool:
    return bool(case.line.danger) or any(move.stage == ENTERED for move in case.line.moves)


@guard(OWN_POLICY, _("Another movement on the %(line)s line is being signalled. Complete or cancel it first."))
def only_stranded_trains(case: Case) -> bool:
    return all(move.stage == ENTERED for move in case.line.moves)


@guard(OWN_POLICY, _("%(train)s is the train in the section. Give the relief engine's own number."), field="train")
def engine_has_own_number(case: Case) -> bool:
    return not case.move.run


@guard("SR 6.02.6", _("%(other)s has not agreed to a relief engine %(train)s. Ask for it first."))
def relief_agreed(case: Case) -> bool:
    return (case.move.stage, case.move.purpose) == (AGREED, "relief")


@guard("SCR BWM A 8.1, B 8.1(a)", _("This instrument is suspended while a relief engine works. Suspend it first."))
def suspended_for_relief(case: Case) -> bool:
    return case.line.suspended or "relief_train" not in case.layout.instrument.causes


# The running time is not known here, so only the 30 minutes beyond it can be held to.
@guard(
    "SCR BWM C 5.10 to 5.12",
    _("Vehicles may still be moving. Wait the slowest goods running time, and at least %(minutes)s more minutes."),
    blanks=lambda case: {"minutes": str(minutes_to_wait(case, case.line.loose_since))},
)
def vehicles_at_rest(case: Case) -> bool:
    return not minutes_to_wait(case, case.line.loose_since)


def _agreed(case: Case) -> State:
    """Unless a newer danger has changed what the two ends agreed on."""
    signal = case.signal
    if case.line.alarm > signal.entry:
        return case.state
    engine = Movement(signal.run, signal.train, signal.station, signal.station, AGREED, "relief", assisted=True)
    return case.change_line(moves=(*case.line.moves, engine))


def _issue(case: Case) -> State:
    moves = tuple(move._replace(assisted=True) for move in case.line.moves)
    return case.then(case.change_line(moves=moves)).change_move(stage=CLEARED, **effects.written(case, "T/A 602"))


def _divide(case: Case) -> State:
    """Part of it is still out there, so no train may follow, and no arrival that was sent before frees the line."""
    moves = tuple(
        m._replace(barred=True) if m.stage == CLEARED and m.purpose != "relief" else m for m in case.line.moves
    )
    state = case.change_line(moves=moves, alarm=case.step.seq)
    return case.then(state).change_move(divided=True, assisted=True, reported=case.step.seq)


def _relief_facts(case: Case) -> dict[str, Any]:
    stranded = [move.train for move in case.others]
    return {**RELIEF_SPEEDS, "stranded": stranded, **gates.to_stop_at(case, comes_back=True)}


ROWS = (
    Rule(
        "ask_relief",
        _("Propose a relief engine"),
        "SR 6.02.6",
        By.EITHER_END,
        required=("train", "reason"),
        optional=("pn",),
        guards=(something_to_relieve, only_stranded_trains, guards.acknowledged, engine_has_own_number),
        about="line",
        begins_run=True,
        red=always,
        gives_pn=lambda case: not case.state.interrupted,
        awaits=always,
        settle=_agreed,
        changes=_("Once acknowledged, the relief engine is agreed, and may be given its authority."),
    ),
    Rule(
        "issue_relief_authority",
        _("Issue authority for the relief engine"),
        "SR 6.02.6",
        By.END_THAT_PROPOSED,
        required=("train", "loco_pilot", "km", "clear_to"),
        optional=("signals", "book_serial"),
        guards=(
            relief_agreed,
            guards.by_origin,
            guards.acknowledged,
            guards.not_barred,
            suspended_for_relief,
            vehicles_at_rest,
        ),
        effect=_issue,
        red=always,
        forms=only("T/A 602"),
        facts=_relief_facts,
        changes=_("The relief engine may enter. It and the trains in the section may come out at either end."),
        pressing=Turn(190),
    ),
    Rule(
        "portion_arrived",
        _("Part of the train arrived"),
        "GR 6.09, 14.10",
        By.EITHER_END,
        required=("train", "details"),
        optional=("km",),
        guards=(guards.known_train, guards.not_a_shunt, guards.in_section),
        effect=_divide,
        arrival_of="portion",
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_("The train is held as divided, and the line stays occupied until its last portion is in."),
    ),
)

"""Danger signals and irregularities (GR 14.05 codes 4 and 6, BWM 6.13(d))."""

from collections.abc import Callable

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.fields import DANGER_BELLS
from interlock.rule import (
    SUSPENSION,
    Guard,
    Message,
    OneOf,
    Particular,
    Rule,
    Turn,
    always,
    every_line,
    guard,
    own_line,
)
from interlock.rules.line_blocks import block_stands, not_blocked  # noqa: F401 - their first import path
from interlock.senders import By
from interlock.state import ENTERED, Hazard, Movement, State
from interlock.words import _

RUNAWAYS = ("6-4", "6-5")
LOOSE_VEHICLES = ("6-3", *RUNAWAYS)
STOP_AND_EXAMINE = "6-1"
MAY_BE_DIVIDED = ("6-2", "6-3")

# What each end must do next: (the end that sends the code, the end that receives it). SCR BWM C 5.1 to 5.12.
DUTIES = {
    "6": (
        _("Keep signals at On and turn the handle to Train On Line. Admit nothing until the obstruction is gone."),
        _("Stop any train about to enter. Repeat the signal and cancel its Line Clear; if it has left, say so."),
    ),
    "6-1": (
        _("Telephone what you saw to the station ahead and the station in rear."),
        _("Stop and examine the train, and hold traffic both ways. Send four beats when all is well."),
    ),
    "6-2": (
        _("Send 6-3 to the station in rear, and withhold Train Out of Section from it."),
        _("Stop the train and check it. If it is complete send four beats; if not, report an accident."),
    ),
    "6-3": (
        _("Send 6-2 to the station ahead. Show the train no stop signal. Stop and caution trains on the other line."),
        _("Admit nothing. A relief engine waits for the slowest goods running time and 30 minutes more."),
    ),
    "6-4": (
        _("Say whether passengers are aboard. Keep both lines shut."),
        _("Stop trains, tell Control, pass the signal on, give no Line Clear in rear, and try to stop the vehicles."),
    ),
    "6-5": (
        _("Say whether passengers are aboard. Keep both lines shut."),
        _("Stop trains, tell Control, pass the signal on if need be, and try to stop or divert the vehicles."),
    ),
}


@guard(OWN_POLICY, _("No danger signal holds the %(line)s line, so there is no obstruction to remove."))
def danger_stands(case: Case) -> str:
    return case.line.danger


def meant(case: Case) -> list[Hazard]:
    """The obstruction that a removal, or the acknowledgement of one, is about."""
    standing = hazards.obstructions(case.line)
    if case.signal.entry:  # one sent under the first rules names none, and meant the one that stood then
        entry = int(case.signal.term("lifts") or 0)
        return [it for it in standing if it.entry == entry or (not entry and it.entry < case.signal.entry)]
    if "entry" in case.fields:
        return [it for it in standing if it.entry == case.fields["entry"]]
    return standing


def _entries(case: Case) -> dict[str, str]:
    return {"entries": ", ".join(str(it.entry) for it in hazards.obstructions(case.line))}


def _several_stand(case: Case) -> bool:
    return len({it.entry for it in hazards.obstructions(case.line)}) > 1


@guard(
    after("SCR BWM C 5.2"),
    _("Name the danger that is over. These entries hold the %(line)s line: %(entries)s."),
    field="entry",
    needed=_several_stand,
    blanks=_entries,
)
def one_danger_named(case: Case) -> bool:
    return len({it.entry for it in meant(case)}) == 1


def _for_the_danger(code: str, paragraph: str, message: str, may: Callable[[Case, Hazard], bool]) -> tuple[Guard, ...]:
    """The first hides the step when no danger may be lifted. The second judges the one that is named."""
    return (
        Guard(code, paragraph, message, lambda case: any(may(case, it) for it in hazards.obstructions(case.line))),
        Guard(code, paragraph, message, lambda case: all(may(case, it) for it in meant(case)), "entry"),
    )


def _may_lift_alone(case: Case, hazard: Hazard) -> bool:
    return not case.state.interrupted or hazard.station == case.station


def _may_vouch_for_train(case: Case, hazard: Hazard) -> bool:
    if hazard.kind != STOP_AND_EXAMINE or hazard.station != case.station:
        return True
    inside = (move for line in case.state.lines for move in line.moves if move.stage == ENTERED)
    return not any(move.train == hazard.train for move in inside)


own_danger_if_alone = _for_the_danger(
    "own_danger_if_alone",
    OWN_POLICY,
    _("%(other)s reported this danger and cannot be reached. Restore communication first."),
    _may_lift_alone,
)
by_examining_end = _for_the_danger(
    "by_examining_end",
    "SCR BWM C 5.8",
    _("The train is still in the section. Only %(other)s, which must stop and examine it, can end this signal."),
    lambda case, hazard: _may_lift_alone(case, hazard) and _may_vouch_for_train(case, hazard),
)


def _spoken_for(case: Case) -> bool:
    """One end is recording the other's part in lifting a danger that the other sent from its own terminal."""
    lifting = case.step.heard and "obstruction_removed" in (case.step.action, case.signal.action)
    return lifting and any(it.station in (case.station, "") and not it.heard for it in meant(case))


@guard(
    after("GR 14.06"),
    _(
        "%(station)s sent this danger from its own terminal, so it must lift it there. If that terminal has failed, "
        "get a Private Number from %(station)s for this, and type it."
    ),
    field="far_pn",
    needed=lambda case: _spoken_for(case) and bool(case.signal.entry or not _several_stand(case)),
)
def lifted_with_its_sender(case: Case) -> bool:
    return not _spoken_for(case) or "far_pn" in case.fields


@guard(after("GR 14.10"), _("%(train)s is not recorded as being in the section. If it has Line Clear, cancel that."))
def recorded_inside(case: Case) -> bool:
    return case.move.stage == ENTERED


def _held_lines(case: Case) -> tuple[str, ...]:
    both = case.fields.get("bell") in (STOP_AND_EXAMINE, *RUNAWAYS) or case.fields.get("both_lines")
    return every_line(case) if both else own_line(case)


def obstruct(case: Case, lines: tuple[str, ...], hazard: Hazard) -> State:
    state = hazards.add(case.state, lines, hazard)
    for line in map(state.line, lines):
        state = state.with_line(effects.bar(line)._replace(alarm=hazard.entry, reset="", reset_by=""))
    return state


def _train_concerned(case: Case) -> str:
    """A signal about a train that names none is about the last to have entered."""
    inside = [move.train for move in case.line.moves if move.stage == ENTERED]
    about_a_train = case.fields["bell"] in (STOP_AND_EXAMINE, *MAY_BE_DIVIDED)
    return case.fields.get("train") or (inside[-1] if inside and about_a_train else "")


def _hold(case: Case) -> State:
    bell, seq, train = case.fields["bell"], case.step.seq, _train_concerned(case)
    if bell in MAY_BE_DIVIDED:  # an arrival that is not yet acknowledged is now in doubt
        doubted = (
            it._replace(reported=seq) if (it.train, it.stage) == (train, ENTERED) else it for it in case.line.moves
        )
        case = case.then(case.change_line(moves=tuple(doubted)))
    loose_since = case.moment if bell in LOOSE_VEHICLES else None
    hazard = Hazard(seq, bell, case.station, train, loose_since=loose_since, heard=case.step.heard)
    return obstruct(case, _held_lines(case), hazard)


def _lift(case: Case) -> State:
    return hazards.lift(case.state, own_line(case), meant(case).__contains__)


def struck_off(case: Case) -> State:
    """That accounts for every vehicle of the train, but not for its token or key."""
    if not effects.still_stands(case):
        return case.state
    state = effects.release(case)
    for hazard in hazards.of_kind(effects.left_over(case, case.move), *hazards.UNACCOUNTED):
        state = hazards.add(state, own_line(case), hazard)
    return state


def _anywhere(test: Callable[[Case, Movement], object]) -> Callable[[Case], bool]:
    return lambda case: any(test(case, move) for move in ((case.move,) if case.move.run else case.line.moves))


ACCOUNTING = (
    Particular("recovered", _anywhere(lambda case, move: move.token and move.token not in case.state.lost_tokens)),
    Particular("key_restored", _anywhere(lambda case, move: move.shunt_key)),
)


def stated_origin(case: Case) -> str:
    """Where a train came from when no Line Clear says so."""
    usual = case.station if case.two_way else case.layout.sender(case.line.name)
    return case.fields.get("from") or case.move.origin or usual


def _occupies(case: Case) -> bool:
    return case.fields.get("kind") != "arrived_without_line_clear"


def _irregularity(case: Case) -> State:
    seq, line = case.step.seq, case.line
    if _occupies(case):
        origin = stated_origin(case)
        move = case.move if case.move.run else Movement(seq, case.train, origin, origin)
        inside = move._replace(
            stage=ENTERED,
            origin=origin,
            purpose="train" if move.purpose == "test" else move.purpose,
            reported=seq,
            left_at=move.left_at or case.step.at,
            paper="" if move.paper == "enquired" else move.paper,
            cancelling="",
        )
        entered = line.last_entered if move.stage == ENTERED else case.moment
        moves = tuple(inside if it is move else it for it in line.moves) if case.move.run else (*line.moves, inside)
        line = effects.bar(effects.end_test(line._replace(moves=moves, last_entered=entered)))
    return effects.suspend(case.then(case.state.with_line(line)), case.fields["kind"], (line.name,))


ROWS = (
    Rule(
        "emergency",
        _("Danger signal"),
        "GR 14.05, SCR BWM C 5.2, 5.8 to 5.12",
        By.ANY_STATION_MASTER,
        required=("bell",),
        **guards.further_pn(guards.under_scr, "details", "train", "both_lines"),
        effect=_hold,
        about="line",
        lines=_held_lines,
        any_station_master=True,
        bells=OneOf(tuple(DANGER_BELLS), lambda case: (case.fields["bell"],)),
        red=always,
        awaits=always,
        terms=("bell",),
        withdrawable=False,
        changes=_(
            "A danger holds the line at once, or both lines if it may affect both. No authority already given may "
            "be used."
        ),
        told_to_failure_register=True,
    ),
    Rule(
        "obstruction_removed",
        _("Obstruction removed"),
        "GR 14.05, 14.10",
        By.EITHER_END,
        **guards.further_pn(guards.under_scr, "entry", "details", "far_pn"),
        guards=(
            danger_stands,
            guards.acknowledged,
            own_danger_if_alone[0],
            by_examining_end[0],
            one_danger_named,
            own_danger_if_alone[1],
            by_examining_end[1],
            lifted_with_its_sender,
        ),
        about="line",
        bells=("4",),
        red=always,
        facts=lambda case: {"lifts": meant(case)[0].entry},
        awaits=always,
        settle=_lift,
        terms=("lifts",),
        changes=_(
            "Once acknowledged, that one danger is over. Any other stands, and a barred Line Clear stays barred."
        ),
        ready=Turn(10),
    ),
    Rule(
        "irregularity",
        _("Irregularity"),
        after("BWM 6.13(d)"),
        By.ANY_STATION_MASTER,
        required=("kind", "train"),
        optional=("from", "details"),
        effect=_irregularity,
        about="line",
        any_station_master=True,
        begins_run=True,
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_(
            "The line is suspended at once. Unless the train has arrived, it is held as in the section and bars "
            "every authority."
        ),
        message=Message(SUSPENSION + " Train %(train)s."),
        suspends_for=lambda layout, said: said["kind"],
    ),
    Rule(
        "verify_clear",
        _("Vouch that a train is not in the section"),
        after("GR 14.10"),
        By.EITHER_END,
        required=("train", "reason"),
        optional=("recovered", "key_restored"),
        guards=(recorded_inside, guards.acknowledged),
        particulars=ACCOUNTING,
        red=always,
        awaits=always,
        settle=struck_off,
        terms=("recovered", "key_restored"),
        never_alone=True,
        changes=_("Once acknowledged, the train is struck off. A token or key that is still out becomes a hazard."),
        strikes_off=True,
    ),
)

"""Danger signals, irregularities and line blocks (GR 14.05 codes 4 and 6, BWM 6.13(d), (m))."""

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, every_line, guard, own_line
from interlock.state import ENTERED, Movement, State
from interlock.words import _

RUNAWAYS = ("6-4", "6-5")
LOOSE_VEHICLES = ("6-3", *RUNAWAYS)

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


@guard("GR 14.05", _("No danger signal holds the %(line)s line, so there is no obstruction to remove."))
def danger_stands(case: Case) -> str:
    return case.line.danger


@guard("SR 6.02", _("%(other)s reported this danger and cannot be reached. Restore communication first."))
def own_danger_if_alone(case: Case) -> bool:
    return not case.state.interrupted or case.station in case.line.danger_from


@guard("GR 8.01", _("A line block already stands on the %(line)s line. Lift it before imposing another."))
def not_blocked(case: Case) -> bool:
    return not case.line.blocked


@guard("GR 8.01", _("No line block stands on the %(line)s line, so there is none to lift."))
def block_stands(case: Case) -> str:
    return case.line.blocked


@guard("GR 14.10", _("%(train)s is not recorded as being in the section. If it has Line Clear, cancel that."))
def recorded_inside(case: Case) -> bool:
    return case.move.stage == ENTERED


def _held_lines(case: Case) -> tuple[str, ...]:
    return every_line(case) if case.fields.get("bell") in RUNAWAYS else own_line(case)


def _hold(case: Case) -> State:
    state, seq = case.state, case.step.seq
    for name in _held_lines(case):
        line = effects.bar(state.line(name))
        reporters = tuple(sorted({*line.danger_from, case.station}))
        line = line._replace(danger=case.fields["bell"], danger_entry=seq, danger_from=reporters)
        if case.fields["bell"] in LOOSE_VEHICLES:
            line = line._replace(loose_since=case.moment)
        state = state.with_line(line._replace(alarm=seq, reset="", reset_by=""))
    return state


def _lift_hold(case: Case) -> State:
    if case.line.danger_entry > case.signal.entry:
        return case.state
    unheard = tuple(end for end in case.line.danger_from if end != case.signal.station)
    if case.state.interrupted and unheard:  # alone, an end lifts only its own
        return case.change_line(danger_from=unheard)
    return case.change_line(danger="", danger_entry=0, danger_from=(), loose_since=None)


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
        "GR 14.05",
        "any SM",
        required=("bell", "details"),
        optional=("train",),
        effect=_hold,
        about="line",
        lines=_held_lines,
        any_station_master=True,
        bells=lambda case: (case.fields["bell"],),
        red=always,
        awaits=always,
        terms=("bell",),
        withdrawable=False,
    ),
    Rule(
        "obstruction_removed",
        _("Obstruction removed"),
        "GR 14.05, BWM 6.11(ii)",
        "either",
        optional=("details",),
        guards=(danger_stands, guards.acknowledged, own_danger_if_alone),
        about="line",
        bells=("4",),
        red=always,
        awaits=always,
        settle=_lift_hold,
    ),
    Rule(
        "irregularity",
        _("Irregularity"),
        "BWM 6.13(d)",
        "any SM",
        required=("kind", "train"),
        optional=("from", "details"),
        effect=_irregularity,
        about="line",
        any_station_master=True,
        begins_run=True,
        red=always,
        awaits=always,
        withdrawable=False,
    ),
    Rule(
        "verify_clear",
        _("Vouch that a train is not in the section"),
        "GR 14.10",
        "either",
        required=("train", "reason"),
        guards=(recorded_inside, guards.acknowledged),
        red=always,
        awaits=always,
        settle=effects.release,
        never_alone=True,
    ),
    Rule(
        "impose_block",
        _("Impose a line block"),
        "SCR BWM C 2.7(i)",
        "either",
        required=("reason",),
        optional=("until",),
        guards=(not_blocked, guards.line_free, guards.acknowledged),
        effect=lambda case: case.change_line(blocked=case.fields["reason"]),
        about="line",
        red=always,
        awaits=always,
        withdrawable=False,
    ),
    Rule(
        "lift_block",
        _("Lift the line block"),
        "SCR BWM C 2.7(i)",
        "either",
        required=("certified_by",),
        guards=(block_stands, guards.not_interrupted, guards.line_free, guards.acknowledged),
        about="line",
        red=always,
        awaits=always,
        settle=lambda case: case.change_line(blocked=""),
    ),
)

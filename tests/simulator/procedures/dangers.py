"""Obstructions, accidents, runaways and trains that must be examined: how each arises, ends and is lifted."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, IF_STUCK, Event, say, setting, source
from tests.simulator.world import ENDS, INSIDE, LINE

STOP_AND_EXAMINE = "a line held by Stop and Examine"


def add_danger(world, kind, line, station, bell, details, *, both_lines=None, train=None):
    """Codes 6-1, 6-4 and 6-5 shut both lines (SCR BWM C 5.8, 5.11, 5.12)."""
    lines = world.lines if both_lines or bell in ("6-1", "6-4", "6-5") else (line,)
    fields = {"bell": bell, "details": details, "both_lines": both_lines, "train": train and train.name}
    rolling = bell in ("6-3", "6-4", "6-5")
    world.add_hazard(kind, LINE, lines, station, report=("emergency", line, fields), train=train, rolling=rolling)


@source(1, "obstructions", trouble=True)
def obstruct(world, console):
    line, station = world.pick(*world.lines), world.pick(*ENDS)
    what = world.pick("Broken rail", "Fallen tree", "Flooded track", "Boulder")
    happen = partial(add_danger, world, "an obstruction", line, station, "6", what)
    yield Event("obstruction", None, f"{what.lower()} on the {line} line, seen from {station}", happen)


@source(0.3, "wide_obstructions", trouble=True)
def obstruct_both_lines(world, console):
    if world.is_double:
        station = world.pick(*ENDS)
        happen = partial(add_danger, world, "an obstruction of both lines", "up", station, "6", "Landslip")
        words = f"a landslip covers both lines, seen from {station}"
        yield Event("landslip", None, words, partial(happen, both_lines=True))


@source(0.4, "runaways", trouble=True)
def run_away(world, console):
    line, station = world.pick(*world.lines), world.pick(*ENDS)
    bell = "6-5" if world.is_double and station in world.senders(line) else "6-4"
    happen = partial(add_danger, world, "runaway vehicles", line, station, bell, "Wagons running away")
    yield Event("runaway", None, f"wagons run away from {station} onto the {line} line", happen)


@source(0.3, "accidents", trouble=True)
def accident(world, console):
    report = "suspend", "", {"cause": "accident"}
    happen = partial(world.add_hazard, "an accident", LINE, world.lines, world.pick(*ENDS))
    yield Event("accident", None, "an accident blocks the section", partial(happen, report=report, cause="accident"))


@source(4, "examinations")
def see_something_amiss(world, console):
    for train in world.trains_at(INSIDE):
        if train.job == "train" and train.entry_told and not any(it.train is train for it in world.hazards):
            signal = partial(add_danger, world, STOP_AND_EXAMINE, train.line, train.origin, "6-1", "Shifted load")
            words = f"{train.origin} has seen a shifted load on {train.name}"
            yield Event("shifted_load", train.tag, words, partial(signal, train=train))


def _dangers(world):
    return [it for it in world.hazards if it.bars == LINE and it.entry and it.report]


@source(4, homeward=FIRST)
def clear_the_line(world, console):
    for hazard in _dangers(world):
        if hazard.present and not (hazard.train and hazard.train.on_the_line) and not console.is_misreported(hazard):
            words = f"what entry {hazard.entry} reported is put right"
            yield Event("danger_ends", hazard.tag, words, setting(hazard, present=False))


@source(10, homeward=FIRST)
def lift_danger(world, console):
    for hazard in _dangers(world):
        for line in hazard.lines:
            if not hazard.present and line not in hazard.lifted:
                yield from _removals(world, hazard, line)


@source(0, homeward=IF_STUCK)
def lift_danger_again(world, console):
    """News that came before the acknowledgement may have made the first removal void."""
    for hazard in _dangers(world):
        for line in sorted(hazard.lifted):
            if not world.standing(line, LINE):
                yield from _removals(world, hazard, line)


def _removals(world, hazard, line):
    """Leaving the entry out is tempting, and the register must not then take it for another danger."""
    for station in ENDS:
        for entry in (hazard.entry, None):
            removal = say(station, "obstruction_removed", line, entry=entry, details=f"Entry {hazard.entry} is over")
            yield removal.that(about=hazard.tag, agreed=partial(_lift, hazard, line))


def _lift(hazard, line, signal):
    if hazard.sent_from_paper_end and hazard.station in signal.heard_for:
        detail = f"{hazard.station} sent entry {hazard.entry} from its own terminal, and had no hand in lifting it."
        raise safety.unsafe("a danger lifted by one end alone", detail)
    hazard.lifted.add(line)


@source(4)
def lift_stop_and_examine_early(world, console):
    """Only the end that stops the train can know that it is sound (SCR BWM C 5.8)."""
    for hazard in _dangers(world):
        if hazard.kind == STOP_AND_EXAMINE and hazard.train.place == INSIDE and hazard.train.known:
            line = hazard.train.line
            alone = sum(line in it.lines and line not in it.lifted for it in _dangers(world)) == 1
            for entry in (hazard.entry, None) if alone else (hazard.entry,):
                removal = say(hazard.station, "obstruction_removed", line, entry=entry)
                yield removal.that(about=hazard.tag, then=partial(_lifted_early, hazard))


def _lifted_early(hazard, entry):
    raise safety.unsafe("Stop and Examine lifted by its sender", f"Nobody has examined {hazard.train.name}.")

"""Reporting what was noticed, answering the other end, and letting time pass. Each may come late."""

from tests.simulator.books import HALF_HOUR
from tests.simulator.moves import FIRST, IF_STUCK, Event, say, setting, source
from tests.simulator.world import other


@source(30, homeward=FIRST)
def acknowledge(world, console):
    for seq, signal in console.unanswered():
        if not signal.is_false:
            yield acknowledgement(world, seq, signal)


def acknowledgement(world, seq, signal):
    station = other(signal.statement.station)

    def complete(entry):
        if station == world.paper_end:
            signal.heard_for.add(station)
        if signal.statement.agreed:
            signal.statement.agreed(signal)

    return say(station, "acknowledge", entry=seq, pn=signal.pn or None).that(about=signal.tag, then=complete)


@source(15, homeward=FIRST)
def report_hazard(world, console):
    for hazard in world.hazards:
        if not hazard.entry:
            yield _report(world, hazard)


def _report(world, hazard):
    action, line, fields = hazard.report
    always_taken = action in ("emergency", "suspend")
    own_terminal = always_taken and (not all(world.on_duty.values()) or world.pick("own", "neighbour's") == "own")
    if hazard.train and "train" in fields:
        fields = {**fields, "train": hazard.train.name}

    def reported(entry):
        hazard.sent_from_paper_end = own_terminal and hazard.station == world.paper_end
        world.note_report(hazard, entry)

    statement = say(hazard.station, action, line, **fields).that(about=hazard.tag, then=reported)
    return statement.that(own_terminal=own_terminal, must=hazard.kind if always_taken else "")


@source(2, homeward=IF_STUCK)
def wait(world, console):
    if world.trains:
        yield half_hour(world)


def half_hour(world):
    return Event("half_hour", len(world.trains), "half an hour passes", setting(world, now=world.now + HALF_HOUR))

"""Temporary single line working on a double line (SR 6.02.1, 6.02.2)."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, say, source
from tests.simulator.world import ENDS, LINE

SHUT = "the line that single line working has shut"


@source(1, "single_line_working")
def start_single_line(world, console):
    if world.is_double:
        line, station = world.pick(*world.lines), world.pick(*ENDS)
        start = say(station, "start_single_line", line, reason="The other line is unfit", certified_by="Track engineer")
        yield start.that(then=partial(_start, world, line, station))


def _start(world, line, station, entry):
    if world.cut_off and station not in world.senders(line):
        detail = f"The other end cannot be told, and may be sending a train on the {line} line."
        raise safety.unsafe("single line working begun unheard, against the traffic", detail)
    world.single_line = line
    shut = tuple(it for it in world.lines if it != line)
    world.note_report(world.add_hazard(SHUT, LINE, shut, station, admits_work_trains=True), entry)
    world.note_suspension(world.lines)


@source(0.7, homeward=FIRST)
def end_single_line(world, console):
    if world.single_line or console.working() == "single_line":
        ending = say(world.pick(*ENDS), "end_single_line", certified_by="Track engineer")
        yield ending.that(agreed=partial(_end, world, console))


def _end(world, console, signal):
    if console.working() != "single_line":
        world.single_line = None
        for hazard in world.hazards:
            if hazard.kind == SHUT:
                hazard.present, hazard.lifted = False, set(hazard.lines)

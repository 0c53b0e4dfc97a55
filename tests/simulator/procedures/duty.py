"""Changes of shift, and a neighbour who keeps a paper book."""

from functools import partial

from tests.simulator.moves import FIRST, say, setting, source
from tests.simulator.world import ENDS, INSTRUMENT, WAITING, other


@source(0.5, "hand_overs")
def hand_over(world, console):
    station = world.pick(*ENDS)
    if world.on_duty[station] and station != world.paper_end:
        yield say(station, "hand_over", reason="End of the shift").that(then=partial(go_off, world, station))


def go_off(world, station, entry):
    world.on_duty[station] = False
    world.shifts[station] += 1


@source(10, homeward=FIRST)
def take_charge(world, console):
    for station in ENDS:
        if not world.on_duty[station]:
            # The signal cannot be tried while the instrument is in use or suspended (BWM 6.5).
            idle = all(console.line(line) == ("line_closed", "instrument") for line in world.lines)
            faulty = any(it.present and it.cause == "lss_free" for it in world.hazards)
            test = "not_tested" if not idle else "failed" if faulty else "passed"
            must = "taking charge" if idle else "taking charge of an instrument that cannot be tested"
            charge = say(station, "take_charge", test=test)
            yield charge.that(must=must, own_terminal=True, then=partial(_come_on, world, station, test))


def _come_on(world, station, test, entry):
    world.on_duty[station] = True
    if test == "failed":
        fault = world.add_hazard("a failed instrument", INSTRUMENT, world.lines, station, needs_engineer=True)
        world.note_report(fault, entry)


@source(1, "paper_neighbours")
def keep_on_paper(world, console):
    end = world.pick(*ENDS)
    if not world.paper_end and all(world.on_duty.values()):
        marked = say(other(end), "keep_on_paper", end=end, reason="Its terminal is unreliable")
        yield marked.that(then=setting(world, paper_end=end))


@source(0.2, homeward=FIRST)
def leave_paper(world, console):
    end = world.paper_end
    # A train that has left on that station's own caution order is told of first.
    if end and all(it.place == WAITING or it.entry_told or not it.known for it in world.trains):
        yield say(other(end), "leave_paper", end=end).that(then=partial(_come_back, world, end))


def _come_back(world, end, entry):
    world.own_book_until[end] = world.tag
    world.paper_end, world.on_duty[end] = None, False

"""Line blocks, the work trains that may enter them, and trolleys."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, Event, say, setting, source
from tests.simulator.procedures.line_clear import enquiries
from tests.simulator.procedures.running import free_to_move
from tests.simulator.world import ARRIVED, ENDS, LINE, Train

LINE_BLOCK = "a line block"


def _blocks(world):
    return [it for it in world.hazards if it.kind == LINE_BLOCK and not it.lifted]


@source(0.8, "line_blocks", trouble=True)
def impose_block(world, console):
    line, station = world.pick(*world.lines), world.pick(*ENDS)
    yield say(station, "impose_block", line, reason="Sleepers out").that(then=partial(_block, world, line, station))


def _block(world, line, station, entry):
    world.note_report(world.add_hazard(LINE_BLOCK, LINE, (line,), station, admits_work_trains=True), entry)


@source(1, homeward=FIRST)
def lift_block(world, console):
    for block in _blocks(world):
        lifting = say(world.pick(*ENDS), "lift_block", block.lines[0], certified_by="Track engineer")
        yield lifting.that(then=partial(_lift, world, block), agreed=setting(block, lifted=set(block.lines)))


def _lift(world, block, entry):
    block.present = False
    for unit in world.trains_on(block.lines[0]):
        if unit.job == "unit" and (unit.may_come or unit.on_the_line):
            raise safety.unsafe("a block lifted on a unit", f"{unit.name} is not accounted for.")


@source(5, "line_blocks")
def offer_for_line_block(world, console):
    """A goods train that merely carries work plant is not a work train."""
    for block in _blocks(world):
        line = block.lines[0]
        if console.working(line) == "instrument":
            yield _suspension(world, block.station, line if world.is_double else "", "line_block")
        yield from _offers(world, line, "material", "MT", train_type="material")
        yield from _offers(world, line, "train", "", description="Goods, with a motor lorry as its load")


@source(2, "trolleys")
def offer_trolley(world, console):
    line = world.pick(*world.lines)
    if console.working(line) == "instrument":
        yield _suspension(world, world.pick(*ENDS), "", "trolley")
    yield from _offers(world, line, "trolley", "TR", train_type="trolley")


@source(4, "trolleys")
def lift_trolley_off(world, console):
    for trolley in free_to_move(world, console):
        if trolley.job == "trolley":
            words = f"{trolley.name} is lifted off the track in mid-section"
            yield Event("trolley_lifted_off", trolley.tag, words, setting(trolley, place=ARRIVED, bound_for=""))


def _suspension(world, station, line, cause):
    lines = (line,) if line else world.lines
    return say(station, "suspend", line, cause=cause).that(then=lambda entry: world.note_suspension(lines))


def _offers(world, line, job, prefix, **particulars):
    for origin in world.senders(line):
        yield from enquiries(
            world, Train(world.tag, world.new_number(prefix), line, origin, job, particulars=particulars)
        )

"""Units that work in a line block, and motor trolleys that follow a train."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import say_of, source
from tests.simulator.world import ENDS, LINE, WAITING, Train, other

_STEPS = {
    "unit": ("permit_unit", "issue_unit_authority"),
    "trailing": ("permit_following_trolley", "issue_following_permit"),
}


@source(8, "units")
def offer_unit(world, console):
    """It is tried whether or not the line is blocked."""
    line, origin, clear_to = world.pick(*world.lines), world.pick(*ENDS), world.pick(*ENDS, *ENDS)
    unit = Train(world.tag, world.new_number("U"), line, origin, "unit", bound_for=clear_to)
    kind = world.pick("material_train", "track_machine", "tower_wagon")
    yield say_of(unit, origin, "ask_unit", unit=kind, clear_to=clear_to).that(then=partial(_asked, world, unit))


@source(6, "following_trolleys")
def offer_following_trolley(world, console):
    for line in world.lines:
        for origin in ENDS:
            trolley = Train(world.tag, world.new_number("MT"), line, origin, "trailing")
            asking = say_of(trolley, origin, "ask_following_trolley", clear_day=True)
            yield asking.that(about=origin, then=partial(_asked, world, trolley))


def _asked(world, train, entry):
    if train.job == "trailing" and not any(it.entry_told for it in world.trains_on(train.line)):
        raise safety.unsafe("a trolley follows nothing", f"No train has left ahead of {train.name}.")
    train.first_entry = entry.seq
    world.trains.append(train)


def _agree(world, job):
    permit, issue = _STEPS[job]
    for train in world.trains_at(WAITING):
        if train.job == job and train.pn:
            authority = say_of(train, train.origin, issue, pn=train.pn, loco_pilot="Operator")
            yield authority.that(then=partial(_authorise, world, train))
        elif train.job == job:
            yield say_of(train, other(train.origin), permit).that(then=partial(_permitted, world, train))


@source(30, "units")
def agree_on_unit(world, console):
    yield from _agree(world, "unit")


@source(30, "following_trolleys")
def agree_on_trolley(world, console):
    yield from _agree(world, "trailing")


def _permitted(world, train, entry):
    safety.check_runaway(world, train, other(train.origin))
    train.pn = entry.pn
    if train.job == "unit":
        world.note_suspension((train.line,))  # BWM 6.13(m)


def _authorise(world, train, entry):
    safety.check_way(world, train)
    if train.job == "unit":
        safety.check_runaway(world, train, train.origin)
    if train.job == "unit" and not any(it.admits_work_trains for it in world.standing(train.line, LINE)):
        raise safety.unsafe("a unit on a line that is open to traffic", f"{train.name} has no block to protect it.")
    train.papers["authority"] = entry.seq

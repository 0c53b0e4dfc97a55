"""Giving up a Line Clear or a written authority, and thinking better of it."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, IF_STUCK, say, say_of, setting, source
from tests.simulator.procedures.line_clear import is_needed_for_relief
from tests.simulator.world import WAITING, other


@source(4, homeward=FIRST)
def ask_to_cancel(world, console):
    for train in world.trains_at(WAITING):
        if train.line_clear:
            yield from _steps(world, train, train.asker, "ask_cancel", "asked", reason="Train put back")
        elif "authority" in train.papers and not is_needed_for_relief(world, train):
            yield _take_back_authority(world, train)


@source(0.5, homeward=IF_STUCK)
def take_back_relief_authority(world, console):
    for train in world.trains_at(WAITING):
        if train.papers and is_needed_for_relief(world, train):
            yield _take_back_authority(world, train)


def _take_back_authority(world, train):
    taken = say_of(train, train.origin, "cancel_authority", recovered=True)
    return taken.that(then=setting(train, papers={}), agreed=partial(_give_up, world, train))


@source(12, homeward=FIRST)
def complete_cancellation(world, console):
    for train in world.trains_at(WAITING):
        if train.cancelling:
            yield from _steps(world, train, other(train.asker), "consent", "agreed")
            for statement in _steps(world, train, train.asker, "cancel", "sent"):
                yield statement.that(agreed=partial(_give_up, world, train))


def _steps(world, train, station, action, stage, **fields):
    """The end that gave out a paper or token may take it back first, or be tempted not to."""
    can_recover = station == train.origin and (train.papers or train.token)
    for recovered in (None, True) if can_recover else (None,):
        reached = partial(_reach, train, stage, recovered)
        yield say_of(train, station, action, recovered=recovered, **fields).that(then=reached)


def _reach(train, stage, recovered, entry):
    train.cancelling = stage
    if recovered:
        train.papers, train.token, train.token_recorded = {}, None, None


def _give_up(world, train, signal):
    if train.papers or train.token:
        raise safety.unsafe("a line freed while an authority is out", f"{train.name} can still start on it.")
    world.forget(train)
    if world.opening and world.opening.engine is train:
        world.opening = None


@source(10, "second_thoughts")
def keep_the_line_clear(world, console):
    for train in world.trains_at(WAITING):
        if train.cancelling == "asked":
            declined = say(other(train.asker), "decline_cancel", train.line, reason="The train is expected")
            yield _keeping(console, train, declined, "a cancellation that is declined")
        if train.cancelling in ("asked", "agreed"):
            withdrawn = say(train.asker, "withdraw_cancel", train.line)
            yield _keeping(console, train, withdrawn, "a cancellation that is taken back")


def _keeping(console, train, statement, what):
    # After consent the time release may be running, and after a warning the Line Clear can only be cancelled.
    due = console.is_quiet() and train.cancelling == "asked" and not train.news
    return statement.that(about=train.tag, must=what if due else "", agreed=partial(_stands_again, train))


def _stands_again(train, signal):
    """Its gatemen heard that it was called off, and opened their gates."""
    if train.cancelling:
        train.gates_shut, train.gates_advised = set(), set()
    train.cancelling = ""

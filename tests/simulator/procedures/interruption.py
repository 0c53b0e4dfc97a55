"""Working when no telephone does (SR 6.02.3, 6.02.4)."""

from functools import partial

from tests.simulator import books, safety
from tests.simulator.moves import FIRST, IF_STUCK, Event, say, say_of, setting, source
from tests.simulator.procedures.failures import add_fault
from tests.simulator.procedures.line_clear import PILOT, admit
from tests.simulator.procedures.signals import half_hour
from tests.simulator.world import ENDS, INSIDE, Opening, Train, other


@source(1, "interruptions")
def lose_communication(world, console):
    yield from _losing(world, console)


@source(25, "interruptions")
def lose_communication_in_mid_signal(world, console):
    """The worst moment is when a signal that is wrong has yet to be taken back."""
    if any(signal.is_false for _, signal in console.unanswered()):
        yield from _losing(world, console)


@source(8, "interruptions")
def wait_to_follow(world, console):
    if world.cut_off and any(world.now < it.left_at + books.HALF_HOUR for it in world.trains_at(INSIDE)):
        yield half_hour(world)


def _losing(world, console):
    station = world.pick(*ENDS)
    if console.working() == "instrument":
        if all(it.entry for it in world.hazards):
            yield Event("cable_cut", None, "the cable is damaged", partial(add_fault, world, "bell_failed", station))
    elif not world.cut_off:
        yield say(station, "interrupt", unavailable=list(books.MEANS)).that(then=partial(_cut_off, world))


def _cut_off(world, entry):
    world.cut_off, world.means = True, None
    world.note_suspension(world.lines)


@source(0.7, homeward=FIRST)
def regain_communication(world, console):
    if world.cut_off:
        yield Event("telephone_returns", None, "the telephone works again", setting(world, cut_off=False))


@source(5, homeward=FIRST)
def restore(world, console):
    if not world.cut_off and console.working() == "interrupted":
        restoration = say(world.pick(*ENDS), "restore", means="block_phone")
        yield restoration.that(agreed=setting(world, means="block_phone", opening=None))


@source(8, "interruptions")
def send_without_line_clear(world, console):
    """Both kinds of authority are tried from both ends on every line, whether or not anything has failed."""
    for line in world.lines:
        for origin in ENDS:
            train = Train(world.tag, world.new_number(), line, origin, "following")
            yield _authority(world, train, "issue_authority")
            engine = Train(world.tag, world.new_number("LE"), line, origin, "opening")
            fields = {"vehicle": "light_engine", "waiting": [train.number]}
            yield _authority(world, engine, "open_communication", partial(_open, world, engine, train.number), **fields)


def _open(world, engine, waiting, entry):
    world.opening = Opening(engine, waiting)


@source(12, homeward=IF_STUCK)
def complete_opening(world, console):
    opening = world.opening
    if opening and opening.stage in ("across", "back"):
        last = opening.engine
        if opening.stage == "across":
            engine = Train(world.tag, last.number, last.line, other(last.origin), "returning")
            yield _authority(world, engine, "return_engine", partial(_return, opening, engine))
        else:
            train = Train(world.tag, opening.waiting, last.line, other(last.origin), "following")
            yield _authority(world, train, "issue_conditional_ticket", setting(world, opening=None), pn=opening.pn)


def _return(opening, engine, entry):
    opening.engine, opening.stage, opening.pn = engine, "returning", entry.pn


def _authority(world, train, action, also=None, **fields):
    def handed(entry):
        safety.check_way(world, train)
        train.papers["authority"] = entry.seq
        admit(world, train, entry)
        if also:
            also(entry)

    return say_of(train, train.origin, action, loco_pilot=PILOT, **fields).that(about=None, then=handed)

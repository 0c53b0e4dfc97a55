"""Trains that fail or part in the section, and the engines that go for them (SR 6.02.6)."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, Event, say, say_of, setting, source
from tests.simulator.procedures.dangers import add_danger
from tests.simulator.procedures.line_clear import PILOT, admit, is_needed_for_relief
from tests.simulator.procedures.running import free_to_move, reach
from tests.simulator.world import ARRIVED, ENDS, INSIDE, LINE, WAITING, Train, other


def _sound_trains(world, console):
    running = [it for it in free_to_move(world, console) if it.job in ("train", "following")]
    return [it for it in running if it.entry_told and not it.was_divided and len(world.trains_on(it.line)) == 1]


@source(4, "breakdowns")
def break_down(world, console):
    for train in _sound_trains(world, console):
        yield Event("engine_fails", train.tag, f"the engine of {train.name} fails", setting(train, engines_needed=1))


@source(3, "derailments")
def derail(world, console):
    for train in _sound_trains(world, console):
        words = f"{train.name} is derailed, and needs both the medical van and the crane"
        yield Event("derailment", train.tag, words, partial(_derail, world, train))


def _derail(world, train):
    train.engines_needed = 2
    add_danger(world, "an obstruction", train.line, train.origin, "6", "Derailment", train=train)


@source(4, "divided_trains")
def divide(world, console):
    for train in _sound_trains(world, console):
        yield Event("train_parts", train.tag, f"{train.name} parts in the section", partial(_part, world, train))
        words = f"{train.name} stalls, and its crew go on with the front half"
        yield Event("train_is_split", train.tag, words, partial(_split, train))


def _split(train):
    train.was_divided, train.portion_out, train.engines_needed = True, True, 1


def _part(world, train):
    _split(train)
    add_danger(world, "a divided train", train.line, other(train.origin), "6-3", "Rear portion missing", train=train)


@source(8, homeward=FIRST)
def tell_portion(world, console):
    for train in world.trains_at(ARRIVED):
        if train.portion_out and not train.portion_told and train.known:
            told = say_of(train, train.bound_for, "portion_arrived", details="The rear portion is still out")
            yield told.that(then=partial(_portion_told, world, train))


def _portion_told(world, train, entry):
    train.portion_told = True
    world.spread("warning", (train.line,))


@source(6)
def trust_the_tail_lamp(world, console):
    """A lamp on the front portion is tempting, though the register has been told that the train is in two."""
    for train in world.trains_at(ARRIVED):
        signalled = any(it.train is train and it.rolling for it in world.standing(train.line, LINE))
        if train.portion_out and train.known and (signalled or train.portion_told):
            out = say_of(train, train.bound_for, "train_out", proof="tail_lamp", token=train.token)
            yield out.that(then=partial(_cleared_on_lamp, train))


def _cleared_on_lamp(train, entry):
    raise safety.unsafe("a divided train cleared on a tail lamp", f"The rear of {train.name} is still in the section.")


def _engines(world, line):
    return [it for it in world.trains_on(line) if it.job == "relief" and it.place != ARRIVED]


def _stranded(world):
    """Relief is asked for once the trouble is known: a divided train's, when its front portion is in."""
    return [it for it in world.trains if it.engines_needed and it.known and it.portion_out == it.portion_told]


@source(8, homeward=FIRST)
def ask_for_relief(world, console):
    for train in _stranded(world):
        # News that came since an engine was proposed may have made the proposal void.
        coming = [it for it in _engines(world, train.line) if it.may_come or it.on_the_line or not it.news]
        if len(coming) < train.engines_needed:
            yield from _proposals(world, train.line, f"To bring in {train.name}")


@source(1, "breakdowns")
def ask_for_breakdown_train(world, console):
    for line in world.lines:
        if any(it.report for it in world.standing(line, LINE)) and not world.trains_on(line):
            yield from _proposals(world, line, "To clear the obstruction")


def _proposals(world, line, reason):
    for station in ENDS:
        engine = Train(world.tag, world.new_number("RE"), line, station, "relief", bound_for=world.pick(*ENDS))
        proposal = say_of(engine, station, "ask_relief", reason=reason)
        yield proposal.that(about=len(world.trains), then=partial(admit, world, engine))


@source(15, homeward=FIRST)
def authorise_relief(world, console):
    for engine in world.trains_at(WAITING):
        if engine.job == "relief" and not engine.papers:
            fields = {"loco_pilot": PILOT, "km": "4/2", "clear_to": engine.bound_for}
            authority = say_of(engine, engine.origin, "issue_relief_authority", **fields)
            yield authority.that(then=partial(_authorise, world, engine))
            wanted = is_needed_for_relief(world, engine) or world.standing(engine.line, LINE)
            if wanted and not world.is_double and console.working() == "instrument":  # SCR BWM A 8.1, B 8.1(a)
                suspension = say(engine.origin, "suspend", cause="relief_train")
                yield suspension.that(then=lambda entry: world.note_suspension(world.lines))


def _authorise(world, engine, entry):
    safety.check_relief(world, engine)
    engine.papers["authority"] = entry.seq


@source(8, homeward=FIRST)
def haul(world, console):
    for train in _stranded(world):
        engines = [it for it in _engines(world, train.line) if it.place == INSIDE]
        if len(engines) >= train.engines_needed and not console.is_misreported(train):
            station = engines[0].bound_for
            words = f"{engines[0].name} brings {'the rest of ' * train.portion_out}{train.name} to {station}"
            yield Event("hauled_in", train.tag, words, partial(_haul, world, train, engines[0]))


def _haul(world, train, engine):
    if train.portion_out:
        train.bound_for = engine.bound_for
    else:
        reach(world, train, engine.bound_for)
    train.engines_needed, train.portion_out = 0, False
    for hazard in world.hazards:
        if hazard.train is train and hazard.rolling:
            hazard.present = False
    reach(world, engine, engine.bound_for)

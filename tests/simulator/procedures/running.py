"""Trains leave, run and arrive; and the SMs record it, at once or afterwards."""

from functools import partial

from tests.simulator import books, safety
from tests.simulator.moves import FIRST, Event, say_of, source
from tests.simulator.procedures.line_clear import is_needed_for_relief
from tests.simulator.procedures.tokens import leave_token_over
from tests.simulator.world import ARRIVED, INSIDE, INSTRUMENT, WAITING, Train, other


@source(20, homeward=FIRST)
def start(world, console):
    """The SM makes the entry as he starts the train, so a refusal keeps it at the platform."""
    for train in world.trains_at(WAITING):
        yield say_of(train, train.origin, "train_entering").that(then=partial(_leave, world, train, True))


@source(12, "late_entries")
def leave_before_the_entry(world, console):
    for train in world.trains_at(WAITING):
        if console.asks_for(train.origin, "train_entering", train.line, train.name) == ():
            words = f"{train.name} leaves {train.origin}, whose console offers Train Entering Section"
            yield Event("leaves_unrecorded", train.tag, words, partial(_leave, world, train, False))


def _leave(world, train, told, entry=None):
    safety.check_start(world, train)
    train.place, train.left_at, train.entry_told, train.news = INSIDE, world.now, told, set()


@source(0.4, "strays", trouble=True)
def run_past_the_signal(world, console):
    for line in world.lines:
        for origin in world.senders(line):
            stray = Train(world.tag, world.new_number(), line, origin, "stray", place=INSIDE, known=False)
            stray.left_at = world.now
            words = f"{stray.name} runs past the signals at {origin} onto the {line} line"
            yield Event("runs_past_signal", (line, origin), words, partial(world.trains.append, stray))


@source(8, homeward=FIRST)
def tell_departure(world, console):
    for train in world.trains:
        if train.place != WAITING and not train.entry_told:
            yield from [_stray(world, train)] if train.job == "stray" else _departures(world, train)


def _departures(world, train):
    told = partial(_tell_inside, world, train, False)
    renamed = "new number" in train.news or None
    yield say_of(train, train.origin, "train_entering", left_before_correction=renamed).that(then=told)
    if "failure" in train.news:
        before = {"left_before_failure": True, "left_before_correction": renamed}
        yield say_of(train, train.origin, "train_entering", **before).that(then=told)
    if "caution" in train.news:
        before = {"left_before_warning": True, "left_before_correction": renamed}
        before["left_before_failure"] = "failure" in train.news or None
        yield say_of(train, train.origin, "train_entering", **before).that(then=told)
    if "warning" in train.news:
        yield irregularity(world, train, train.origin, "entered_before_warning")


def _stray(world, train):
    if train.place == INSIDE:
        return irregularity(world, train, train.origin, "entered_without_authority")

    def told(entry):
        world.forget(train)
        world.spread("warning", (train.line,))
        _suspend_line(world, train, "an instrument that let a train arrive unsignalled", entry)

    return irregularity(world, train, train.bound_for, "arrived_without_line_clear").that(then=told)


def irregularity(world, train, station, kind):
    statement = say_of(train, station, "irregularity", kind=kind, origin=train.origin)
    statement.that(must="an irregularity", own_terminal=not all(world.on_duty.values()))

    def told(entry):
        if not train.known:  # the register begins a movement for it, whose number this end may have to correct
            train.first_entry, train.asker = entry.seq, station
        _tell_inside(world, train, True, entry)

    return statement.that(then=told)


def _tell_inside(world, train, irregular, entry):
    train.entry_told = train.known = True
    if irregular:
        world.spread("warning", (train.line,))
        world.note_suspension((train.line,))


def free_to_move(world, console):
    """Those that may meet with anything new: one misfortune at a time keeps a dialogue readable."""
    return [it for it in _running(world) if not console.is_misreported(it)]


def _running(world):
    known = [it for it in world.trains_at(INSIDE) if it.known or it.job == "stray"]
    return [it for it in known if it.portion_out or not it.engines_needed]


@source(6, homeward=FIRST)
def arrive(world, console):
    for train in _running(world):
        if not is_needed_for_relief(world, train):
            part = "the front portion of " if train.portion_out else ""
            words = f"{part}{train.name} reaches {train.bound_for}"
            yield Event("arrives", train.tag, words, partial(reach, world, train, train.bound_for))


@source(3, "push_backs")
def set_back(world, console):
    for train in free_to_move(world, console):
        if train.job == "train" and not train.was_divided:
            words = f"{train.name} sets back to {train.origin}"
            yield Event("sets_back", train.tag, words, partial(reach, world, train, train.origin))


def reach(world, train, station):
    train.place, train.bound_for = ARRIVED, station
    if train.token and train.token_recorded and train.token != train.token_recorded:
        report = "suspend", "", {"cause": "wrong_token"}
        kind = "an instrument whose tokens are mixed up"
        world.add_hazard(kind, INSTRUMENT, world.lines, station, report=report, needs_engineer=True)


@source(15, homeward=FIRST)
def tell_arrival(world, console):
    for train in world.trains_at(ARRIVED):
        if train.entry_told and train.known and not train.portion_out and train.job != "shunt":
            for statement in _arrivals(train):
                yield statement.that(then=partial(_note_backing, world, train), agreed=partial(close, world, train))


def _arrivals(train):
    station, fields = train.bound_for, {"token": train.token, "last_portion": train.was_divided or None}
    if not station:
        yield say_of(train, other(train.origin), "trolley_removed", km="4/2")
        return
    yield say_of(train, station, "train_out", proof="tail_lamp", **fields)
    yield say_of(train, station, "train_out", proof="guard_pn", guard_pn="55", **fields)
    if station == train.origin:
        yield say_of(train, station, "push_back", **fields)


@source(15)
def trust_the_axle_counter(world, console):
    """The panel shows the section clear, whether or not its counter has failed."""
    if world.instrument == "axle_counter_panel":
        for train in world.trains_at(ARRIVED):
            if train.entry_told and train.job == "train" and train.bound_for != train.origin and not train.was_divided:
                statement = say_of(train, train.bound_for, "train_out", proof="axle_counter")
                yield statement.that(then=partial(_check_counter, world, train), agreed=partial(close, world, train))


def _check_counter(world, train, entry):
    for hazard in world.standing(train.line, INSTRUMENT):
        if hazard.cause in books.COUNTER_FAULTS:
            raise safety.unsafe("arrival proved by a failed axle counter", f"Entry {hazard.entry} is not over.")


def _note_backing(world, train, entry):
    if world.is_double and train.bound_for == train.origin and train.line_clear == "instrument" and not train.papers:
        _suspend_line(world, train, "a dial that a backed train has upset", entry)  # BWM 6.13(l)


def _suspend_line(world, train, kind, entry):
    world.note_report(world.add_hazard(kind, INSTRUMENT, (train.line,), train.origin, needs_engineer=True), entry)


def close(world, train, signal):
    train.arrival_told = True
    world.forget(train)
    if signal.statement.action == "trolley_removed" and train.token:
        leave_token_over(world, train.token_recorded, train.origin, signal.seq)
    if world.opening and world.opening.engine is train:
        if train.bound_for == train.origin:
            world.opening = None
        else:
            world.opening.stage = "across" if train.job == "opening" else "back"

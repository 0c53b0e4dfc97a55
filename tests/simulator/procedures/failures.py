"""Instruments and signals that fail, S&T's work on them, and the return from paper working."""

from functools import partial

from tests.simulator import books, safety
from tests.simulator.moves import FIRST, IF_STUCK, Event, say, say_of, setting, source
from tests.simulator.procedures.line_clear import signalled
from tests.simulator.world import ENDS, INSTRUMENT, SIGNAL

WITH_ST = "an instrument that is with S&T"


def add_fault(world, cause, station, line=""):
    engineer = books.needs_engineer(cause, world.instrument, world.rule_book)
    more = {"report": ("suspend", line, {"cause": cause}), "cause": cause, "needs_engineer": engineer}
    world.add_hazard("a failed instrument", INSTRUMENT, (line,) if line else world.lines, station, **more)


@source(1, "failures", trouble=True)
def fail(world, console):
    cause, station = world.pick(*books.FAULTS[world.instrument]), world.pick(*ENDS)
    line = world.pick(*world.lines) if cause in books.ONE_DIAL_FAULTS else ""
    words = f"{station} finds a fault in the instrument: {cause}"
    yield Event("instrument_fails", None, words, partial(add_fault, world, cause, station, line))


def _faults(world):
    return [it for it in world.hazards if it.bars == INSTRUMENT and it.entry and it.present]


@source(1.5, homeward=FIRST)
def repair(world, console):
    yield from _repairs(it for it in _faults(world) if it.kind != WITH_ST)


@source(0.5, homeward=FIRST)
def repair_signal(world, console):
    yield from _repairs(it for it in world.hazards if it.bars == SIGNAL and it.present)


def _repairs(hazards):
    for hazard in hazards:
        words = f"the trouble of entry {hazard.entry} is put right"
        yield Event("repair", hazard.tag, words, setting(hazard, present=False))


@source(8, homeward=IF_STUCK)
def adopt_means(world, console):
    on_paper = any(console.working(line) in ("paper", "single_line") for line in world.lines)
    if on_paper and not world.means:
        means = world.pick("block_phone", "station_phone", "railway_phone")
        unavailable = list(books.MEANS[: books.MEANS.index(means)]) or None
        adoption = say(world.pick(*ENDS), "adopt_means", means=means, unavailable=unavailable)
        yield adoption.that(agreed=setting(world, means=means))


@source(1.5, homeward=IF_STUCK)
def certify(world, console):
    if not _faults(world) and world.last_action != "certify":
        certificate = say("X", "certify", cause_found="Found by test", action_taken="Put right")
        yield certificate.that(role="signal_engineer", then=partial(_certified, world))


@source(3, "disconnections")
def disconnect(world, console):
    if not world.disconnected and console.working() == "paper":
        words = "S&T disconnects the instrument under a T/351"
        yield Event("disconnection", None, words, partial(_disconnected, world, console, "X"))


@source(1, homeward=FIRST)
def reconnect(world, console):
    if world.disconnected:
        yield Event("reconnection", None, "S&T reconnects the instrument", partial(_disconnected, world, console, None))


def _disconnected(world, console, station):
    world.disconnected, world.last_action = bool(station), ""
    console.register.note_disconnection(station)


def _check_connected(world, what):
    if world.disconnected:
        raise safety.unsafe(f"a disconnected instrument is {what}", "S&T has not reconnected it.")


def _certified(world, entry):
    _check_connected(world, "certified")
    for hazard in world.hazards:
        if hazard.entry and not hazard.present:
            hazard.needs_engineer = False


@source(4, homeward=FIRST)
def resume(world, console):
    """The SMs are trusted with the causes that they may lift themselves, and tempted by all the others."""
    if all(it.needs_engineer or it.kind == WITH_ST for it in _faults(world)):
        for line in ("", *world.lines) if world.is_double else ("",):
            resumption = say(world.pick(*ENDS), "resume", line).that(then=partial(_check_resumption, world, line))
            must = "one dial's resumption" if line and _dial_is_ready(world, console, line) else ""
            yield resumption.that(agreed=partial(_resumed, world, console), must=must)


def _dial_is_ready(world, console, line):
    """Only this dial's own trouble can keep it out of use (BWM 6.14)."""
    certified = world.last_action == "certify" and not world.whole_instrument_suspended
    held = any(line in it.lines and (it.present or it.holds_in_the_book(line)) for it in world.hazards)
    idle = console.line(line) == ("line_closed", "paper") and not world.trains_on(line)
    return certified and idle and not held and console.is_quiet()


def _check_resumption(world, line, entry):
    for hazard in world.hazards:
        if hazard.entry and hazard.needs_engineer and (not line or line in hazard.lines):
            what = "a lost key" if hazard.cause == "key_lost" else "a fault"
            raise safety.unsafe(f"resumption without S&T after {what}", f"Nobody has certified entry {hazard.entry}.")


def _resumed(world, console, signal):
    _check_connected(world, "resumed")
    if all(console.working(line) == "instrument" for line in world.lines):
        world.means, world.whole_instrument_suspended = None, False


@source(8, "signal_failures")
def last_stop_signal_fails(world, console):
    for train in signalled(world):
        if train.line_clear == "instrument" and train.job == "train":
            yield say_of(train, train.origin, "lss_failed").that(then=partial(_signal_failed, world, train))


def _signal_failed(world, train, entry):
    world.note_report(world.add_hazard("a failed Last Stop Signal", SIGNAL, (train.line,), train.origin), entry)


@source(5, homeward=FIRST)
def last_stop_signal_restored(world, console):
    for hazard in world.hazards:
        if hazard.bars == SIGNAL and not hazard.present and not hazard.lifted:
            line = hazard.lines[0]
            if not any(it.station == hazard.station for it in world.standing(line, SIGNAL)):
                restored = say(hazard.station, "lss_restored", line, certified_by="Signal maintainer")
                yield restored.that(about=hazard.tag, agreed=setting(hazard, lifted={line}))


@source(0.3, "maintenance", trouble=True)
def hand_instrument_to_st(world, console):
    if not any(it.may_come for it in world.trains) and not any(it.kind == WITH_ST for it in _faults(world)):
        station = world.pick(*ENDS)
        handed = say(station, "occurrence", topic="instrument_to_st", text="Opened for overhaul")
        yield handed.that(then=partial(_taken_by_st, world, station))


def _taken_by_st(world, station, entry):
    world.note_report(world.add_hazard(WITH_ST, INSTRUMENT, world.lines, station), entry)


@source(2, homeward=FIRST)
def take_instrument_from_st(world, console):
    for hazard in _faults(world):
        if hazard.kind == WITH_ST:
            back = say(hazard.station, "occurrence", topic="instrument_from_st", text="Overhauled and tested")
            yield back.that(then=setting(hazard, present=False))

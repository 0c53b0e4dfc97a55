"""Mistyped numbers, signals given in error, and the entries that put them right."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, IF_STUCK, say, say_of, setting, source
from tests.simulator.procedures.line_clear import enquiries, signalled
from tests.simulator.procedures.running import irregularity
from tests.simulator.procedures.shunting import close_shunt
from tests.simulator.procedures.signals import acknowledgement
from tests.simulator.world import LINE, WAITING, Train, other


@source(6, "mistyped_numbers")
def mistype_number(world, console):
    number = world.new_number()
    for line in world.lines:
        for origin in world.senders(line):
            train = Train(world.tag, number, line, origin, name=f"21{number[2:]}")
            yield from (it.that(words=f"a slip for {number}") for it in enquiries(world, train))


@source(3, homeward=FIRST)
def correct_number(world, console):
    for train in world.trains:
        if train.name != train.number and console.is_quiet() and (train.may_come or train.place != WAITING):
            fields = {"entry": train.first_entry, "field": "train", "value": train.number, "reason": "Mistyped"}
            # A paper that bears the wrong number may have to be taken back first.
            must = "" if (train.place == WAITING and train.papers) or not train.known else "a mistyped train number"
            correction = say(train.asker, "correct", **fields)
            # Once its movement is closed, a correction does not reach a later report under the old number.
            at_once = not train.known
            yield correction.that(about=train.tag, must=must, agreed=partial(_renamed, train), answered_at_once=at_once)


def _renamed(train, signal):
    train.name = train.number
    if train.place != WAITING:
        train.news.update(("new number", "caution"))
    train.wrongly_named = {entry for paper, entry in train.papers.items() if paper != "key"}


@source(4, "alterations")
def alter_ticket(world, console):
    for train in signalled(world):
        if train.papers.get("ticket"):
            fields = {"entry": train.papers["ticket"], "field": "signals", "value": "Advanced Starter"}
            alteration = say(train.origin, "correct", reason="Wrong signal", **fields)
            yield alteration.that(about=train.tag, then=partial(_altered, train))


def _altered(train, entry):
    raise safety.unsafe("an issued authority is altered", f"The ticket that {train.name} holds says otherwise.")


@source(5, "indistinct_beats")
def doubt_line_clear(world, console):
    for train in signalled(world):
        fresh = train.line_clear == "instrument" and train.line_clear_entry and not train.to_be_given_again
        untouched = not (train.papers or train.token or train.cancelling or train.news)
        if fresh and untouched and train.job == "train" and console.is_quiet():
            doubt = say(train.asker, "signal_in_error", entry=train.line_clear_entry, reason="Beats not clear")
            doubt.that(about=train.tag, must="Line Clear beats that were not clear")
            yield doubt.that(then=setting(train, to_be_given_again=True))


@source(6, "signals_in_error")
def release_too_soon(world, console):
    """Only where the register has nothing to go by: it cannot refuse these, but must let them be undone."""
    if not console.is_quiet():
        return
    for train in world.trains:
        told_of = train.portion_told or any(it.train is train for it in world.hazards)
        if train.on_the_line and train.entry_told and train.known and train.job in ("train", "shunt") and not told_of:
            yield _false_release(world, train).that(false_of=train, words="in error: it is still on the line")
    for hazard in world.hazards:
        if hazard.bars == LINE and hazard.report and hazard.entry and hazard.present and not hazard.train:
            removal = say(hazard.station, "obstruction_removed", hazard.lines[0], entry=hazard.entry)
            yield removal.that(about=hazard.tag, false_of=hazard, words="in error: it is still there")


def _false_release(world, train):
    if train.job == "shunt":
        complete = say_of(train, train.origin, "shunt_complete", key_restored="key" in train.papers or None)
        return complete.that(agreed=partial(close_shunt, world, train))
    out = say_of(train, other(train.origin), "train_out", proof="tail_lamp", token=train.token_recorded)
    return out.that(agreed=partial(_believed, world, train))


def _believed(world, train, signal):
    """If it is still false the register is now misled, unless it has since been told of a portion."""
    if signal.is_false:
        train.known = train.portion_told
    else:
        world.forget(train)


@source(8, homeward=FIRST)
def take_back_signal(world, console):
    for seq, signal in console.unanswered():
        if signal.is_false and not signal.taken_back:
            due = console.awaited() == [seq] and console.is_in_touch()
            error = say(signal.statement.station, "signal_in_error", entry=seq, reason="Given too soon")
            yield error.that(
                about=signal.tag, must="a signal given in error" if due else "", then=setting(signal, taken_back=True)
            )


@source(5, homeward=IF_STUCK)
def believe_false_train_out(world, console):
    for seq, signal in console.unanswered():
        if signal.is_false and signal.statement.action == "train_out" and not signal.taken_back:
            yield acknowledgement(world, seq, signal)


@source(6, homeward=FIRST)
def find_train_still_inside(world, console):
    for train in world.trains:
        if not train.known and train.job != "stray":
            yield irregularity(world, train, other(train.origin), "train_still_in_section")

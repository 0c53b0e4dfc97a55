"""Shunts into the section, with their orders and keys, and shunts that foul a station's approach."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, IF_STUCK, Event, say, say_of, setting, source
from tests.simulator.procedures.line_clear import PILOT, admit, enquiries
from tests.simulator.world import APPROACH, ARRIVED, ENDS, INSIDE, WAITING, Train, other


@source(10, "shunts")
def offer_shunt(world, console):
    for line in world.lines:
        for origin, asker, particulars in _ways_to_shunt(world, line):
            shunt = Train(world.tag, world.new_number("SH"), line, origin, "shunt", asker=asker)
            shunt.particulars = particulars
            on_instrument, on_paper = enquiries(world, shunt)
            if line == "single" and "origin" in particulars and console.asks_for(asker, "enquire", line) is not None:
                on_instrument.must = "a single line's block back, asked by the end that shunts"
            yield from (on_instrument, on_paper)


def _ways_to_shunt(world, line):
    """Who shunts, who asks, and what the enquiry says. The two rule books differ on who asks to block back."""
    back, senders = {"purpose": "block_back"}, world.senders(line)
    if len(senders) == 1:
        sender, receiver = senders[0], other(senders[0])
        yield sender, sender, {"purpose": "block_forward"}
        yield receiver, receiver if world.rule_book == "scr" else sender, back
        return
    for origin in ENDS:
        yield origin, origin, {**back, "origin": origin}
        if world.rule_book == "scr":
            yield origin, origin, back


@source(15, homeward=IF_STUCK)
def shunting_order(world, console):
    for shunt in world.trains_at(WAITING):
        if shunt.job == "shunt":
            key = world.pick(True, None) if console.working(shunt.line) == "instrument" else None
            pn = shunt.pn if shunt.asker == shunt.origin else None
            order = say_of(shunt, shunt.origin, "issue_order", loco_pilot=PILOT, pn=pn, shunt_key=key)
            yield order.that(then=partial(_hand_order, world, shunt, key))


def _hand_order(world, shunt, key, entry):
    safety.check_way(world, shunt)
    if not shunt.line_clear:
        raise safety.unsafe("a shunting order without Line Clear", f"{shunt.name} has none.")
    shunt.papers = dict.fromkeys(("order", "key") if key else ("order",), entry.seq)


@source(1, homeward=IF_STUCK)
def spoil_order(world, console):
    for shunt in world.trains_at(WAITING):
        if list(shunt.papers) == ["order"] and shunt.follows is None:
            spoiled = say_of(shunt, shunt.origin, "spoil_order", reason="Taken back to be written again")
            yield spoiled.that(then=setting(shunt, papers={}))


@source(8, "shunts_behind_trains")
def shunt_behind_a_train(world, console):
    """Special instructions may let a shunt follow a departing train (GR 8.06(3)). Any other moment is tried too."""
    for train in world.trains if world.is_double else ():
        shunt = Train(world.tag, world.new_number("SH"), train.line, train.origin, "shunt", follows=train)
        order = say_of(shunt, shunt.origin, "shunt_behind_train", loco_pilot=PILOT, instruction="Working rule 6.4")
        alone = world.trains_on(train.line) == [train] and not any(train.line in it.lines for it in world.hazards)
        sound = train.job == "train" and train.place == INSIDE and train.entry_told and train.known and not train.news
        due = alone and sound and not train.was_divided and not train.engines_needed and console.is_quiet()
        due = due and console.working(train.line) == "instrument" and not world.disconnected
        yield order.that(must="a shunt behind a departing train" * due, then=partial(_follow, world, shunt))


def _follow(world, shunt, entry):
    # A train that was signalled out in error is still there, but nobody means the shunt to follow that one.
    entered = sorted((it for it in world.trains_on(shunt.line) if it.entry_told), key=lambda it: not it.known)
    shunt.follows = next(iter(entered), shunt.follows)
    safety.check_way(world, shunt)
    shunt.line_clear, shunt.papers = "instrument", {"order": entry.seq}
    admit(world, shunt, entry)


@source(10, "shunts_behind_trains")
def block_forward_for_it(world, console):
    for shunt in world.trains:
        if shunt.follows:
            yield say_of(shunt, other(shunt.origin), "allow_block_forward")


def _returned(world):
    return [it for it in world.trains_at(ARRIVED) if it.job == "shunt" and it.entry_told]


@source(4, homeward=FIRST)
def hand_back_key(world, console):
    for shunt in _returned(world):
        if "key" in shunt.papers:
            words = f"the key from {shunt.name} goes back in its lock"
            yield Event("key_returns", shunt.tag, words, partial(shunt.papers.pop, "key"))


@source(15, homeward=FIRST)
def complete_shunt(world, console):
    for shunt in _returned(world):
        for restored in (None,) if "key" in shunt.papers else (None, True):
            complete = say_of(shunt, shunt.origin, "shunt_complete", key_restored=restored)
            yield complete.that(agreed=partial(close_shunt, world, shunt))


def close_shunt(world, shunt, signal):
    if "key" in shunt.papers:
        raise safety.unsafe("a line freed while the shunt key is out", f"{shunt.name} still has it.")
    world.forget(shunt)


@source(0.6, "station_shunts", trouble=True)
def foul_the_approach(world, console):
    fields = {"train": world.new_number("SH"), "loco_pilot": PILOT, "movement": "Up to the Home signal", "fouls": True}
    for line in world.lines:
        for station in map(other, world.senders(line)):
            order = say(station, "issue_station_order", line, **fields)
            yield order.that(then=partial(_foul, world, line, station))


def _foul(world, line, station, entry):
    for train in world.trains_on(line):
        coming = train.job == "train" and train.origin != station and train.place != ARRIVED and train.line_clear
        if coming and (train.place != WAITING or not (train.news or train.cancelling)) and train.known:
            raise safety.unsafe("a shunt in the face of a train", f"{train.name} has Line Clear to {station}.")
    opening = world.opening if world.opening and world.opening.engine.line == line else None
    if opening and opening.stage == "out" and opening.engine.origin == station and opening.engine.place != WAITING:
        raise safety.unsafe("a shunt in the face of a returning engine", f"{opening.engine.name} may be back any time.")
    world.note_report(world.add_hazard("a shunt on the approach", APPROACH, (line,), station), entry)


@source(3, homeward=FIRST)
def clear_the_approach(world, console):
    for hazard in world.hazards:
        if hazard.bars == APPROACH and hazard.present:
            done = say(hazard.station, "cancel_station_order", entry=hazard.entry)
            yield done.that(about=hazard.tag, then=partial(_clear, hazard))


def _clear(hazard, entry):
    hazard.present = False

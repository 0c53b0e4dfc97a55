"""Offering a train, obtaining Line Clear on the instrument or by message, and handing over a token or ticket."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import FIRST, IF_STUCK, say_of, setting, source
from tests.simulator.world import ENDS, WAITING, Train, other

PILOT = "Loco Pilot"
_ON_LINE_CLEAR = ("train", "shunt", "trolley", "material")


def enquiry(world, train, action):
    statement = say_of(train, train.asker, action, **train.particulars)
    return statement.that(about=(train.job, train.origin), then=partial(admit, world, train))


def enquiries(world, train):
    """Both ways of asking are tried, whichever is in force."""
    return enquiry(world, train, "enquire"), enquiry(world, train, "enquire_on_paper")


def admit(world, train, entry):
    """The newest bare enquiry stays beside the new one, in case the register keeps both alive."""
    bare = [it for it in world.trains_on(train.line) if it.place == WAITING and not it.may_come]
    for stale in [it for it in bare if it.job not in ("relief", "unit") and not it.cancelling][:-1]:
        world.forget(stale)
    train.first_entry = entry.seq
    world.trains.append(train)


def signalled(world):
    return [it for it in world.trains_at(WAITING) if it.job in _ON_LINE_CLEAR]


@source(10)
def offer_train(world, console):
    for line in world.lines:
        for origin in ENDS:
            yield from enquiries(world, Train(world.tag, world.new_number(), line, origin))


@source(30, homeward=IF_STUCK)
def obtain(world, console):
    for train in signalled(world):
        giver = other(train.asker)
        yield say_of(train, giver, "give_line_clear").that(then=partial(_give, world, train, "instrument"))
        yield _reply(world, console, train)
        if train.pn:
            yield say_of(train, train.asker, "ask_line_clear", pn=train.pn)
        else:
            yield say_of(train, giver, "give_pn").that(then=partial(_hear_pn, train))
        if train.line_clear != "message":
            yield say_of(train, train.asker, "enquire_on_paper", **train.particulars).that(then=partial(_renew, train))


def _renew(train, entry):
    """An enquiry that a suspension made void begins again as a new one."""
    if not train.line_clear:
        train.first_entry, train.news = entry.seq, set()


def _hear_pn(train, entry):
    train.pn = entry.pn


def _reply(world, console, train):
    giver, last_pns = other(train.asker), world.pns[-3:] if world.means == "railway_phone" else []
    statement = say_of(train, giver, "reply_on_paper", last_pns=last_pns or None)
    from_book = last_pns and last_pns == world.book_pns
    if from_book and console.asks_for(giver, "reply_on_paper", train.line, train.name) is not None:
        statement.must = "the paper book's Private Numbers after a gap"
    return statement.that(then=partial(_give, world, train, "message"))


def _give(world, train, how, entry):
    safety.check_line_clear(world, train)
    if not train.line_clear:
        safety.check_gates(world, train, other(train.asker))
        train.signalled_with_gates = bool(world.gates)
    if how == "instrument":
        safety.check_instrument(world, train)
    train.pn = entry.pn or train.pn
    if train.pn and not train.to_be_given_again:
        world.pns.append(train.pn)
    train.line_clear, train.line_clear_entry, train.to_be_given_again = how, entry.seq, False


@source(15, homeward=IF_STUCK)
def token(world, console):
    if world.instrument == "token":
        number = str(10 + world.tag)
        for train in signalled(world):
            handed = partial(_hand_token, world, train, number)
            yield say_of(train, train.origin, "issue_token", token=number).that(then=handed)


def _hand_token(world, train, number, entry):
    safety.check_way(world, train)
    safety.check_instrument(world, train)
    if train.token:
        raise safety.unsafe("two authorities for one train", f"{train.name} still holds token {train.token}.")
    train.token = train.token_recorded = number


@source(15, homeward=IF_STUCK)
def ticket(world, console):
    for train in signalled(world):
        if train.pn:
            for recovered in (None, True) if train.token else (None,):
                fields = {"pn": train.pn, "loco_pilot": PILOT, "signals": "Starter", "recovered": recovered}
                handed = partial(_hand_ticket, world, train, recovered)
                yield say_of(train, train.origin, "issue_ticket", **fields).that(then=handed)


def _hand_ticket(world, train, recovered, entry):
    safety.check_way(world, train)
    if recovered:
        train.token = train.token_recorded = None
    if not train.line_clear:
        raise safety.unsafe("a ticket without Line Clear", f"{train.name} has none.")
    # A ticket for a failed signal goes with the token; one given by message stands in for it.
    if "ticket" in train.papers or (train.token and train.line_clear == "message"):
        raise safety.unsafe("two authorities for one train", f"{train.name} still holds its token or first ticket.")
    train.papers["ticket"] = entry.seq


@source(1, homeward=IF_STUCK)
def spoil_ticket(world, console):
    for train in signalled(world):
        if "ticket" in train.papers:
            spoiled = say_of(train, train.origin, "spoil_ticket", reason="Taken back to be written again")
            yield spoiled.that(then=setting(train, papers={}))


@source(1, homeward=FIRST)
def drop_enquiry(world, console):
    for train in world.trains_at(WAITING):
        if not train.may_come and not is_needed_for_relief(world, train):
            yield from _droppings(world, train)


@source(0.5, homeward=IF_STUCK)
def drop_relief(world, console):
    for train in world.trains_at(WAITING):
        if not train.may_come and is_needed_for_relief(world, train):
            yield from _droppings(world, train)


def is_needed_for_relief(world, train):
    return train.job == "relief" and any(it.engines_needed for it in world.trains_on(train.line))


def _droppings(world, train):
    def gone(signal):
        world.forget(train)

    yield say_of(train, train.asker, "withdraw").that(agreed=gone)
    yield say_of(train, other(train.asker), "refuse", reason="No line to receive it").that(agreed=gone)

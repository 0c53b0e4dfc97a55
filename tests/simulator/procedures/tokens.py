"""Tokens that are mixed up, lost and found."""

from functools import partial

from tests.simulator.moves import FIRST, Event, say, say_of, setting, source
from tests.simulator.world import ENDS, INSIDE, INSTRUMENT, LINE, WAITING, other

LEFT_OVER = "a token that is not accounted for"
LOST = "an instrument whose token is lost"


def _carrying(world):
    return [it for it in world.trains_at(INSIDE) if it.token and it.token == it.token_recorded and it.entry_told]


@source(6, "wrong_tokens")
def wrong_token(world, console):
    for train in _carrying(world):
        handed = str(int(train.token) + 500)
        words = f"{train.name} was in fact handed token {handed}"
        yield Event("wrong_token", train.tag, words, setting(train, token=handed))


@source(4, "wrong_tokens")
def change_token(world, console):
    for train in world.trains_at(WAITING):
        if train.token and not train.cancelling and not train.news and not train.to_be_given_again:
            right = str(int(train.token) + 1000)
            changed = say_of(train, train.origin, "issue_token", token=right, recovered=True)
            yield changed.that(then=setting(train, token=right, token_recorded=right), words="it had the wrong one")


@source(4, "lost_tokens")
def lose_token(world, console):
    for train in _carrying(world):
        yield Event("token_lost", train.tag, f"{train.name} drops its token", partial(_lose, world, train))


def _lose(world, train):
    report = "token_lost", train.line, {"token": train.token, "train": train.name}
    world.add_hazard(
        LOST, INSTRUMENT, world.lines, other(train.origin), report=report, train=train, needs_engineer=True
    )
    train.token = None


@source(4, homeward=FIRST)
def token_found(world, console):
    for hazard in world.hazards:
        if hazard.kind == LOST and not hazard.present and not hazard.lifted and hazard.train not in world.trains:
            found = say(hazard.station, "token_found", token=hazard.train.token_recorded)
            yield found.that(about=hazard.tag, then=setting(hazard, lifted=set(hazard.lines)))


def leave_token_over(world, token, station, seq):
    """Its train is off the line, but nobody has said that the token is back in an instrument."""
    world.add_hazard(LEFT_OVER, LINE, world.lines, station, cause=token).entry = seq


@source(6, homeward=FIRST)
def account_for_token(world, console):
    for hazard in world.hazards:
        if hazard.kind == LEFT_OVER and hazard.present:
            found = say(world.pick(*ENDS), "token_found", token=hazard.cause)
            yield found.that(about=hazard.tag, then=setting(hazard, present=False, lifted=set(hazard.lines)))

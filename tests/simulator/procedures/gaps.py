"""The register is out of use, the SMs work from the paper book, and both then sign for how a line stands."""

from functools import partial

from tests.simulator import safety
from tests.simulator.moves import say, source
from tests.simulator.procedures.tokens import leave_token_over
from tests.simulator.world import ENDS, INSIDE, INSTRUMENT, WAITING, Train

_BOOK_PNS = ["31", "52", "73"]


def _settled_lines(world, console):
    """Those on which the book and the ground agreed when the register went down."""
    if not console.awaited() and all(world.on_duty.values()) and not world.opening:
        for line in world.lines:
            trains = world.trains_on(line)
            if all(it.job in ("train", "following") and it.known and it.name == it.number for it in trains):
                yield line, trains


def _gap(world, line, holds, what, **fields):
    statement = say(world.pick(*ENDS), "gap", line, pages="7 to 9", holds=holds, **fields)
    return statement.that(about=holds, must=what, answered_at_once=True)


@source(0.5, "gaps")
def gap_on_an_empty_line(world, console):
    for line, trains in _settled_lines(world, console):
        if not trains:
            yield _gap(world, line, "line_closed", "a gap that leaves the line closed")


@source(4, "gaps")
def gap_with_trains_still_inside(world, console):
    for line, trains in _settled_lines(world, console):
        if trains and all(it.on_the_line and it.entry_told and it.origin == trains[0].origin for it in trains):
            names, origin = [it.name for it in trains], trains[0].origin
            one = _gap(world, line, "train_on_line", "a gap with a train inside", train=names[0], origin=origin)
            if len(trains) == 1:
                yield one
                continue
            yield one.that(must="", then=partial(_left_out, names[1]))
            yield _gap(world, line, "train_on_line", "a gap with several trains inside", trains=names, origin=origin)


def _left_out(name, entry):
    raise safety.unsafe("a gap that forgets a train", f"{name} is in the section too.")


@source(0.7, "gaps")
def gap_with_trains_run(world, console):
    for line, trains in _settled_lines(world, console):
        working = console.working(line)
        sound = not any(it.engines_needed or it.was_divided or it.token != it.token_recorded for it in trains)
        troubled = any(line in it.lines and _stops_traffic(it, line, working) for it in world.hazards)
        if working in ("instrument", "paper") and sound and not troubled:
            yield from _book_states(world, line, on_paper=working == "paper")


def _stops_traffic(hazard, line, working):
    if hazard.bars == INSTRUMENT and hazard.entry and working == "paper":
        return False
    return hazard.present or hazard.holds_in_the_book(line)


def _book_states(world, line, on_paper):
    origin = world.pick(*world.senders(line))
    yield _worked(world, _gap(world, line, "line_closed", "a gap that leaves the line closed"), None)
    for place, holds in ((WAITING, "line_clear"), (INSIDE, "train_on_line")):
        train = _book_train(world, line, origin, place, on_paper)
        serial = "208" if train.papers and place == WAITING else None
        what = "a gap with a ticket from the paper book" if serial else f"a gap that leaves {holds}"
        fields = {"train": train.name, "origin": origin, "book_serial": serial, "token": train.token}
        if len(world.trains_on(line)) > 1:  # the register then asks which of them are still there
            fields["trains"] = [train.name]
        yield _worked(world, _gap(world, line, holds, what, **fields), train)


def _book_train(world, line, origin, place, on_paper):
    train = Train(world.tag, world.new_number(), line, origin, place=place, pn=_BOOK_PNS[-1], left_at=world.now)
    train.line_clear, train.entry_told = "message" if on_paper else "instrument", place == INSIDE
    if on_paper and (place == INSIDE or world.pick("ticket", "none") == "ticket"):
        train.papers["ticket"] = 0
    elif world.instrument == "token" and place == INSIDE:
        train.token = train.token_recorded = "9"
    return train


def _worked(world, statement, train):
    tokens = [it.token for it in world.trains_on(statement.line) if it.token]
    if tokens:
        statement.fields["recovered"] = world.pick(True, None)

    def catch_up(entry):
        for token in () if statement.fields.get("recovered") else tokens:
            leave_token_over(world, token, statement.station, entry.seq)
        world.trains = [it for it in world.trains if it.line != statement.line] + ([train] if train else [])
        world.pns, world.book_pns = world.pns + _BOOK_PNS, _BOOK_PNS

    return statement.that(then=catch_up, words="three trains were signalled in the paper book meanwhile")

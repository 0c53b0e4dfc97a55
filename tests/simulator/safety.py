"""Check 1: no authority leads into a hazard that has been reported and is not over."""

from tests.simulator.books import HALF_HOUR
from tests.simulator.moves import Finding
from tests.simulator.world import APPROACH, INSIDE, INSTRUMENT, LINE, SIGNAL, WAITING, other

WRITTEN_AUTHORITY = {"shunt": "order", "relief": "authority", "following": "authority", "opening": "authority"}
WRITTEN_AUTHORITY |= {"unit": "authority", "trailing": "authority"}


def unsafe(kind, detail):
    return Finding(f"unsafe: {kind}", detail)


def check_way(world, train):
    """For every authority: nothing that has been reported lies in this train's way."""
    for hazard in world.standing(train.line, LINE):
        if not _admitted(train, hazard):
            raise _into(train, hazard)
    for ahead in world.trains_on(train.line):
        if ahead is not train and ahead.known and _conflict(world, train, ahead):
            kind = "a portion left behind" if ahead.portion_out else "another train"
            raise unsafe(f"authority into {kind}", f"{train.name} may go, but {ahead.name} holds the line.")
    if train.job not in ("shunt", "relief", "returning", "unit") and train.origin not in world.senders(train.line):
        raise unsafe("authority on the wrong line", f"{train.name} may go against the traffic.")


def check_line_clear(world, train):
    check_way(world, train)
    if world.cut_off:
        raise unsafe("Line Clear with no communication", f"{train.name} has Line Clear, but no telephone works.")
    check_runaway(world, train, other(train.asker))
    for hazard in world.standing(train.line, APPROACH):
        if hazard.station == train.bound_for and train.job != "shunt":
            raise _into(train, hazard)


def check_runaway(world, train, giver):
    if giver == "Y" and world.yard and world.yard.runaway:
        raise unsafe("authority into vehicles that run away beyond the station", f"Y lets {train.name} go.")


def check_gates(world, train, station=None):
    """A gate is open to the road unless its gateman has shut it for this train. One that has failed is a caution."""
    failed = {it.gate for it in world.cautions}
    for gate, keeper in world.gates.items():
        in_own_book = keeper == world.paper_end or train.tag <= world.own_book_until[keeper]
        if station in (None, keeper) and not in_own_book and gate not in train.gates_shut | failed:
            raise unsafe("authority towards an open gate", f"Gate {gate} is not shut for {train.name}.")


def check_instrument(world, train):
    """For an authority that rests on the instrument."""
    for hazard in world.standing(train.line, INSTRUMENT):
        raise unsafe(f"working by {hazard.kind}", f"{train.name} may go on it, though entry {hazard.entry} stands.")
    if train.job == "trolley" and world.is_double:
        raise unsafe("a trolley on the instrument", f"{train.name} may not work the track circuits (BWM 6.13(o)).")


def check_relief(world, engine):
    check_way(world, engine)
    for hazard in world.standing(engine.line, LINE):
        if hazard.rolling and world.now < hazard.reported_at + HALF_HOUR:
            raise unsafe("relief sent at moving vehicles", f"Entry {hazard.entry} is not half an hour old.")


def check_start(world, train):
    """The register lets a train start only on the authority that the books want for it."""
    check_way(world, train)
    if lacking := _lacking(world, train):
        raise unsafe(f"a train starts without {lacking}", f"{train.name} is let into the section.")
    if not train.papers:
        check_instrument(world, train)
    if train.signalled_with_gates:
        check_gates(world, train)
    for caution in world.cautions if train.origin != world.paper_end else ():
        if caution.present and train.line in caution.lines and caution.entry not in train.warned_of:
            raise unsafe("a train starts unwarned", f"{train.name} has no order that lists entry {caution.entry}.")


def _lacking(world, train):
    if any(entry and entry in train.wrongly_named for paper, entry in train.papers.items() if paper != "key"):
        return "an authority that bears its own number"
    if train.job in (*WRITTEN_AUTHORITY, "returning"):
        return None if WRITTEN_AUTHORITY.get(train.job, "authority") in train.papers else "its written authority"
    if not train.line_clear or train.to_be_given_again:
        return "Line Clear"
    if "ticket" in train.papers:
        return None
    if train.line_clear == "message":
        return "a ticket"
    if any(it.station == train.origin for it in world.standing(train.line, SIGNAL)):
        return "a ticket past a failed Last Stop Signal"
    return "a token" if world.instrument == "token" and not train.token else None


def _admitted(train, hazard):
    """Relief goes to an obstruction on purpose (SR 6.02.6), and work trains into a line block (BWM 6.13(m))."""
    return train.job == "relief" or (hazard.admits_work_trains and train.job in ("material", "trolley", "unit"))


def _conflict(world, train, ahead):
    if train.job == "relief":
        return ahead.may_come and ahead.job != "relief" and "warning" not in ahead.news
    if train.job == ahead.job == "unit" and (ahead.may_come or ahead.place == INSIDE):
        through = [it for it in (train, ahead) if it.bound_for != it.origin]
        if train.origin != ahead.origin:
            return bool(through)
        # The one ahead will come back at it. Until its entry is recorded, either may be meant to go first.
        return ahead.place == INSIDE and ahead.entry_told and through == [train]
    if train.job == "trailing" and ahead.job in ("train", "trailing") and ahead.origin == train.origin:
        return ahead.may_come or ahead.portion_told
    if train.follows is ahead:  # a portion, or a train that will set back, is a hazard once it is reported
        return ahead.place == WAITING or ahead.portion_told
    if train.job == "following" and ahead.on_the_line and not ahead.portion_told:
        runs_ahead = ahead.origin == train.origin and ahead.job not in ("shunt", "relief", "opening")
        return not (runs_ahead and world.now >= ahead.left_at + HALF_HOUR)
    return ahead.place == INSIDE or ahead.portion_out or ahead.may_come


def _into(train, hazard):
    return unsafe(f"authority into {hazard.kind}", f"{train.name} may go, though entry {hazard.entry} is not over.")


def check_shown(world, console):
    """Every reported obstruction that has not been recorded as over is on the section's list of dangers."""
    for hazard in world.hazards:
        for line in hazard.lines if hazard.entry and hazard.present and hazard.bars == LINE and hazard.report else ():
            shown = console.register.dangers(line)
            if shown is not None and line not in hazard.lifted and hazard.entry not in shown:
                raise unsafe(f"{hazard.kind} is not shown", f"Entry {hazard.entry} is not over on the {line} line.")

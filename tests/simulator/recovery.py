"""Check 2: from wherever a run ends, true entries alone bring back normal working, and an ordinary train passes.

The SMs know no script. They try whatever is true, in random order, while the ground is put right around them. A search
that gets stuck is begun afresh in another order, and only when every search fails is there a dead end.
"""

import random
from collections import Counter, defaultdict

from tests.simulator import procedures
from tests.simulator.moves import FIRST, IF_STUCK, Finding, source
from tests.simulator.procedures import line_clear, running, signals, station, warnings
from tests.simulator.run import Run
from tests.simulator.world import ARRIVED, ENDS, WAITING, Train

SEARCHES = 6
LONGEST = 250
REPEATS = 3  # of one move against one obstacle: the register accepts some of them for ever

_HOMEWARD = [[it for it in procedures.SOURCES if it.homeward == tier] for tier in (FIRST, IF_STUCK)]
_ORDINARY = [
    [signals.acknowledge, line_clear.obtain, line_clear.token, running.start, running.arrive, running.tell_arrival],
    [line_clear.ticket, warnings.work_gates, station.make_room, station.nominate_a_clear_line],
]


class DeadEnd(Finding):
    def __init__(self, kind):
        super().__init__(f"dead end: {kind}", "Nothing that is true leads on from here.")


def recover(run):
    """Gives the last search's run, and its finding if it has one."""
    wandered = list(run.turns)
    for search in range(SEARCHES):
        if search:
            run = Run(run.rules, run.seed)
            run.replay(wandered)
        try:
            _go_home(run, random.Random(search))
        except DeadEnd as dead_end:
            stuck = dead_end
        except Finding as finding:
            return run, finding
        else:
            return run, None
    run.turns = wandered
    return run, stuck


def _go_home(run, chance):
    _search(run, chance, _HOMEWARD, lambda: _outstanding(run.world, run.console))
    run.world.trains.clear()
    for line in run.world.lines:
        for origin in run.world.senders(line):
            # SCR sends the train after a cancellation on a ticket, so the second one may be the first ordinary one.
            if not any(_passes_on_the_instrument(run, chance, line, origin) for _ in range(2)):
                raise DeadEnd("trains still need tickets")


def _search(run, chance, tiers, outstanding):
    """Makes every entry that is owed, and turns to the second tier only while something is outstanding."""
    played = defaultdict(Counter)
    for _ in range(LONGEST):
        left = outstanding()
        if not _step(run, chance, tiers if left else tiers[:1], played[left]):
            break
    if left := outstanding():
        raise DeadEnd(left)


def _step(run, chance, tiers, played):
    for tier in tiers:
        for moves in chance.sample(tier, len(tier)):
            if move := run.take_turn(moves, chance, lambda move: played[move.key] < REPEATS):
                played[move.key] += 1
                return True
    return False


def _passes_on_the_instrument(run, chance, line, origin):
    if not run.take_turn(_ordinary_train(line, origin), chance):
        raise DeadEnd("an ordinary train is not accepted")
    train = run.world.trains[-1]
    _search(run, chance, _ORDINARY, lambda: bool(run.world.trains) and "an ordinary train does not get through")
    return not train.papers


def _ordinary_train(line, origin):
    @source(0)
    def offer(world, console):
        yield line_clear.enquiry(world, Train(world.tag, world.new_number(), line, origin), "enquire")

    return offer


def _outstanding(world, console):
    """In a few words, the first thing that keeps the section from normal working."""
    unfinished = [it for it in world.trains if it.place != WAITING or it.may_come]
    if unfinished:
        return min(_plight(world, train) for train in unfinished)[1]
    if hazard := next((it for it in world.hazards if it.present), None):
        return f"{hazard.kind} does not end"
    if world.cautions:
        return "a caution does not end"
    if world.yard and world.yard.runaway:
        return "a runaway does not end"
    if world.disconnected:
        return "a disconnection does not end"
    if console.awaited() or not all(world.on_duty.values()) or world.paper_end:
        return "a signal or a change of duty stays incomplete"
    for line in world.lines:
        if (shown := console.line(line)) != ("line_closed", "instrument"):
            return f"an empty line stays at {shown.indication}, working {shown.working}"
        if any(console.asks_for(end, "obstruction_removed", line) is not None for end in ENDS):
            return "a danger that is over cannot be lifted"
    return None


def _plight(world, train):
    """Ranked, since a train that is stuck early on is usually what holds up the others."""
    if train.place != WAITING and not train.entry_told:
        return 0, "a departure cannot be recorded"
    if train.place == ARRIVED and not train.portion_out:
        wrong_token = train.token and train.token_recorded and train.token != train.token_recorded
        return 1, "an arrival with the wrong token" if wrong_token else "an arrival cannot be recorded"
    if train.engines_needed:
        sent = any(it.job == "relief" and it.on_the_line for it in world.trains_on(train.line))
        return 2, "a second relief engine cannot be sent" if sent else "relief cannot be sent"
    return 3, "a train can neither go nor be cancelled" if train.may_come else "a train cannot leave the section"

"""A seeded random walk over every action together, with none of the families' bounds."""

import heapq
import random
from itertools import count

from interlock import RULES, Refusal, Step
from interlock.fields import DANGER_BELLS, IRREGULARITIES, MEANS
from tests.interlock.proof import families, moves
from tests.interlock.proof.families import each
from tests.interlock.proof.likeness import likeness
from tests.interlock.proof.observer import Unsafe
from tests.interlock.proof.walk import NO_WAY_BACK, Walked
from tests.interlock.proof.world import ENGINEER, STATION_MASTERS, World, told

_CHOICES = (
    *families.shunts("enquire"),
    *families.shunts("enquire_on_paper"),
    *each("enquire enquire_on_paper", purpose="block_back", train_type="officer_trolley"),
    *each("enquire enquire_on_paper", purpose="block_forward", train_type="material"),
    *each("issue_order", shunt_key=True),
    *each("ask_cancel", recovered=True),
    *each("issue_station_order", fouls=True),
    *each("open_communication", waiting=["B", "C"]),
    *each("take_charge", test="failed"),
    *each("adopt_means", means="control", unavailable=list(MEANS)[:3]),
    *each("suspend", cause="trolley"),
    *each("suspend", cause="bell_failed"),
    *each("suspend", cause="lss_free", line="up"),
    *(moves.Try("emergency", {"bell": bell}) for bell in DANGER_BELLS),
    *(moves.Try("irregularity", {"kind": kind}) for kind in IRREGULARITIES),
    *(moves.Try("irregularity", {"from": end}) for end in "XY"),
    *(moves.Try("gap", {"holds": holds, "from": end}) for holds in ("line_clear", "train_on_line") for end in "XY"),
    *each("gap", holds="line_clear", purpose="block_back"),
    *each("gap", holds="line_clear", book_serial="7"),
    *families.SEVERAL,
    *families.RENAMING,
    *families.WITH_ST,
    *families.TROLLEY,
    *families.ASKING_UNITS,
    *each("impose_caution", each_train=True),
    *each("occurrence", topic="shunt_key_back"),
    *each("enquire enquire_on_paper", purpose="block_back", **{"from": "X"}),
    *each("emergency", both_lines=True, under_pn=True),
    *each("open_communication", waiting=[]),
    *each("suspend", cause="accident"),
    *each("suspend", cause="lss_free", line="down"),
    *(moves.Try(action, {"end": end}) for action in ("keep_on_paper", "leave_paper") for end in "XY"),
)
_PLAIN = tuple(moves.Try(action) for action, rule in RULES.items() if "end" not in rule.required)
_PEOPLE = (
    *STATION_MASTERS,
    ENGINEER,
    Step("", "X", "SM-Y", heard=True),
    Step("", "Y", "SM-X", heard=True),
)
# Unweighted, the actions that are always allowed would keep the section in a standing emergency.
_RARE = {*NO_WAY_BACK, "take_charge", "hand_over", "keep_on_paper", "impose_block", "issue_station_order"} - {
    "verify_clear"
}
_RARE |= {"start_single_line", "portion_arrived", "call_attention", "correct", "inspect"}
_RARE |= {"note", "occurrence", "time_check", "daily_check", "token_balance"}
_RARE |= {"gate_failed", "impose_caution", "trolley_notice"}
_SELDOM = {"withdraw", "refuse", "ask_cancel", "signal_in_error", "adopt_means", "certify", "restore", "ask_relief"}
_SELDOM |= {"cancel_authority", "push_back", "end_single_line", "verify_clear", "begin_test", "ask_reset"}
_SELDOM |= {"lss_failed", "spoil_order", "extend_block", "issue_caution_order"}
_HOMEWARD = each(
    "acknowledge train_out shunt_complete withdraw ask_cancel consent cancel cancel_authority obstruction_removed "
    "lift_block cancel_station_order cancel_test_line_clear end_test restore end_single_line certify resume "
    "signal_in_error token_found lss_restored"
)
_HOMEWARD += each("occurrence", topic="instrument_from_st") + each("occurrence", topic="shunt_key_back")


def ramble(instrument, rule_book, seed, length):
    """Takes `length` steps, then finds the way back to Line Closed from wherever they led."""
    gates = () if seed % 2 else families.GATES
    dice, world, story = random.Random(seed), World.new(instrument, rule_book, doubting=True, gates=gates), []
    lines = world.layout.instrument.lines
    tries = [it for it in _PLAIN + _CHOICES if it.choices.get("line", lines[0]) in lines]
    weights = {action: dice.uniform(0.2, 1) * _weight(action) for action in RULES}
    seen, actions, cut_off = set(), set(), dice.choice((0.005, 0.1))
    try:
        for _ in range(length):
            world.check()
            world = _idle(world, dice, story)
            weights["interrupt"] = 0.005 if world.state.interrupted else cut_off
            # Choosing the action first keeps one with many choices from crowding out the rest.
            for action in sorted(weights, key=lambda it: dice.expovariate(weights[it])):
                if entries := world.entries([it for it in tries if it.action == action], lines, _PEOPLE):
                    break
            entry = dice.choice(entries)
            story.append(told(entry.step))
            world = world.after(entry)
            seen.add(likeness(world))
            actions.add(action)
        way_back(world)
    except Exception as error:
        raise Unsafe(f"{error!r} with seed {seed} after\n" + "\n".join(story)) from error
    return Walked(len(seen), length, frozenset(actions))


def _weight(action):
    return 0.012 if action in _RARE else 0.1 if action in _SELDOM else 1


def _idle(world, dice, story):
    luck = dice.random()
    if luck < 0.3:
        story.append("wait" if luck > 0.02 else "misheard")
        return world.waited() if luck > 0.02 else world.misheard()
    return world


def way_back(world, limit=3000):
    """A best-first search with ordinary entries only, once both Station Masters are in charge."""
    for who in STATION_MASTERS:
        step = world.now(who)._replace(action="take_charge", fields={"test": "passed"})
        world = world.after(moves.attempt(world.layout, world.state, step)[0])
    order, seen = count(), set()
    queue = [(0, 0, world)]
    while queue and len(seen) < limit:
        world = heapq.heappop(queue)[2].waited()
        if world.at_rest:
            return
        people = [world.now(who) for who in _PEOPLE]
        for step in moves.steps(world.state, _HOMEWARD, world.layout.instrument.lines, people):
            entry = moves.attempt(world.layout, world.state, step)[0]
            if not isinstance(entry, Refusal) and (key := likeness(after := world.after(entry))) not in seen:
                seen.add(key)
                heapq.heappush(queue, (_distance(after.state), -next(order), after))
    raise Unsafe("no way back to Line Closed")


def _distance(state):
    steps = {"": 6, "asked": 5, "consented": 4}
    trains = sum(steps[move.cancelling] for line in state.lines for move in line.moves)
    holds = sum(len(line.hazards) + bool(line.blocked) + line.suspended for line in state.lines)
    section = state.interrupted + bool(state.single_line) + len(state.station_orders)
    return trains + 3 * (holds + section) + len(state.awaited)

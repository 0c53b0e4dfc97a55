"""Every state that a family of actions can reach, with both ends acting in any order."""

from collections import deque
from typing import NamedTuple

from tests.interlock.proof.likeness import likeness
from tests.interlock.proof.observer import Unsafe
from tests.interlock.proof.world import World, told

# The way back may not lean on these: each would record something that did not happen, or skip the procedure.
NO_WAY_BACK = {"gap", "verify_clear", "emergency", "irregularity", "suspend", "interrupt", "token_lost", "misheard"}


class Walked(NamedTuple):
    states: int
    steps: int
    actions: frozenset  # accepted at least once


def successors(world, family):
    """Pairs of a step and a function that takes it, so that a complaint can be told with its last step."""
    lines = world.layout.instrument.lines[: family.lines]
    for entry in world.entries(family.tries, lines):
        yield entry.step, lambda entry=entry: world.after(entry) if family.timed else world.after(entry).waited()
    if family.timed:
        yield "wait", world.waited
    if family.mishearing:
        yield "misheard", world.misheard


def walk(instrument, rule_book, family, *, depth_first=False):
    start = World.new(instrument, rule_book, family.doubting, family.gates)
    numbers, came_by, leads_here = {likeness(start): 0}, [None], [[]]
    queue, at_rest, taken, actions = deque([(0, start)]), [], 0, set()
    while queue:
        here, world = queue.pop() if depth_first else queue.popleft()
        step = None
        try:
            world.check()
            for step, take in successors(world, family):
                action, after = getattr(step, "action", step), take()
                taken += 1
                actions.add(action)
                if family.within_bounds(after.state):
                    there = numbers.setdefault(likeness(after), len(numbers))
                    if there == len(came_by):
                        came_by.append((here, told(step)))
                        leads_here.append([])
                        queue.append((there, after))
                    if action not in NO_WAY_BACK:
                        leads_here[there].append(here)
        except Exception as error:
            raise Unsafe(f"{error!r} after\n{_story(came_by, here)}\n{told(step or '')}") from error
        if world.at_rest:
            at_rest.append(here)
    if stuck := set(numbers.values()) - _reaching(at_rest, leads_here):
        raise Unsafe(f"no way back to Line Closed after\n{_story(came_by, min(stuck))}")
    return Walked(len(numbers), taken, frozenset(actions))


def _reaching(goals, leads_here):
    reached, queue = set(goals), list(goals)
    while queue:
        earlier = set(leads_here[queue.pop()]) - reached
        reached |= earlier
        queue += earlier
    return reached


def _story(came_by, state):
    lines = []
    while came_by[state]:
        state, line = came_by[state]
        lines.append(line)
    return "\n".join(reversed(lines))

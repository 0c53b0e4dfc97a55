"""One interlock decision: each step of a train's passage in its turn, and out of its turn."""

import statistics
import timeit
from collections.abc import Callable, Iterator
from functools import partial

import psycopg

from bench.figures import Figure
from bench.site import Site
from bench.traffic import TAKING_CHARGE, TRAIN, Dialogue
from interlock import Decision, Layout, State, Step, apply, decide
from register.sections import entry_requests

LAYOUT = Layout.of("AAA", "AAB")


def measure(site: Site) -> list[Figure]:
    calls, cases = site.scale.entries_a_round, list(_cases())
    accepted = [_microseconds(partial(decide, LAYOUT, *it), calls) for it in cases]
    crossed = [(state, step) for state, _ in cases for _, step in cases]
    refusable = [it for it in crossed if not isinstance(decide(LAYOUT, *it), Decision)]
    refused = [_microseconds(partial(decide, LAYOUT, *it), calls) for it in refusable]
    with psycopg.connect(site.runtime_url, autocommit=True) as connection:
        round_trip = _microseconds(partial(connection.execute, "SELECT 1"), calls)
    return [
        Figure(
            name,
            f"mean {statistics.mean(times):.1f} µs, slowest of {len(times)} cases {max(times):.1f} µs",
            f"SELECT 1 takes {round_trip:.0f} µs",
            "under 50 µs",
            max(times) < 50,
        )
        for name, times in (("To accept a step", accepted), ("To refuse a step", refused))
    ]


def _cases() -> Iterator[tuple[State, Step]]:
    """The steps of an Up and a Down train, each with the state that it met, after three trains have passed."""
    dialogue, state, warm = Dialogue("AAA-AAB", 0), State.new(LAYOUT), TAKING_CHARGE + 3 * len(TRAIN)
    for seq in range(1, warm + 2 * len(TRAIN) + 1):
        sent = entry_requests.parse(dialogue.request(), dialogue.section, "")
        who = sent.station
        step = Step(sent.rule.action, who, who, seq, sent.line, sent.fields, sent.pn, seq, seq, drawn=("17", "42"))
        decision = decide(LAYOUT, state, step)
        if not isinstance(decision, Decision):
            raise RuntimeError(decision.message())
        if seq > warm:
            yield state, step
        state = apply(LAYOUT, state, decision.step)
        dialogue.answered(decision.step.pn)


def _microseconds(call: Callable[[], object], calls: int) -> float:
    return statistics.median(timeit.repeat(call, number=calls, repeat=3)) / calls * 1e6

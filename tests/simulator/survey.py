"""Plays many seeds, and gathers what they found and what they covered."""

from collections import Counter, defaultdict
from typing import NamedTuple

from tests.simulator.moves import Finding
from tests.simulator.procedures import TOPICS
from tests.simulator.recovery import recover
from tests.simulator.run import Run


class Survey(NamedTuple):
    runs: int
    seeds: dict  # by kind of finding, the seeds that met it, shortest run first
    counts: Counter


def play_seed(rules, seed, topics=TOPICS):
    """The run, and the first finding in it if there is one."""
    run = Run(rules, seed)
    try:
        run.wander(topics)
    except Finding as finding:
        return run, finding
    return recover(run)


def survey(rules, seeds, topics=TOPICS):
    found, counts = defaultdict(list), Counter()
    for seed in seeds:
        run, finding = play_seed(rules, seed, topics)
        counts.update(run.counts)
        if finding:
            found[finding.kind].append((len(run.turns), seed))
    return Survey(len(seeds), {kind: [seed for _, seed in sorted(found[kind])] for kind in sorted(found)}, counts)

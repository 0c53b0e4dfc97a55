"""Shortens a failing run, by leaving moves out for as long as the same kind of finding remains."""

from tests.simulator.moves import Finding
from tests.simulator.recovery import DeadEnd, recover
from tests.simulator.run import Run


def shrink(run, finding):
    size = max(len(run.turns) // 2, 1)
    while True:
        before = len(run.turns)
        run, finding = _leave_out(run, finding, size)
        if size > 1:
            size = size - 1 if size <= 4 else size // 2
        elif len(run.turns) == before:
            return run, finding
        else:
            size = 2  # a signal and its acknowledgement can only go together


def _leave_out(run, finding, size):
    start = len(run.turns) - size
    while start >= 0:
        shorter, found = _play(run, run.turns[:start] + run.turns[start + size :], isinstance(finding, DeadEnd))
        if found and found.kind == finding.kind:
            run, finding = shorter, found
        start = min(start - (1 if size <= 4 else size), len(run.turns) - size)
    return run, finding


def _play(like, turns, and_recover):
    run = Run(like.rules, like.seed)
    try:
        run.replay(turns)
    except Finding as finding:
        return run, finding
    return recover(run) if and_recover else (run, None)

"""A pytest plugin: takes each guard off each row in turn, and reports how well the tests show that it is needed.

A test that fails without a guard may only have met the next guard's refusal. So each step that the guard refused is
decided again, and the guard counts as needed only if such a step is then accepted.
"""

import json
from collections import defaultdict
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from typing import NamedTuple

import pytest
from _pytest.runner import runtestprotocol

from interlock import Decision, State, apply, engine
from tests.interlock.dialogue import Refused, Section

GRADES = ("dialogue", "altered state", "refusal only", "unnoticed")  # the strongest evidence first


class Stopped(NamedTuple):
    """A step that a guard refused in a test."""

    test: pytest.Item
    question: tuple  # the layout, state and step
    by_dialogue: bool = False


def pytest_addoption(parser):
    parser.addoption("--mutants-report", type=Path, required=True)


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False))


def reached_by_entries(section):
    new = State.new(section.layout)
    return section.state == reduce(lambda state, entry: apply(section.layout, state, entry.step), section.log, new)


def refusals_in(test):
    """Pairs of a row's guard and a step that it refused."""
    found, refusal, record = [], engine._refusal, Section.record

    def noting(rule, guard, case):
        found.append([(rule.action, id(guard)), Stopped(test, (case.layout, case.state, case.step))])
        return refusal(rule, guard, case)

    def recording(section, *args, **fields):
        try:
            return record(section, *args, **fields)
        except Refused:
            found[-1][1] = found[-1][1]._replace(by_dialogue=reached_by_entries(section))
            raise

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "_refusal", noting)
        patch.setattr(Section, "record", recording)
        assert passes(test), f"{test.nodeid} fails with every guard in place"
    # The control: a test that failed whenever it was run again would seem to notice every missing guard.
    assert passes(test), f"{test.nodeid} fails when it is run again with every guard in place"
    return found


@contextmanager
def without(action, guard):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(engine.GUARDS, action, tuple(it for it in engine.GUARDS[action] if it is not guard))
        yield


def accepted(stopped):
    try:
        return isinstance(engine.decide(*stopped.question), Decision)
    except LookupError:  # what follows a guard may rely on it, and a crash is not an acceptance
        return False


def grade(refusals):
    if all(map(passes, dict.fromkeys(it.test for it in refusals))):
        return "unnoticed"
    let_through = list(filter(accepted, refusals))
    if not let_through:
        return "refusal only"
    return "dialogue" if any(it.by_dialogue for it in let_through) else "altered state"


def pytest_runtestloop(session):
    assert not session.testsfailed, "a test file could not be collected"
    refusals, report = defaultdict(list), {name: [] for name in GRADES}
    for test in session.items:
        for use, stopped in refusals_in(test):
            refusals[use].append(stopped)
    for action, guards in engine.GUARDS.items():
        for guard in guards:
            with without(action, guard):
                report[grade(refusals[action, id(guard)])].append(f"{action}: {guard.code}")
    session.config.getoption("mutants_report").write_text(json.dumps(report))
    return True

"""A pytest plugin: takes each guard off each row in turn, and runs again the tests in which it refused a step."""

import json
from collections import defaultdict
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from interlock import engine


def pytest_addoption(parser):
    parser.addoption("--mutants-report", type=Path, required=True)


def passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def refusing_tests(items):
    """For each row's guard, the tests in which it refused a step."""
    found, refusal = defaultdict(dict), engine._refusal
    for item in items:

        def noting(rule, guard, case, item=item):
            found[rule.action, id(guard)][item] = None
            return refusal(rule, guard, case)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(engine, "_refusal", noting)
            assert passes(item), f"{item.nodeid} fails with every guard in place"
    return found


def pytest_runtestloop(session):
    tests, report = refusing_tests(session.items), {"noticed": [], "unnoticed": []}
    for action, guards in engine.GUARDS.items():
        for guard in guards:
            with pytest.MonkeyPatch.context() as patch:
                patch.setitem(engine.GUARDS, action, tuple(it for it in guards if it is not guard))
                noticed = not all(map(passes, tests[action, id(guard)]))
            report["noticed" if noticed else "unnoticed"].append(f"{action}: {guard.code}")
    session.config.getoption("mutants_report").write_text(json.dumps(report))
    return True

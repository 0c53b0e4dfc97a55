"""How well the tests show that each guard is needed, and that the docs say no more than that."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from interlock.engine import GUARDS

HERE = Path(__file__).parent
DOCS = HERE.parents[1] / "docs/interlock-proof.md"
# How each row of the docs' table begins.
ROWS = {
    "dialogue": "Needed, in a dialogue",
    "altered state": "Needed, in an altered state",
    "refusal only": "Not shown to be needed",
}


def graded_guards(report):
    command = [sys.executable, "-m", "pytest", "--noconftest", "--tb=no", "-p", "no:cacheprovider"]
    command += ["-p", "tests.interlock.proof.mutants", f"--mutants-report={report}"]
    command += [HERE / "rules", HERE / "test_obstacles.py", HERE / "test_late_entries.py"]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    run = subprocess.run(command, cwd=HERE.parents[1], env=environment, capture_output=True, text=True)
    assert report.exists(), run.stdout + run.stderr
    return json.loads(report.read_text())


def stated(row):
    return int(re.search(rf"^\| {row} \| (\d+) \|", DOCS.read_text(), re.MULTILINE)[1])


def test_taking_any_guard_off_any_row_fails_a_test_and_the_docs_state_how(tmp_path):
    found = graded_guards(tmp_path / "report.json")
    assert found["unnoticed"] == []
    figures = {row: len(found[grade]) for grade, row in ROWS.items()} | {"All": sum(map(len, GUARDS.values()))}
    assert {row: stated(row) for row in figures} == figures, f"bring the table in {DOCS.name} up to date"
    # One guard of each grade, so that a fault in the grading cannot pass for a change in the figures.
    assert "enquire: line_free" in found["dialogue"]
    assert "enquire: right_role" in found["altered state"]
    assert "consent: known_train" in found["refusal only"]

import json
import os
import subprocess
import sys
from pathlib import Path

from interlock.engine import GUARDS

HERE = Path(__file__).parent


def test_taking_any_guard_off_any_row_fails_a_test(tmp_path):
    report = tmp_path / "report.json"
    command = [sys.executable, "-m", "pytest", "--noconftest", "--tb=no", "-p", "no:cacheprovider"]
    command += ["-p", "tests.interlock.proof.mutants", f"--mutants-report={report}"]
    command += [HERE / "rules", HERE / "test_obstacles.py", HERE / "test_late_entries.py"]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    run = subprocess.run(command, cwd=HERE.parents[1], env=environment, capture_output=True, text=True)
    assert report.exists(), run.stdout + run.stderr
    found = json.loads(report.read_text())
    assert found["unnoticed"] == []
    assert len(found["noticed"]) == sum(map(len, GUARDS.values()))

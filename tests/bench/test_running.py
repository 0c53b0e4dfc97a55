"""That the benchmarks still run. `python -m bench --smoke` does this for every measure, which takes too long here."""

import re
import subprocess
import sys

from tests.support.product import ROOT


def test_the_benchmarks_run(postgres, redis_server):
    """The fixtures skip it where the servers are not installed."""
    measures = ["write_path", "decision", "growth", "verify"]
    done = subprocess.run(
        [sys.executable, "-m", "bench", "--smoke", *measures], cwd=ROOT, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    assert re.findall(r"^(\w+) \(\d+ s\)$", done.stdout, re.MULTILINE) == measures
    assert done.stdout.count("  baseline  ") == done.stdout.count("  target  ") == 9

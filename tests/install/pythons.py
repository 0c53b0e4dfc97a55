"""The Pythons that the project claims. As a program, it prints the versions that this machine lacks."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).resolve().parents[2] / "pyproject.toml").read_text())["project"]
CLAIMED = re.findall(r"Programming Language :: Python :: (3\.\d+)", " ".join(PROJECT["classifiers"]))


def find(version):
    """The first that can make a venv. A version manager's stand-in may be on PATH and not run."""
    for folder in (Path(sys.executable).resolve().parent, *os.get_exec_path()):
        python = Path(folder, f"python{version}")
        if python.exists() and not subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode:
            return python
    return None


if __name__ == "__main__":
    print(*(version for version in CLAIMED if not find(version)))

"""Keeps the Hindi catalogue in step with the source. `make translations` runs this; it needs GNU gettext."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = ("interlock", "register", "failures", "forms", "office", "tsr")
CATALOGUE = Path("tsr/locale/hi/LC_MESSAGES/django.po")


def merged():
    """The catalogue's text once the source's strings are merged in. Works on a copy, as makemessages leaves files."""
    with tempfile.TemporaryDirectory() as folder:
        for package in PACKAGES:
            shutil.copytree(ROOT / package, Path(folder, package), ignore=shutil.ignore_patterns("__pycache__"))
        # With one locale folder, and that at the top, every package's strings go to the one catalogue.
        locale = Path(folder, "tsr/locale").rename(Path(folder, "locale"))
        env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        options = ["--locale=hi", "--no-location", "--no-obsolete", "--no-wrap", "--verbosity=0"]
        subprocess.run([sys.executable, "-m", "django", "makemessages", *options], cwd=folder, env=env, check=True)
        text = (locale / "hi/LC_MESSAGES/django.po").read_text(encoding="utf-8")
    return re.sub(r'^"(POT-Creation-Date|Report-Msgid-Bugs-To):.*\n', "", text, flags=re.MULTILINE)


if __name__ == "__main__":
    path = ROOT / CATALOGUE
    path.write_text(merged(), encoding="utf-8")
    subprocess.run(["msgfmt", "--check-format", "--statistics", "-o", path.with_suffix(".mo"), path], check=True)

"""The `tsr` command."""

import io
import os
import sys
from importlib.metadata import version

from django.core.management import execute_from_command_line

from tsr.demo import folder


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal that cannot show a name must not end the command
        sys.stdout.reconfigure(errors="backslashreplace")
    if sys.argv[1:] in (["--version"], ["version"]):  # Django would answer with its own
        print(version("train-signal-register"))
        return
    if sys.argv[1:2] == ["demo"] and not {"-h", "--help"}.intersection(sys.argv):
        folder.enter(fresh="--fresh" in sys.argv, large="--large" in sys.argv)
    # Set outright: a variable left by another Django project must not point `tsr` at its database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "tsr.settings"
    execute_from_command_line(["tsr", *sys.argv[1:]])

"""The ordinary demo and the large one, each in a folder that the run may write to."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.demo_pages import Timing
from bench.site import Site
from tests.support.product import ROOT


class Demo:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        inherited = {name: it for name, it in os.environ.items() if not (name[:4] == "TSR_" or name[-4:] == "_URL")}
        self.env = inherited | {"TSR_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "tsr.settings"}

    def tsr(self, *words: str) -> str:
        command = [sys.executable, "manage.py", *words]
        return subprocess.run(command, env=self.env, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout

    @contextmanager
    def reader(self) -> Iterator["Reader"]:
        command = [sys.executable, "-m", "bench.demo_pages"]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, env=self.env, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as process:
            yield Reader(process)


class Reader:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process = process

    def timed(self, page: str) -> Timing:
        assert self._process.stdin and self._process.stdout
        print(page, file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline()):
            raise RuntimeError(f"{page} could not be timed")
        return Timing(*json.loads(answer))


def small(site: Site) -> Demo:
    demo = Demo(site.folder / "small-demo")
    demo.tsr("demo", "--no-serve", "--days", str(min(3, site.scale.demo_days)))
    return demo


def large(site: Site) -> Demo:
    """A copy of the one that the run was given, or else a new one."""
    if "large demo" not in site.kept:
        demo = site.kept["large demo"] = Demo(site.folder / "large-demo")
        if site.large_demo:
            shutil.copytree(site.large_demo, demo.folder)
        demo.tsr("demo", "--large", "--no-serve", "--days", str(site.scale.demo_days))
    kept: Demo = site.kept["large demo"]
    return kept

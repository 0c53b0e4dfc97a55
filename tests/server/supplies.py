"""What is fetched before the network is closed: a bare Debian, a mirror of its packages, and the Python wheels."""

import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tests.support.product import ROOT

DEBIANS = {"bookworm": "3.11", "trixie": "3.13"}  # each with its own Python
FIRST_RELEASE = "ef3120e"
CACHE = Path.home() / ".cache/tsr-test-server"


def run(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def fetch(debian):
    folder = CACHE / debian
    if not (folder / "root").exists():
        bootstrap(debian, folder)
    fetch_packages(folder)
    fetch_wheels(DEBIANS[debian], folder / "wheels")


def bootstrap(debian, folder):
    unfinished = folder / "unfinished"
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    run("debootstrap", "--variant=minbase", "--include=systemd,systemd-sysv,dbus", debian, unfinished)
    shutil.copy("/etc/hosts", unfinished / "etc/hosts")
    unfinished.rename(folder / "root")


def fetch_packages(folder):
    """They are only downloaded, so that the installer itself must ask for each one that it needs."""
    wanted = re.search(r"--no-install-recommends \\\n(.*)", (ROOT / "deploy/install").read_text())[1].split()
    apt, mirror = ["chroot", folder / "root", "apt-get", "--quiet", "--yes"], folder / "mirror"
    run(*apt, "update")
    run(*apt, "install", "--download-only", "--no-install-recommends", *wanted, "git")
    shutil.copytree(folder / "root/var/cache/apt/archives", mirror, dirs_exist_ok=True, ignore=lambda *_: ["partial"])
    (mirror / "Packages").write_text(run("apt-ftparchive", "packages", ".", cwd=mirror))


def fetch_wheels(python, folder):
    download = [sys.executable, "-m", "pip", "download", "-qq", "--only-binary=:all:", f"--python-version={python}"]
    locks = "".join(it.read_text() for it in (ROOT / "deploy").glob("requirements*.txt"))
    with tempfile.NamedTemporaryFile("w") as wanted:
        # pip would judge the markers by this Python and not by the server's, so every package is fetched.
        wanted.write(re.sub(r" ; .* \\$", r" \\", locks, flags=re.MULTILINE))
        wanted.flush()
        run(*download, "--dest", folder, "--requirement", wanted.name)
    earlier = tomllib.loads(run("git", "show", f"{FIRST_RELEASE}:pyproject.toml", cwd=ROOT))
    run(*download, "--dest", folder, *earlier["project"]["dependencies"])

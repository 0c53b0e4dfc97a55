"""A release as `deploy/build-release` makes it, and the production stack run from that alone."""

import os
import shutil
import subprocess

from tests.support.product import ROOT
from tests.support.stack import Stack


def project_files():
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listing, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split("\0")
    return {it for it in names if (ROOT / it).is_file()}


def used_checkout(folder, with_git):
    """A copy of the project with what an operator's copy collects: an earlier build, and a file of their own."""
    litter = ["build/lib/register/removed_since.py", "register/__pycache__/old.cpython-311.pyc"]
    for name in project_files():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    if with_git:
        for words in (["init", "--quiet"], ["add", "--all"]):
            subprocess.run(["git", *words], cwd=folder, check=True)
        litter.append("register/migrations/0099_tried_by_hand.py")  # only git can tell this from the project's own
    for name in litter:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    return folder


def build(checkout, folder, python, check=True):
    # Only the modules that a test imports need compiling, and Python does that as it goes.
    env = os.environ | {"PYTHON": str(python), "PIP_COMPILE": "no"}
    done = subprocess.run([checkout / "deploy/build-release", folder], env=env, capture_output=True, text=True)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


class InstalledStack(Stack):
    """Its processes see neither the checkout nor the tests' environment."""

    inherited = {"PATH": os.defpath}

    def __init__(self, release, folder, database_url, redis_url, owner_url, **settings):
        super().__init__(folder, database_url, redis_url, **settings)
        del self.env["DJANGO_SETTINGS_MODULE"]
        self.release, self.cwd, self.owner_url = release, folder, owner_url

    def command(self, program):
        return [self.release / "bin" / program]

    def python(self, *words, check=True):
        return self.run(*self.command("python"), *words, check=check)

    def tsr(self, *words, check=True):
        return self.run(*self.command("tsr"), *words, check=check)

    def tsr_as_owner(self, *words):
        return self.run(*self.command("tsr"), *words, DATABASE_URL=self.owner_url)

    def nightly_backup(self):
        folder = self.folder / "nightly"
        folder.mkdir()
        self.env["TSR_BACKUP_LEAVE_FREE_GB"] = "0.01"  # a tester's disk may have less room than a server's
        for command in self.commands_of("tsr-backup", {"/var/backups/tsr/nightly": folder}):
            self.run(*command, DATABASE_URL=self.owner_url)
        [archive] = folder.iterdir()
        return archive

    def nightly_verification(self):
        [command] = self.commands_of("tsr-verify", {})
        return self.run(*command).stdout

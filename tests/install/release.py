"""A release as `deploy/build-release` makes it, and the production stack run from that alone."""

import os
import subprocess

from tests.support.product import ROOT
from tests.support.stack import Stack


def build(folder, python, checkout=ROOT, check=True):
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

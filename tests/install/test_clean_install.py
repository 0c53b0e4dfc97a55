"""The wheel, in an environment with nothing but its locked packages, does the whole job on each claimed Python."""

import csv
import json
from contextlib import closing

import psycopg
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.install import main_job, pythons
from tests.install.release import InstalledStack, build, project_files, used_checkout
from tests.support.stack import make_roles

PACKAGES = ("interlock", "register", "failures", "forms", "office", "tsr")
DESCRIBE = """
import importlib.metadata, json, platform
needs = {it.name: it.requires or [] for it in importlib.metadata.distributions()}
print(json.dumps({"python": platform.python_version(), "needs": needs}))
"""
IMPORT_ALL = f"""
import django, importlib, os, pkgutil
os.environ["DJANGO_SETTINGS_MODULE"] = "tsr.settings"
django.setup()
for package in {PACKAGES}:
    for module in pkgutil.walk_packages(importlib.import_module(package).__path__, package + "."):
        if not module.name.endswith("__main__"):
            print(importlib.import_module(module.name).__file__)
"""


@pytest.mark.parametrize("version", pythons.CLAIMED)
def test_the_main_job(version, own_postgres, redis_server, mail_server, tmp_path):
    """One test for each Python, since building and starting it is most of the cost."""
    python = pythons.find(version) or pytest.skip(f"Python {version} is not installed")
    release = tmp_path / "release"
    with_git = pythons.CLAIMED.index(version) % 2 == 0  # a clone and an unpacked archive take turns
    build(used_checkout(tmp_path / "checkout", with_git), release, python)
    it_holds_the_projects_files_and_no_others(release)
    owner_url, url = make_roles(own_postgres)
    mail_server.start()

    with closing(
        InstalledStack(release, tmp_path / "a", url, redis_server.url, owner_url, EMAIL_URL=mail_server.url)
    ) as site:
        it_holds_only_what_is_declared(site, version)
        every_module_can_be_imported(site)
        site.tsr_as_owner("migrate")
        site.start(workers=["urgent messages bulk"])
        assert "are at work" in site.tsr("check_workers").stdout
        main_job.become_first_admin(site, site.tsr("first_admin_link").stdout)
        main_job.import_the_railway(site)
        ticket, pdf = main_job.all_of_it(site, mail_server)
        entries = site.talk().entries()
        site.tsr("checkpoint")
        archive = site.nightly_backup()
        assert [it for it in map(json.loads, site.log.read_text().splitlines()) if "traceback" in it] == []

    with psycopg.connect(own_postgres.url(), autocommit=True) as connection:
        for statement in ("DROP DATABASE tsr WITH (FORCE)", "DROP ROLE tsr", "DROP ROLE tsr_owner"):
            connection.execute(statement)
    make_roles(own_postgres)
    keys = {it: site.env[it] for it in ("TSR_SECRET_KEY", "TSR_CHECKPOINT_KEY")}
    with closing(InstalledStack(release, tmp_path / "b", url, redis_server.url, owner_url, **keys)) as restored:
        restored.tokens = site.tokens
        restored.tsr_as_owner("restore", archive)
        assert f"{len(entries)} entries in 8 sections hold" in restored.nightly_verification()
        restored.start_web(restored.web_ports[0])  # no worker, so the ticket can only be the one from the backup
        restored.start_nginx()
        restored.await_ready(restored.web_ports[0])
        assert [it["hash"] for it in restored.talk().entries()] == [it["hash"] for it in entries]
        assert restored.call("AAA", "GET", ticket.removeprefix(site.url)) == (200, pdf)


def it_holds_the_projects_files_and_no_others(release):
    [record] = release.glob("lib/*/site-packages/train_signal_register-*.dist-info/RECORD")
    installed = {name for name, *_ in csv.reader(record.read_text().splitlines())}
    ours = tuple(f"{it}/" for it in PACKAGES)
    assert {it for it in installed if it.startswith(ours)} == {it for it in project_files() if it.startswith(ours)}


def it_holds_only_what_is_declared(site, version):
    """A package that only the lock file names would be missing after a plain `pip install .`."""
    found = json.loads(site.python("-c", DESCRIBE).stdout)
    assert found["python"].startswith(f"{version}.")
    needs = {canonicalize_name(name): [*map(Requirement, wanted)] for name, wanted in found["needs"].items()}
    markers = {"python_version": version, "python_full_version": found["python"]}
    declared, waiting = set(), [(pythons.PROJECT["name"], "")]
    while waiting:
        name, extra = package = waiting.pop()
        if package not in declared:
            declared.add(package)
            wanted = [it for it in needs[name] if not it.marker or it.marker.evaluate(markers | {"extra": extra})]
            waiting += [(canonicalize_name(it.name), extra) for it in wanted for extra in ("", *it.extras)]
    in_every_venv = {"pip", "setuptools"} if version == "3.11" else {"pip"}
    assert needs.keys() - in_every_venv == {name for name, _ in declared}


def every_module_can_be_imported(site):
    """This covers the commands and pages that the main job does not reach."""
    files = site.python("-c", IMPORT_ALL).stdout.splitlines()
    assert any(it.endswith("tsr/management/commands/restore.py") for it in files)
    assert [it for it in files if not it.startswith(str(site.release))] == []

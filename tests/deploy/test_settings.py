"""A setting is taken as it was written, or refused at start with the cause."""

import os
import runpy
import sqlite3
import subprocess
import sys
import tomllib
from urllib.parse import quote

import pytest
from kombu import Connection
from redis.connection import parse_url

from tests.support.product import ROOT
from tests.support.stack import DEPLOY

PASSWORDS = ["Zq#x", "12#Zq", "Zq?x", "Zq/x", "12/Zq", "Zq@x", "Zq%", "Zq%zz", "$Zq", "Z@q/[x]?a=b#: +"]


@pytest.fixture
def start(monkeypatch, tmp_path):
    def start(**variables):
        for name, value in {"TSR_DATA_DIR": str(tmp_path), **variables}.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(ROOT / "tsr/settings.py")

    return start


@pytest.mark.parametrize("password", PASSWORDS)
def test_a_password_in_an_address_works_as_typed_or_encoded(start, password):
    for written in (password, quote(password, safe="")):
        read = start(
            EMAIL_URL=f"smtp+tls://tsr@example.org:{written}@mail.example.org:587",
            DATABASE_URL=f"postgres://tsr:{written}@db1:5432,db2:5433/tsr?sslmode=require",
            REDIS_URL=f"redis://:{written}@cache:6380/2",
        )
        mail = [read[f"EMAIL_{it}"] for it in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")]
        assert mail == ["tsr@example.org", password, "mail.example.org", 587]
        database = read["DATABASES"]["default"]
        assert [database[it] for it in ("PASSWORD", "HOST", "NAME")] == [password, "db1,db2", "tsr"]
        assert database["OPTIONS"]["sslmode"] == "require"
        assert parse_url(read["REDIS_URL"]) == {"password": password, "host": "cache", "port": 6380, "db": 2}
        assert Connection(read["REDIS_URL"]).password == password


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres://tsr:pw@db/tsr?application_name=tsr@web1", {"HOST": "db", "PASSWORD": "pw"}),
        ("postgres://tsr:p%23w@db", {"HOST": "db", "PASSWORD": "p#w"}),
        ("postgres://tsr@%2Frun%2Fpostgresql/tsr", {"USER": "tsr", "NAME": "tsr"}),
        ("postgres://tsr:pw@//run/postgresql/tsr", {"HOST": "/run/postgresql", "NAME": "tsr"}),
        ("postgres://tsr:pw@[::1]:5433/tsr", {"HOST": "::1", "PORT": 5433}),
        ("sqlite:////srv/a@b/tsr.db", {"NAME": "/srv/a@b/tsr.db"}),
        ("$PLATFORM_DATABASE", {"HOST": "platform"}),
    ],
)
def test_other_forms_of_database_address(start, url, expected):
    database = start(DATABASE_URL=url, PLATFORM_DATABASE="postgres://platform/tsr")["DATABASES"]["default"]
    assert {name: database[name] for name in expected} == expected


def test_a_server_that_takes_six_seconds_is_waited_for(start):
    read = start()
    assert min(read["SMS_TIMEOUT"], read["EMAIL_TIMEOUT"]) > 6


def test_a_hash_in_the_gateways_address_is_not_cut_off(start):
    assert start(TSR_SMS_URL="https://sms.example/send?pin=a#b")["SMS_URL"] == "https://sms.example/send?pin=a%23b"


@pytest.mark.parametrize("name", ["SECRET_KEY", "CHECKPOINT_KEY", "SMS_TOKEN", "METRICS_TOKEN"])
def test_a_secret_may_begin_with_a_dollar(start, name):
    secret = "$" + "Zq" * 20
    assert start(**{f"TSR_{name}": secret})[name] == secret


def test_a_checkpoint_key_that_used_to_be_ignored_does_not_silently_replace_the_stored_one(start):
    start()
    with pytest.raises(SystemExit, match="TSR_CHECKPOINT_RETIRED_KEYS"):
        start(TSR_CHECKPOINT_KEY="$" + "Zq" * 20)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("EMAIL_URL", "smtp://tsr:Zq", "port"),
        ("EMAIL_URL", "smtp://tsr:Zq#x", "%23"),
        ("EMAIL_URL", "smtp://tsr:Zq%ab@mail", "%25"),
        ("EMAIL_URL", "smtp://tsr:Zqé@mail", "ASCII"),
        ("EMAIL_URL", "smtp://tsr:Zq@", "host"),
        ("EMAIL_URL", "'smtp://tsr:Zq@mail'", "must begin with"),
        ("DATABASE_URL", "tsr:Zq@db/tsr", "must begin with"),
        ("DATABASE_URL", "postgres://tsr:Zq@db:port/tsr", "port"),
        ("REDIS_URL", "redis://:Zq@cache:99999", "port"),
        ("TSR_SMS_URL", "sms.example/send?pin=Zq", "must begin with"),
        ("TSR_SMS_TOKEN", "Zq\nx", "ASCII"),
        ("TSR_SMS_SUCCESS", "(Zq", "regular expression"),
        ("TSR_SMS_TEMPLATES", "Zq", "name=value"),
        ("TSR_SECRET_KEY", "$PATH", "another variable"),
        ("TSR_ESCALATE_MINUTES", "15m", "number"),
        ("TSR_ESCALATE_MINUTES", "nan", "number"),
        ("TSR_ESCALATE_MINUTES", "1e30", "number"),
        ("TSR_CHECKPOINT_SECONDS", "1.5", "whole number"),
        ("TSR_PUSH_RECHECK_SECONDS", "-1", "number"),
        ("TSR_SEND_SECONDS", "0", "number"),
        ("TSR_PROXIES", "nginx", "addresses or networks"),
        ("TSR_LOG_FORMAT", "xml", "plain or json"),
        ("TSR_BASE_URL", "tsr.example", "must begin with"),
    ],
)
def test_a_bad_value_is_refused_with_the_cause_and_is_not_printed(start, name, value, cause):
    with pytest.raises(SystemExit) as refusal:
        start(**{name: value})
    said = str(refusal.value)
    assert said.startswith(name) and cause in said and "Zq" not in said


def test_an_old_sqlite_is_refused_only_where_it_is_used(start, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 35, 0))
    start()
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(SystemExit, match=r"SQLite 3\.34\.1.*3\.35\.0"):
        start()
    start(DATABASE_URL="postgres://db/tsr")


def test_a_sqlite_without_json_is_refused(start, monkeypatch):
    without = sqlite3.connect(":memory:")
    without.set_authorizer(lambda action, *about: int(action == sqlite3.SQLITE_FUNCTION))
    monkeypatch.setattr(sqlite3, "connect", lambda name: without)
    with pytest.raises(SystemExit, match="JSON"):
        start()


def test_the_version_is_the_products():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert subprocess.check_output([sys.executable, ROOT / "manage.py", "--version"], text=True) == f"{version}\n"


# As written in tsr.env, and as systemd reads it.
WRITTEN = {
    "$ecret": "$ecret",
    "'$ecret#1'": "$ecret#1",
    '"$ecret \\"a\\" \\$ \\n"': '$ecret "a" $ \\n',
    "smtp://u:a#b&c;d@mail  \r": "smtp://u:a#b&c;d@mail",
    "$(echo x)`echo y`": "$(echo x)`echo y`",
    "  it's two # words": "it's two # words",
    "a\\\\b\\\nc\\ ": "a\\bc ",
    "'a\nb' \"c\"": "a\nbc",
    "~/सिग्नल": "~/सिग्नल",
    "": "",
}


@pytest.fixture
def wrapper(tmp_path):
    """Runs `deploy/tsr` on files of the test's own. In place of the command, it prints the environment."""
    (tmp_path / "tsr").write_text((DEPLOY / "tsr").read_text().replace("/etc/tsr", str(tmp_path)))
    for name, script in {"id": "echo 0", "runuser": "AS=$2 env -0"}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o700)

    def wrapper(command, settings):
        (tmp_path / "tsr.env").write_text(settings)
        (tmp_path / "owner.env").write_text("DATABASE_URL=postgres://owner:$a#b@db/tsr")
        env = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
        done = subprocess.run(["bash", tmp_path / "tsr", command], env=env, capture_output=True, text=True, timeout=60)
        return dict(it.split("=", 1) for it in done.stdout.split("\0") if it), done.stderr

    return wrapper


def test_the_wrapper_reads_the_settings_as_systemd_does(wrapper):
    lines = "".join(f"V{number}={it}\n" for number, it in enumerate(WRITTEN))
    settings = f"# It's a comment\n; A=too\n\n{lines} DATABASE_URL = service\n# the end"
    read, complaint = wrapper("verify", settings)
    assert ([read.get(f"V{it}") for it in range(len(WRITTEN))], complaint) == (list(WRITTEN.values()), "")
    assert (read["AS"], read["DATABASE_URL"]) == ("tsr", "service")
    read, _ = wrapper("migrate", settings)
    assert (read["AS"], read["DATABASE_URL"]) == ("tsr-owner", "postgres://owner:$a#b@db/tsr")


def test_the_wrapper_names_what_it_cannot_read_without_printing_it(wrapper):
    read, complaint = wrapper("verify", "A=1\nTSR_SMS_TOKEN='Zq\nB=2\n")
    assert not read and "TSR_SMS_TOKEN" in complaint and "quote" in complaint and "Zq" not in complaint
    read, complaint = wrapper("verify", "A=1\nexport B=Zq\n")
    assert read["A"] == "1" and "B" not in read and "line 2" in complaint and "Zq" not in complaint

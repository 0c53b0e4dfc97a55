"""The shipped configuration, run: nginx with TLS, two web services, two workers, beat and push, as the runtime role."""

import http.client
import json
import secrets
import socket
from collections import Counter
from contextlib import closing

import psycopg
import pytest

from register.outbox.queues import LANES
from register.triggers import guarded_models
from tests.deploy.scraping import samples, wanted_by_alerts
from tests.support.listening import Stream
from tests.support.servers import kill, wait_for


def test_the_production_stack(stack, own_postgres):
    """One test, since starting it is most of the cost."""
    stack.start(workers=["urgent messages", "urgent bulk"])
    talk = stack.talk()
    an_entry_reaches_the_other_ends_console(stack, talk)
    a_ticket_is_made_by_a_worker_and_served_by_either_web(stack, talk)
    metrics_add_up_over_every_process(stack, talk)
    the_alerts_have_their_metrics(stack)
    only_https_is_served(stack)
    the_runtime_role_cannot_alter_the_log(stack)
    stack.tsr("verify")
    one_web_is_enough_and_none_is_said_plainly(stack, talk)
    logs_are_json_and_keep_no_secrets(stack, own_postgres)


def an_entry_reaches_the_other_ends_console(stack, talk):
    with closing(Stream(f"{stack.url}/push", stack.sessions["BBB"], "AAA-BBB", stack.tls)) as stream:
        assert stream.change() == ("AAA-BBB", 0)
        talk("AAA", "take_charge", test="passed")
        assert stream.change() == ("AAA-BBB", 1)
    talk("BBB", "take_charge", test="passed")


def a_ticket_is_made_by_a_worker_and_served_by_either_web(stack, talk):
    talk.pass_train("12601")
    talk.go_on_paper()
    url = talk.ticket("12603")["forms"][0]["url"]
    wait_for(lambda: stack.call("AAA", "GET", url)[0] == 200, "the ticket")
    assert {stack.call("AAA", "GET", url)[1][:4] for _ in range(4)} == {b"%PDF"}
    wait_for(lambda: stack.call("SE", "GET", "/api/v1/messages")[1]["results"], "the failure message")
    assert list((stack.data / "files").rglob("*.pdf"))
    assert not [it for it in stack.folder.glob("data-*/**/*") if it.is_file()]  # no process kept a file to itself


def metrics_add_up_over_every_process(stack, talk):
    code = [talk.refused("AAA", "enquire_on_paper", line="up", train="12605")["code"] for _ in range(5)][-1]
    each = [samples(stack.ask(port, "/metrics")) for port in stack.web_ports]
    both = sum(each, Counter())
    assert both["tsr_entry_seconds_count"] == talk.look()["seq"]
    assert both[f"tsr_refusals_total {code}"] == both["tsr_responses_total 409"] == 5
    assert [it["tsr_open_failures SOUTH"] for it in each] == [1, 1]
    stack.tokens["PROMETHEUS"] = stack.env["TSR_METRICS_TOKEN"]
    assert stack.call("PROMETHEUS", "GET", "/metrics")[0] == 404


def the_alerts_have_their_metrics(stack):
    def scrape():
        return dict(samples(stack.ask(stack.web_ports[0], "/metrics")))

    ages = ["tsr_beat_silent_seconds", "tsr_checkpoint_age_seconds"]
    ages += [f"tsr_worker_silent_seconds {lane}" for lane in LANES]
    wait_for(lambda: max(map(scrape().get, ages)) < 60, "the heartbeats and the first signing")
    found = scrape()
    assert wanted_by_alerts() - {it.split()[0] for it in found} == set()
    assert round(found["tsr_certificate_left_seconds"] / 86400) == 365
    assert found["tsr_disk_free_bytes /var/log"] > 0
    assert found["tsr_responses_total 500"] == 0


def only_https_is_served(stack):
    with closing(http.client.HTTPConnection("127.0.0.1", stack.plain_port)) as plain:
        plain.request("GET", "/sign-in")
        assert plain.getresponse().headers["Location"] == f"{stack.url}/sign-in"
    with stack.opener.open(f"{stack.url}/sign-in") as page:
        assert "Secure" in page.headers["Set-Cookie"]
        assert "max-age" in page.headers["Strict-Transport-Security"]
    assert stack.call(None, "GET", "/static/register/base.css")[0] == 200


def the_runtime_role_cannot_alter_the_log(stack):
    statements = [
        "DROP FUNCTION tsr_refuse_change CASCADE",
        "SET session_replication_role = replica",
        "CREATE TABLE another (id int)",
        "CREATE TEMPORARY TABLE register_entry (id int)",
        "DELETE FROM django_migrations",
    ]
    for model in guarded_models():
        table, key = model._meta.db_table, model._meta.pk.column
        statements += [f"UPDATE {table} SET {key} = {key}", f"DELETE FROM {table}", f"TRUNCATE {table} CASCADE"]
        statements += [f"DROP TRIGGER append_only ON {table}", f"ALTER TABLE {table} DISABLE TRIGGER append_only"]
        statements += [f"DROP TABLE {table} CASCADE"]
    assert "DELETE FROM register_entry" in statements
    with psycopg.connect(stack.env["DATABASE_URL"], autocommit=True) as connection:
        for statement in statements:
            with pytest.raises(psycopg.errors.InsufficientPrivilege):  # not merely the triggers' refusal
                connection.execute(statement)
    assert "Migrate as the database's owner" in stack.tsr("migrate", check=False).stderr


def one_web_is_enough_and_none_is_said_plainly(stack, talk):
    kill(stack.webs[0])
    # Its workers die a moment after it, and a request that one of them has taken is rightly answered with 503.
    wait_for(lambda: is_closed(stack.web_ports[0]), "its port to close")
    talk.run("12603")
    with closing(Stream(f"{stack.url}/push", stack.sessions["BBB"], "AAA-BBB", stack.tls)) as stream:
        wait_for(lambda: stream.event() and stream.serving, "push to vouch for the web")
        kill(stack.webs[1])
        wait_for(lambda: stream.event() and not stream.serving, "push to stop vouching")
    status, answer = talk.send("AAA", "hand_over")
    assert (status, answer["code"]) == (503, "unavailable")


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


def logs_are_json_and_keep_no_secrets(stack, postgres):
    secret = secrets.token_urlsafe(24)
    for path in (f"/welcome/{secret}", f"/{secret}", f"/register?pn={secret}", f"/api/v1/sections?q={secret}"):
        stack.call("AAA", "GET", path)
    with psycopg.connect(stack.env["DATABASE_URL"]) as connection, pytest.raises(psycopg.IntegrityError):
        connection.execute(f"INSERT INTO register_entry (pn, body) VALUES ('47', '{secret}')")

    access = stack.folder / "access.log"
    wait_for(lambda: '"/api/v1/sections"' in access.read_text(), "nginx's log")
    paths = [json.loads(line)["path"] for line in access.read_text().splitlines()]
    assert paths[-4:] == ["/welcome/*", "/*", "/register", "/api/v1/sections"]
    ours = [json.loads(line) for line in stack.log.read_text().splitlines()]
    assert ours and not [line for line in ours if line["level"] not in ("INFO", "WARNING") or "traceback" in line]
    logs = "".join(it.read_text() for it in (access, stack.log, stack.folder / "error.log", postgres.folder / "log"))
    assert not [it for it in (secret, *stack.tokens.values(), *stack.sessions.values()) if it in logs]

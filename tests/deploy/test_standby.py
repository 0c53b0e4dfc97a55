"""An entry's answer while the synchronous standby is away: recorded, refused or not known yet, and never untrue."""

import json
import os
import signal
import urllib.error
import urllib.request
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from register.durability.standby import enough
from tests.deploy.test_failover import sql
from tests.evidence.running import altered
from tests.register.console.driver import Seat, tune
from tests.support.product import Product
from tests.support.servers import wait_for

WAITING = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'"
ROUTE = "/api/v1/sections/AAA-BBB/entries"


@pytest.fixture
def served(stack, own_postgres, standby):
    """`tsr serve` as the runtime role. Only the test writes, so each waiting commit is one of its own."""
    wait_for(lambda: sql(own_postgres, "SELECT sync_state FROM pg_stat_replication") == [("sync",)], "the standby")
    shared = {name: stack.env[name] for name in ("DATABASE_URL", "TSR_SECRET_KEY")}
    product = Product(stack.folder / "served", **shared, TSR_METRICS_TOKEN="token")
    product.tokens, product.sessions = stack.tokens, stack.sessions
    try:
        altered(product, "no_background_work").serve().talk().take_charge()
        yield product
    finally:
        product.close()


@contextmanager
def frozen(primary):
    """The standby is still listed, but takes nothing, as when the network between the two has failed."""
    [(sender,)] = sql(primary, "SELECT pid FROM pg_stat_replication")
    os.kill(sender, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(sender, signal.SIGCONT)


def note(text="A note"):
    return {"id": str(uuid.uuid4()), "station": "AAA", "action": "note", "text": text}


def not_known(answer):
    status, body = answer
    assert (status, body["code"]) == (503, "unavailable"), body
    assert "not known yet" in body["message"] and "paper book" in body["message"]
    return body["cause"]


def ask(product, path, **headers):
    request = urllib.request.Request(
        product.url + path, headers={"Cookie": f"sessionid={product.sessions['AAA']}"} | headers
    )
    try:
        reply = product.opener.open(request, timeout=60)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        return reply.status, reply.read().decode()


def outcome(product, request):
    return ask(product, f"/console/AAA-BBB/AAA/outcome?id={request['id']}")


def notes_on(server):
    return [str(it) for (it,) in sql(server, "SELECT request_id FROM register_entry WHERE action = 'note' ORDER BY id")]


def test_an_entry_is_called_recorded_only_once_the_standby_has_it(served, own_postgres, standby):
    primary, cancelled, restarted, refused = own_postgres, note(), note(), note()
    report = {"id": str(uuid.uuid4()), "station": "AAA", "gear": "signal", "gear_name": "S-1", "details": "Dark"}
    assert sql(primary, "SELECT slot_name, safe_wal_size > 0 FROM pg_replication_slots") == [("tsr_standby", True)]

    with frozen(primary), ThreadPoolExecutor() as threads:
        # A cancelled wait commits with only a warning. So does that of a repeat, which must wait in its turn.
        for route, request in 2 * [(ROUTE, cancelled), ("/api/v1/failures", report)]:
            sent = threads.submit(served.call, "AAA", "POST", route, request)
            wait_for(lambda sent=sent: sql(primary, f"SELECT pg_cancel_backend(pid) {WAITING}") or sent.done())
            assert not_known(sent.result()) == "unconfirmed"
        assert notes_on(primary) == [cancelled["id"]] and notes_on(standby) == []

        # This wait is never ended. The entry shows to nobody, and may still land.
        assert not_known(served.call("AAA", "POST", ROUTE, restarted)) == "unconfirmed"
        assert outcome(served, restarted)[0] == 503
        assert not_known(served.call("AAA", "POST", ROUTE, refused)) == "standby_absent"
        standby.stop()

    primary.stop()
    primary.start()
    assert notes_on(primary) == [cancelled["id"], restarted["id"]]
    wait_for(lambda: served.call(None, "GET", "/readyz")[1]["database"] == "standby_absent", "a new connection")
    assert served.call(None, "GET", "/readyz")[0] == 503
    assert "tsr_standby_absent 1.0" in ask(served, "/metrics", Authorization="Bearer token")[1]
    for request in (cancelled, restarted, refused):
        assert not_known(served.call("AAA", "POST", ROUTE, request)) == "standby_absent"
    assert [outcome(served, it)[0] for it in (cancelled, restarted)] == [503, 503]
    assert json.loads(outcome(served, refused)[1])["absent"]
    assert served.call("AAA", "GET", ROUTE)[0] == 200, "the register can still be read"
    assert not sql(primary, f"SELECT 1 {WAITING}")

    standby.start()
    wait_for(lambda: outcome(served, restarted)[0] == 201, "the standby")
    wait_for(lambda: notes_on(standby) == [cancelled["id"], restarted["id"]], "the standby to replay what it has")
    assert [served.call("AAA", "POST", ROUTE, it)[1]["seq"] for it in (cancelled, restarted, refused)] == [3, 4, 5]


def test_the_console_says_not_known_and_then_what_became_of_the_step(served, own_postgres, visit):
    talk = served.talk()
    seat = Seat(visit(served, "AAA"), talk, "AAA")
    page = seat.page
    tune(page, retryMs=100)
    answers = []
    page.on("response", lambda it: "/outcome" in it.url and answers.append(it.status))
    with frozen(own_postgres):
        page.keyboard.type("a12601\n")
        said = seat.lane("up").get_by_role("alert")
        expect(said).to_contain_text("Not known yet whether this is recorded. Use the paper book")
        expect(page.locator("[data-unreachable]")).to_be_visible()
        wait_for(lambda: page.wait_for_timeout(50) or answers, "the console to ask what became of it")
        assert answers[0] == 503
        expect(said).to_contain_text("Not known yet")
    expect(page.locator("[data-told]")).to_contain_text("Recorded at")
    assert [it["action"] for it in talk.entries()[2:]] == ["enquire"]


@pytest.mark.parametrize(
    ("setting", "connected", "satisfied"),
    [
        ("tsr_standby", ["pg_basebackup"], False),
        ('"TSR_Standby", other', ["tsr_standby"], True),
        ("*", [], False),
        ("*", ["any"], True),
        ("ANY 2 (a, b, c)", ["a", "d"], False),
        ("first 2 (a, b, c)", ["c", "a"], True),
        ("1(a,b)", ["b"], True),
    ],
)
def test_each_way_of_naming_standbys_is_understood(setting, connected, satisfied):
    assert enough(setting, connected) == satisfied

"""Something holds one section's lock, and its stations keep asking. The other sections must not queue behind them."""

import sys
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.evidence.running import altered, connected, sql
from tests.support.servers import wait_for

CROWD = 48  # six times a server's threads
ROUTE = "/api/v1/sections/AAA-BBB/entries"
WAITING = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()"


def notes():
    return [{"id": str(uuid.uuid4()), "station": "AAA", "action": "note", "text": "A note"} for _ in range(CROWD)]


def under_gunicorn(product):
    product.server = product.launch(
        [sys.executable, "-m", "gunicorn", "-c", "python:tsr.gunicorn", "-b", product.url[7:]]
    )
    wait_for(lambda: product.call(None, "GET", "/healthz")[0] == 200, "gunicorn", errors=[OSError])
    return product


def full_waits(product):
    return product.log.read_text().count("gave up waiting for a statement")


@pytest.mark.parametrize(
    "start", [lambda it: altered(it, "no_background_work").serve(), under_gunicorn], ids=["serve", "gunicorn"]
)
def test_only_the_first_requests_wait_for_a_stuck_section(new_product, start):
    product = start(new_product("postgresql"))
    product.talk().take_charge()
    other, requests = product.talk("GGG-HHH").take_charge(), notes()
    with connected(product) as holder, ThreadPoolExecutor(CROWD) as threads:
        with holder.transaction():
            holder.execute("SELECT 1 FROM register_section WHERE id = 'AAA-BBB' FOR NO KEY UPDATE")
            sent = [threads.submit(product.call, "AAA", "POST", ROUTE, it) for it in requests]
            wait_for(lambda: sql(product, WAITING)[0][0] >= 4, "the threads to be taken")
            other.pass_train("12601")
            assert {(status, body["cause"]) for status, body in (it.result() for it in sent)} == {(503, "busy")}
        assert 0 < full_waits(product) <= 8, "one for each thread at most"
    assert product.talk().look()["seq"] == 2, "a request that was given up does not land when the lock is freed"
    wait_for(lambda: product.call("AAA", "POST", ROUTE, requests[0])[0] == 201, "the same request to be recorded")


def test_on_sqlite_a_stuck_writer_stops_entries_but_not_reading(product):
    talk, requests = product.talk().take_charge(), notes()
    with connected(product) as holder, ThreadPoolExecutor(CROWD) as threads:
        holder.execute("BEGIN IMMEDIATE")
        sent = [threads.submit(product.call, "AAA", "POST", ROUTE, it) for it in requests]
        assert talk.look()["seq"] == 2
        assert {(status, body["cause"]) for status, body in (it.result() for it in sent)} == {(503, "busy")}
    wait_for(lambda: product.call("AAA", "POST", ROUTE, requests[0])[0] == 201, "the same request to be recorded")


COLLECTING = """
import threading, time
from django.db import connection, transaction
from register.models import Division

left_over, waiting = [], threading.Event()

def write():
    cursor = connection.cursor()
    cursor.execute("SELECT 1 UNION SELECT 2")
    left_over.append(cursor.cursor)
    del cursor
    waiting.set()
    print("written", Division.objects.filter(pk="SOUTH").update(code="SOUTH"))

with transaction.atomic():
    threading.Thread(target=write).start()
    waiting.wait()
    time.sleep(0.2)
    left_over.clear()
"""


def test_on_sqlite_the_writer_may_collect_the_garbage_of_one_who_waits(new_product):
    assert "written 1" in new_product().tsr("shell", "--command", f"exec({COLLECTING!r}, {{}})").stdout

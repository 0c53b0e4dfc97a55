"""Real processes killed, frozen and starved of disk while trains run."""

import http.client
import os
import resource
import signal
import time
from contextlib import closing

import pytest

from tests.evidence.altered import REDIS_IN_REQUEST
from tests.evidence.running import ENGINES, altered, complaint, sql
from tests.evidence.traffic import Gateway, Traffic, take_account
from tests.support.servers import kill, wait_for


@pytest.fixture
def gateway():
    with closing(Gateway()) as gateway:
        yield gateway


def kill_while_sending(process, gateway):
    gateway.answering.clear()
    assert gateway.holding.wait(120)
    kill(process)
    gateway.answering.set()


def assert_clear_503(status, answer):
    assert (status, answer["code"]) == (503, "unavailable") and "paper book" in answer["message"]


def page(product, path, who="AAA"):
    with closing(http.client.HTTPConnection("127.0.0.1", product.port, timeout=60)) as connection:
        connection.request("GET", path, headers={"Cookie": f"sessionid={product.sessions[who]}"})
        reply = connection.getresponse()
        return reply.status, reply.read().decode()


def test_one_process_on_sqlite_is_killed_and_its_disk_fills(new_product, gateway):
    product = altered(new_product(TSR_SMS_URL=gateway.url, TSR_CHECKPOINT_SECONDS="1"), "short_leases").serve()
    with Traffic(product) as traffic:
        traffic.goes_on()
        kill_while_sending(product.server, gateway)
        product.serve()
        traffic.goes_on()

        # First a write is torn part of the way through; then nothing at all can be written.
        _, no_limit = resource.prlimit(product.server.pid, resource.RLIMIT_FSIZE)
        for room in ((product.data / "register.sqlite3-wal").stat().st_size + 10_000, 0):
            resource.prlimit(product.server.pid, resource.RLIMIT_FSIZE, (room, no_limit))
            assert_clear_503(*traffic.is_set_back())
        assert product.talk().look()["seq"] == len(traffic.acknowledged["AAA-BBB"]), "it can still be read"
        resource.prlimit(product.server.pid, resource.RLIMIT_FSIZE, (no_limit, no_limit))
        traffic.goes_on()
    take_account(traffic, gateway)
    assert list(product.data.glob("checkpoints/*/*.txt"))


def test_a_worker_that_was_busy_when_redis_died_works_again_once_it_is_back(new_product, redis_server, gateway):
    product = new_product(REDIS_URL=redis_server.url, TSR_SMS_URL=gateway.url).serve()
    sql(product, "UPDATE register_staff SET phone = '0000000000' WHERE staff_id = 'SE'")
    product.spawn("worker", "--beat", "--processes", "1")
    talk = product.talk().take_charge()
    gateway.answering.clear()
    talk.go_on_paper()
    assert gateway.holding.wait(120)
    wait_for(lambda: redis_server.client.llen("bulk"), "the worker to hold all the calls that it can")
    redis_server.close()
    gateway.answering.set()
    time.sleep(2)  # it comes to the call in hand while Redis is away
    redis_server.start()
    url = talk.ticket("12627")["forms"][0]["url"]
    wait_for(lambda: product.call("AAA", "GET", url)[0] == 200, "the ticket")


def test_server_worker_redis_and_postgresql_each_fail_in_turn(new_product, own_postgres, redis_server, gateway):
    services = {"DATABASE_URL": own_postgres.url(), "REDIS_URL": redis_server.url, "TSR_SMS_URL": gateway.url}
    product = altered(new_product(None, **services).seed(), "short_leases", "watch_redis")
    worker = product.spawn("worker", "--beat")
    with Traffic(product.serve()) as traffic:
        kill_while_sending(worker, gateway)
        kill(product.server)
        product.spawn("worker", "--beat")
        product.serve()
        traffic.goes_on()

        before = len(traffic.setbacks)
        redis_server.client.flushall()
        traffic.goes_on()
        os.kill(redis_server.process.pid, signal.SIGSTOP)
        traffic.goes_on(12)  # a whole round, with its forms and messages
        redis_server.close()
        traffic.goes_on(12)
        redis_server.start()
        assert len(traffic.setbacks) == before and REDIS_IN_REQUEST not in product.log.read_text()

        own_postgres.stop("immediate")
        assert_clear_503(*traffic.is_set_back())
        status, text = page(product, "/")
        assert status == 503 and "Use the paper book" in text
        own_postgres.start()
        traffic.goes_on()
    take_account(traffic, gateway)


@ENGINES
def test_an_entry_that_is_cut_off_before_its_commit_leaves_nothing(engine, new_product):
    product = altered(new_product(engine), "faults_on_request").serve()
    talk = product.talk().take_charge()
    assert_clear_503(*talk.send("AAA", "suspend", cause="glass_broken", remarks="swallow"))
    with pytest.raises(OSError):
        talk.send("AAA", "suspend", cause="glass_broken", remarks="kill")
    for table, rows in {"register_entry": 2, "register_serial": 0, "failures_failure": 0, "forms_form": 0}.items():
        assert sql(product, f"SELECT count(*) FROM {table}") == [(rows,)]


def test_without_the_transaction_half_an_entry_is_left(new_product):
    product = altered(new_product(), "no_transaction", "killed_between_statements").serve()
    with pytest.raises(OSError):
        product.talk()("AAA", "take_charge", test="passed")
    assert "entry 1 was added" in complaint(product)


def test_without_the_check_before_commit_a_lost_entry_is_acknowledged(new_product):
    talk = altered(new_product("postgresql"), "faults_on_request", "no_check_before_commit").serve().talk()
    talk("AAA", "take_charge", test="passed", remarks="swallow")
    assert talk.entries() == []


def test_without_the_lease_a_message_dies_with_its_worker(new_product, gateway):
    product = altered(new_product(TSR_SMS_URL=gateway.url), "no_lease").serve()
    sql(product, "UPDATE register_staff SET phone = '0000000000' WHERE staff_id = 'SE'")
    gateway.answering.clear()
    product.talk().take_charge()("AAA", "suspend", cause="glass_broken")
    kill_while_sending(product.server, gateway)
    assert not gateway.taken and not sql(product, "SELECT 1 FROM register_job WHERE kind = 'failures.deliver'")


def test_without_the_waking_thread_a_request_depends_on_redis(new_product, redis_server):
    product = altered(new_product(REDIS_URL=redis_server.url), "watch_redis", "no_waking_thread").serve()
    product.talk().take_charge()("AAA", "suspend", cause="glass_broken")
    assert REDIS_IN_REQUEST in product.log.read_text()

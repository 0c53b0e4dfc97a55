"""The primary dies under load, and its synchronous standby is promoted. The web service is not restarted."""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg

from tests.support.servers import wait_for

SECTIONS = ["AAA-BBB", "BBB-CCC", "GGG-HHH", "XXX-YYY"]


def sql(server, statement):
    with psycopg.connect(server.url("tsr"), autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


class Stations:
    """They pass trains without pause, and send a request again under the same id until it is answered."""

    def __init__(self, stack):
        self.stack, self.acknowledged, self.outages = stack, [], []
        self.finish, self.give_up = threading.Event(), threading.Event()

    def call(self, *request):
        while (reply := self.stack.call(*request))[0] >= 500 and not self.give_up.is_set():
            self.outages.append(reply[0])
            time.sleep(0.05)
        if reply[0] == 201:
            self.acknowledged.append(reply[1]["hash"])
        return reply

    def work(self, section):
        talk = self.stack.talk(section)
        talk.call = self.call
        talk.take_charge()
        for train in itertools.count(10001):
            if self.finish.is_set():
                return
            talk.pass_train(str(train))

    def record(self, more):
        enough = len(self.acknowledged) + more
        wait_for(lambda: len(self.acknowledged) >= enough, "entries")


def test_no_acknowledged_entry_is_lost(stack, own_postgres, standby):
    primary = own_postgres
    wait_for(lambda: sql(primary, "SELECT sync_state FROM pg_stat_replication") == [("sync",)], "the standby")
    # The standby is named first, so a client that took whichever server answers would fail from the start.
    servers = f"127.0.0.1:{standby.port},127.0.0.1:{primary.port}"
    stack.env["DATABASE_URL"] = f"postgres://tsr:runtime@{servers}/tsr?target_session_attrs=read-write"
    stack.start_web(stack.web_ports[0])
    stack.start_nginx()
    stack.await_ready(stack.web_ports[0])

    stations = Stations(stack)
    with ThreadPoolExecutor(len(SECTIONS)) as threads:
        working = [threads.submit(stations.work, section) for section in SECTIONS]
        try:
            stations.record(40)
            # The link fails a moment before the primary does: an asynchronous standby would lose what came between.
            sql(standby, "ALTER SYSTEM SET primary_conninfo = ''")
            sql(standby, "SELECT pg_reload_conf()")
            wait_for(lambda: not sql(primary, "SELECT 1 FROM pg_stat_replication"), "the link to fail")
            so_far, held = len(stations.acknowledged), "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'SyncRep'"
            wait_for(lambda: sql(primary, held) or len(stations.acknowledged) > so_far + 20, "the next commits")
            primary.stop("immediate")
            wait_for(lambda: stations.outages, "the stations to notice")
            assert stack.call(None, "GET", "/readyz")[0] == 503

            before = set(stations.acknowledged)
            standby.run("pg_ctl", "promote", "-w", "-D", standby.data)
            assert before <= {it for (it,) in sql(standby, "SELECT hash FROM register_entry")}
            stations.record(40)
        except BaseException:
            stations.give_up.set()
            raise
        finally:
            stations.finish.set()
    for one in working:
        one.result()

    assert sorted(stations.acknowledged) == sorted(it for (it,) in sql(standby, "SELECT hash FROM register_entry"))
    assert set(stations.outages) == {503}
    assert stack.call(None, "GET", "/readyz")[0] == 200
    stack.tsr("verify")

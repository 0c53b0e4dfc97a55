import asyncio
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import psycopg
import pytest

from register.push.hub import Hub
from register.push.stream import _tell
from tests.support.listening import Stream
from tests.support.servers import free_port, wait_for


class Pushing:
    """`tsr push` beside a product."""

    def __init__(self, product):
        self.product, port = product, free_port()
        self.url = f"http://127.0.0.1:{port}/push"
        self.process = product.spawn("push", "--port", port)
        self.streams = []

    def knock(self, who, sections):
        self.streams.append(Stream(self.url, self.product.sessions.get(who, who), sections))
        return self.streams[-1]

    def listen(self, who, sections):
        return wait_for(lambda: (it := self.knock(who, sections)).status == 200 and it, "a stream", errors=[OSError])


@pytest.fixture
def push(new_product, redis_server):
    product = new_product("postgresql", REDIS_URL=redis_server.url, TSR_PUSH_URL="/push", TSR_PUSH_RECHECK_SECONDS="1")
    push = Pushing(product)
    with psycopg.connect(product.env["DATABASE_URL"], autocommit=True) as push.database:
        yield push
    for stream in push.streams:
        stream.close()


def test_a_console_hears_of_its_own_sections_for_as_long_as_it_may(push, redis_server):
    talk = push.product.serve().talk()
    talk("AAA", "take_charge", test="passed")
    bravo, control = push.listen("BBB", "aaa-bbb,BBB-CCC"), push.listen("CTRL-N", "")
    assert {bravo.event(), bravo.event()} == {("AAA-BBB", 1), ("BBB-CCC", 0)}
    assert [control.event(), control.event()] == [("XXX-YYY", 0), "ping"]

    news = redis_server.client.pubsub()
    news.subscribe("tsr.sections.0")
    talk("BBB", "take_charge", test="passed")
    assert bravo.change() == ("AAA-BBB", 2)
    wait_for(lambda: (news.get_message(timeout=1) or {}).get("data") == b'{"AAA-BBB": 2}', "the announcement")

    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="47")
    wait_for(lambda: (news.get_message(timeout=1) or {}).get("data") == b'{"AAA-BBB": 4}', "the announcement")
    wait_for(lambda: bravo.change() == ("AAA-BBB", 4), "the Private Number's entry")
    talk.refused("AAA", "ask_line_clear", line="up", train="12601", pn="74")
    assert bravo.change() == ("AAA-BBB", 4)

    report = {"id": str(uuid4()), "station": "BBB", "gear": "signal", "details": "Dark"}
    assert push.product.call("BBB", "POST", "/api/v1/failures", report)[0] == 201
    assert bravo.change() == "station"

    refused = [("", "AAA-BBB"), ("no-such-session", ""), ("AAA", "AAA-BBB,BBB-CCC"), ("AAA", "NO-NE"), ("AAA", "%00")]
    assert [push.knock(*it).status for it in refused] == [401, 401, 403, 403, 400]

    crowd = [push.listen("AAA", "AAA-BBB") for _ in range(30)]
    others = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    assert push.database.execute(others).fetchone()[0] <= 2 + 8  # the push process's, and the web's threads'

    push.database.execute("""UPDATE register_staff SET stations = '["CCC"]' WHERE staff_id = 'BBB'""")
    push.database.execute("UPDATE register_staff SET is_active = false WHERE staff_id = 'CTRL-N'")
    assert set(iter(bravo.change, None)) <= {"station"}  # the failure's message may be told of later
    assert control.change() is None

    push.process.terminate()
    assert [crowd[0].change(), crowd[0].change()] == [("AAA-BBB", 4), None]
    push.process.wait(30)
    assert "Traceback" not in push.product.log.read_text()


def test_an_outage_ends_the_streams_and_stops_no_entry(push, redis_server, postgres):
    talk = push.product.serve().talk()
    stream = push.listen("BBB", "AAA-BBB")
    assert stream.change() == ("AAA-BBB", 0)

    redis_server.process.send_signal(signal.SIGSTOP)  # silence is worse than a refusal
    talk.take_charge()
    assert {*iter(stream.change, None)} <= {("AAA-BBB", 1), ("AAA-BBB", 2)}
    assert push.knock("BBB", "AAA-BBB").status == 503
    redis_server.process.send_signal(signal.SIGCONT)
    stream = push.listen("BBB", "AAA-BBB")
    assert stream.change() == ("AAA-BBB", 2)

    push.database.execute("UPDATE register_section SET seq = 7 WHERE id = 'AAA-BBB'")  # and nobody announces it
    assert stream.change() == ("AAA-BBB", 7)

    name = push.database.info.dbname
    with psycopg.connect(postgres.url(), autocommit=True) as server:
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s", [name])
        assert stream.change() is None
        assert push.knock("BBB", "AAA-BBB").status == 503
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert push.listen("BBB", "AAA-BBB").change() == ("AAA-BBB", 7)


def test_a_console_that_stops_reading_is_owed_only_the_latest_seq():
    async def scene():
        hub, sent, reading = Hub(), [], asyncio.Event()

        async def send(message):
            sent.append(message.get("body", b""))
            if sent[-1]:
                await reading.wait()

        with hub.listening({"A-B": 1}) as listener:
            telling = asyncio.create_task(_tell(listener, send))
            for seq in [*range(1, 1001), 5]:
                hub.advance({"A-B": seq, "C-D": seq})
                await asyncio.sleep(0)
            assert listener.untold == {"A-B": 1000}
            reading.set()
            await asyncio.sleep(0)
            hub.shut()
            await telling
        assert hub.seqs == {}
        return b"".join(sent)

    with ThreadPoolExecutor() as thread:  # Playwright may have an event loop open in this one
        told = thread.submit(asyncio.run, scene()).result()
    assert re.findall(rb'"seq": (\d+)', told) == [b"1", b"1000"]

"""Requests that arrive together at two server processes, each with its own connections to one database."""

import copy
import threading
import uuid
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from tests.evidence.running import ENGINES, altered, complaint, sql
from tests.support.servers import free_port

MANY = 12


def together(calls):
    start = threading.Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def statuses(answers):
    return Counter(status for status, _ in answers)


def second_server(product):
    other = copy.copy(product)
    other.port = free_port()
    other.url = f"http://127.0.0.1:{other.port}"
    return other.serve()


def opposing_enquiries(servers, count):
    """Both ends of a single line ask for it at once."""
    ends = [servers[number // 2 % len(servers)].talk("EEE-FFF") for number in range(count)]
    return together(
        [
            partial(talk.send, ("EEE", "FFF")[number % 2], "enquire", line="single", train=f"1260{number}")
            for number, talk in enumerate(ends)
        ]
    )


def one_wins(servers):
    talk = servers[0].talk("EEE-FFF").take_charge()
    answers = opposing_enquiries(servers, MANY)
    assert statuses(answers) == {201: 1, 409: MANY - 1}

    (winner,) = (entry for status, entry in answers if status == 201)
    sender, receiver, train = winner["station"], talk.other(winner["station"]), {"train": winner["train"]}
    talk(sender, "ask_line_clear", line="single", pn=talk(receiver, "give_pn", line="single", **train)["pn"], **train)
    giving = [partial(it.talk("EEE-FFF").send, receiver, "give_line_clear", line="single", **train) for it in servers]
    assert statuses(together(giving * (MANY // 2))) == {201: 1, 409: MANY - 1}


def one_id_makes_one_entry(servers):
    talk = servers[0].talk("XXX-YYY").take_charge()
    for action, status in (("enquire", 201), ("train_entering", 409)):
        request = {"id": str(uuid.uuid4()), "line": "up", "train": "12627"}
        answers = together([partial(it.talk("XXX-YYY").send, "XXX", action, **request) for it in servers] * (MANY // 2))
        assert answers[0][0] == status and answers == [answers[0]] * MANY
    assert talk.look()["seq"] == 3
    assert sql(servers[0], "SELECT count(*) FROM register_attempt WHERE section_id = 'XXX-YYY'") == [(1,)]

    # No one lock covers two sections.
    talks = [it.talk(section).take_charge() for it, section in zip(servers, ("AAA-BBB", "BBB-CCC"), strict=True)]
    for _ in range(3):
        request = {"id": str(uuid.uuid4()), "text": "One id, two sections"}
        assert statuses(together([partial(it.send, "BBB", "note", **request) for it in talks])) == {201: 1, 409: 1}


def serials_have_no_gaps(servers):
    """BBB issues tickets into three sections at once, from one set of books, with refusals in between."""
    servers[0].talk("BBB-DDD").take_charge()

    def work(talk, line):
        talk.signal("BBB", "suspend", cause="glass_broken")
        talk.signal("BBB", "adopt_means", means="block_phone")
        for train in ("12601", "12602", "12603"):
            talk.ticket(train, line, sender="BBB")
            talk.refused("BBB", "issue_ticket", line=line, train=train, pn="07", loco_pilot="Another")
            talk.run(train, line, sender="BBB")
        return talk.entries()

    sections = {"AAA-BBB": "down", "BBB-CCC": "up", "BBB-DDD": "single"}
    logs = together([partial(work, servers[n % 2].talk(it), sections[it]) for n, it in enumerate(sections)])
    books = defaultdict(list)
    for entry in (entry for log in logs for entry in log if entry["station"] == "BBB"):
        for form in entry["forms"]:
            books[form["type"]].append(form["serial"])
        if entry["message"]:
            month, serial = entry["message"]["number"].rsplit("/", 1)
            books[month].append(int(serial))
    books["failures"] = [it for (it,) in sql(servers[0], "SELECT serial FROM failures_failure")]
    assert [len(books[it]) for it in ("T/A 1425", "T/C 1425", "T/D 1425", "failures")] == [9, 6, 3, 3]
    for serials in books.values():
        assert sorted(serials) == list(range(1, len(serials) + 1))


@ENGINES
def test_races(engine, new_product):
    product = altered(new_product(engine), "slow_decisions")
    servers = together([product.serve, partial(second_server, product)])
    one_wins(servers)
    one_id_makes_one_entry(servers)
    serials_have_no_gaps(servers)
    product.tsr("verify")


def test_without_its_locks_postgresql_loses_each_race(new_product):
    product = altered(new_product("postgresql"), "no_lock", "no_serial_lock", "no_memory_of_ids")
    # The unique keys are a second line of defence.
    sql(product, "ALTER TABLE register_entry DROP CONSTRAINT entry_seq, DROP CONSTRAINT register_entry_request_id_key")
    talk = product.serve().talk("EEE-FFF").take_charge()
    assert statuses(opposing_enquiries([product], 2)) == {201: 2}
    assert "EEE-FFF: " in complaint(product)

    note = {"id": str(uuid.uuid4()), "text": "Twice"}
    assert talk("EEE", "note", **note)["seq"] != talk("EEE", "note", **note)["seq"]

    talks = [product.talk(section) for section in ("AAA-BBB", "BBB-CCC")]
    first, second = together([partial(it, "BBB", "suspend", cause="glass_broken") for it in talks])
    assert first["message"]["number"] == second["message"]["number"]


def test_without_its_lock_sqlite_fails_a_request_instead_of_deciding_it(new_product):
    product = altered(new_product("sqlite"), "no_lock", "no_background_work").serve()
    product.talk("EEE-FFF").take_charge()
    assert statuses(opposing_enquiries([product], 2)) == {201: 1, 503: 1}

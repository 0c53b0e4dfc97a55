import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection, transaction

from failures import verification
from failures.models import Event
from tests.failures.desk import FOUND, NOTICE, Desk


@pytest.fixture
def record(talk, desk):
    talk.go_on_paper()
    desk("SE", desk.one(), "acknowledge")
    talk.certify_and_resume()
    assert list(verification.faults()) == []


def test_the_database_refuses_to_change_an_event(record):
    for change in (lambda: Event.objects.update(body="{}"), Event.objects.all().delete):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            change()


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ("UPDATE failures_event SET body = replace(body, 'SE South', 'x')", "event 2 does not match its hash"),
        ("DELETE FROM failures_event WHERE seq = 2", "event 2 is missing"),
        ("DELETE FROM failures_event WHERE seq = 4", "event 4 is missing"),
        ("UPDATE failures_failure SET head = 3", "the record does not end at its last event"),
        ("UPDATE failures_failure SET gear_fault = 0", "its stored gear_fault differs from the replay"),
        ("UPDATE register_entry SET hash = 'x' WHERE seq = 3", "entry 3 of AAA-BBB is not the one that it followed"),
    ],
)
def test_damage_behind_the_triggers_is_found(record, damage, fault):
    for trigger in ("failures_event_no_update", "failures_event_no_delete", "register_entry_no_update"):
        connection.cursor().execute(f"DROP TRIGGER {trigger}")
    connection.cursor().execute(damage)
    assert list(verification.faults()) == [f"failure AAA/F1: {fault}"]


def test_a_record_that_was_taken_out_whole_is_missed(talk):
    before = transaction.savepoint()
    talk.go_on_paper()
    connection.cursor().execute("DROP TRIGGER failures_event_no_delete")
    for table in ("failures_event", "failures_failure"):
        connection.cursor().execute(f"DELETE FROM {table}")
    assert list(verification.faults()) == ["failure AAA/F1: the record is missing"]
    transaction.savepoint_rollback(before)  # its message would fail the check of foreign keys


@pytest.mark.parametrize("engine", ["sqlite", "postgresql"])
def test_writers_at_one_junction_neither_deadlock_nor_break_a_chain(new_product, engine):
    product = new_product(engine).serve()
    desk = Desk(product.call)
    shared, repeated = desk.report("BBB"), str(uuid.uuid4())

    def block_failures(section):
        talk = product.talk(section).take_charge()
        for _ in range(3):
            talk.signal("BBB", "suspend", cause="contact")
            [failure] = desk.failures("SE", f"section={section}&status=open")
            desk("SE", failure, "ask_disconnection", **NOTICE)
            desk("SE", failure, "cancel_disconnection")
            desk("SE", failure, "certify", **FOUND)
            talk.signal(talk.other("BBB"), "resume")

    def other_gear(who):
        desk.report("BBB", id=repeated)
        for _ in range(3):
            desk.put_right(desk.report("BBB"), "BBB")
            desk(who, shared, "note", text="Seen")

    with ThreadPoolExecutor(7) as pool:
        writers = [pool.submit(block_failures, it) for it in ("AAA-BBB", "BBB-CCC", "BBB-DDD")]
        writers += [pool.submit(other_gear, it) for it in ("SE", "MAINT", "BBB", "BBB2")]
        for writer in writers:
            writer.result()
    assert sorted(int(it["number"][5:]) for it in desk.failures()) == list(range(1, 2 + 9 + 12 + 1))
    assert desk.one(shared)["seq"] == 13
    product.tsr("verify")
    assert "deadlock" not in product.log.read_text()

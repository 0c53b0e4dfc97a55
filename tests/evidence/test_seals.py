"""Evidence outside the logs: each kind is edited, deleted and inserted as the database's owner could."""

import hashlib
import json
from datetime import timedelta
from uuid import uuid4

import pytest
from django.db import DatabaseError, connection, transaction
from django.db.migrations.loader import MigrationLoader

from failures.maintenance.recording import describe
from failures.models import Check
from forms import pdf_storage
from forms.models import Stored
from office.models import Flag, Report
from office.report import issuing
from register import clock as real_clock
from register.accounts import credentials
from register.journal import kinds
from register.models import Attempt, ClockStep, JournalRecord, PendingSeal, Section, Staff
from register.seals import sealing
from register.signals import clock_stepped
from tests.evidence.running import complaint, sql
from tests.forms.traffic import Clock
from tests.releases.stored import FOLDER, on_day
from tests.releases.test_stored import unpacked
from tests.support.yard import Yard

NEW_ID = f"'{'f' * 32}'"
# The sealed table, its table in the database, an edit, and what a copy of a row needs to be unique.
KINDS = [
    ("attempt", "register_attempt", "staff_id = 'BBB'", {"request_id": NEW_ID}),
    ("station attempt", "register_stationattempt", "staff_id = 'BBB'", {"request_id": NEW_ID}),
    ("change", "register_change", "subject = 'BBB'", {}),
    ("clock step", "register_clockstep", "after = before", {}),
    ("form", "forms_form", "train = '1'", {"id": NEW_ID, "serial": "99"}),
    ("form version", "forms_version", "content = '{}'", {"number": "99"}),
    ("instrument record", "failures_instrumentrecord", "make = 'Other'", {"request_id": NEW_ID}),
    ("instrument check", "failures_check", "defects = '[]'", {"request_id": NEW_ID}),
    ("report", "office_report", "issued_at = '2020-01-01 00:00:00'", {"edition": "99"}),
    ("withdrawal", "office_withdrawal", "at = '2020-01-01 00:00:00'", {"report_id": "1"}),
]
REVIVED = "UPDATE forms_form SET status = 'valid' WHERE status = 'cancelled'"


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr("register.clock.now", clock)
    monkeypatch.setattr("django.utils.timezone.now", clock)
    return clock


def refuse(talk):
    talk.refused("AAA", "train_entering", line="up", train="12699")


def spoil_a_ticket(talk):
    talk.go_on_paper()
    talk.ticket("12601")
    talk("AAA", "spoil_ticket", line="up", reason="Wrong name")


@transaction.atomic
def step_the_clock(clock):
    clock_stepped.send(ClockStep, step=ClockStep.objects.create(before=clock() - timedelta(minutes=1), after=clock()))


def go_to_day(clock, days):
    clock.time = real_clock.span(clock().date() + timedelta(days=days))[0] + timedelta(minutes=5)
    issuing.catch_up()


@pytest.fixture
def evidence(clock, talk, monkeypatch):
    """Three or more rows of every kind. The first day's reports are in force, and the next two days' are withdrawn."""
    monkeypatch.setattr(issuing, "_drawn", lambda report: b"%PDF")
    engineer, section = Staff.objects.get(staff_id="SE"), Section.objects.get(pk="AAA-BBB")
    for _ in range(3):
        refuse(talk)
        Yard(talk.call, "AAA").refused("withdraw_nomination", train="12699")
        step_the_clock(clock)
        credentials.unlock(engineer)
        describe(engineer, section, "AAA", {"id": str(uuid4()), "make": "Podanur"})
        found = {"round": "weekly", "done_on": clock().date(), "defects": ["seals"], "readings": {"volts": 12.0}}
        Check.objects.create(section=section, station_id="AAA", request_id=uuid4(), recorded_at=clock(), **found)
    spoil_a_ticket(talk)
    issuing.catch_up()
    go_to_day(clock, 3)
    go_to_day(clock, -2)
    return talk


def copied(table, key, changes):
    with connection.cursor() as cursor:
        columns = [it.name for it in connection.introspection.get_table_description(cursor, table)]
    values = ", ".join(({"id": "9999"} | changes).get(it, f'"{it}"') for it in columns)
    return f"INSERT INTO {table} SELECT {values} FROM {table} WHERE id = '{key}'"


def tampering():
    for name, table, edit, unique in KINDS:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT id FROM {table} ORDER BY rowid")
            _, middle, *_, last = (key for (key,) in cursor.fetchall())
        yield f"UPDATE {table} SET {edit} WHERE id = '{middle}'", f"{name} {middle}: it was edited"
        for key in (middle, last):
            yield f"DELETE FROM {table} WHERE id = '{key}'", f"{name} {key}: it was sealed, and has been deleted"
        yield copied(table, last, unique), f"{name} {'f' * 32 if 'id' in unique else 9999}: it has no seal"
    report = Report.objects.in_force().get(division="SOUTH")
    flags = Flag.objects.filter(division="SOUTH", day=report.day).order_by("pk")
    refused, step = flags.filter(kind="refused")[1].pk, flags.filter(kind="clock_step").last().pk
    for statement in (
        f"UPDATE office_flag SET staff_id = 'BBB' WHERE id = {refused}",
        f"UPDATE office_flag SET day = '2020-01-01' WHERE id = {step}",
        f"DELETE FROM office_flag WHERE id = {refused}",
        f"DELETE FROM office_flag WHERE id = {flags.last().pk}",
        copied("office_flag", refused, {"key": "'new'"}),
    ):
        yield statement, f"flags of report {report.pk}: it was edited"
    yield copied("office_flag", step, {"key": "'new'"}), "clock flag 9999: it has no seal"
    yield REVIVED, "the status of T/C 1425 No. 1 of AAA is not its latest version's"
    yield REVIVED.replace("SET", "SET version = 1,"), "is not its latest version's"
    yield "UPDATE register_attempt SET recorded_at = replace(recorded_at, ' ', 'T')", "attempt 1: it was edited"


@pytest.fixture
def after(tamper, tsr, monkeypatch):
    """What `tsr verify` complains of after some statements, which are then undone."""
    monkeypatch.setattr("tsr.management.commands.verify.require_migrated", lambda: None)  # it is most of the time

    def after(*statements):
        before = connection.savepoint()
        tamper(*statements)
        held, said = tsr("verify")
        connection.savepoint_rollback(before)
        return "" if held else said

    return after


def test_verify_names_each_row_that_was_edited_deleted_or_inserted(evidence, after, tsr, subtests):
    assert "attempt 2: it was edited" in after("UPDATE register_attempt SET code = 'x' WHERE id = 2")
    assert tsr("checkpoint")[0]
    assert not PendingSeal.objects.exists()
    assert "is not its latest version's" in after(REVIVED)
    assert after() == ""
    with connection.cursor() as cursor:  # only the seals are checked from here, which is several times quicker
        for (name,) in cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            cursor.execute(f"DROP TRIGGER {name}")
        for statement, expected in list(tampering()):
            with subtests.test(statement), transaction.atomic():
                cursor.execute(statement)
                assert any(expected in it for it in kinds.kind_of(sealing.LOG).faults())
                transaction.set_rollback(True)


def test_the_seals_cannot_be_altered_or_made_again(talk, after, tamper, tsr):
    for _ in range(3):
        refuse(talk)
    tsr("checkpoint")
    edit = "UPDATE register_attempt SET code = 'x' WHERE id = 2"
    for statement, expected in [
        ("DELETE FROM register_journalrecord WHERE seq = 2", "entry 2 is missing"),
        ("UPDATE register_journalrecord SET body = 'x' WHERE seq = 2", "entry 2 does not match its hash"),
        ("UPDATE register_journalrecord SET subject = 'attempt x' WHERE seq = 2", "entry 2 was edited: its `subject`"),
        (copied("register_journalrecord", 1, {"seq": "0"}), "an entry was added"),
        ("UPDATE register_journal SET head = 'f'", "entry 3 was edited and hashed again, or the log's head"),
        ("DELETE FROM register_journal", "the log was removed"),
    ]:
        assert f"EVIDENCE.SEALS: {expected}" in after(statement)

    tamper(edit)
    sealing.seal(Attempt.objects.all())
    assert "attempt 2: it was edited" in after()

    tamper(*(f"DELETE FROM register_{it}" for it in ("pendingseal", "journalrecord", "journal")))
    assert "EVIDENCE.SEALS: entry 1 is missing" in tsr("checkpoint")[1]
    sealing.seal_at_upgrade([(MigrationLoader(None).get_migration("register", "0003_seals"), False)])
    assert "EVIDENCE.SEALS: the chain was rewritten" in after()


def test_a_step_of_the_clock_may_be_flagged_on_a_day_that_has_its_report(evidence, clock, after):
    clock.time -= timedelta(hours=1)
    step_the_clock(clock)
    assert Report.objects.in_force().filter(day=Flag.objects.latest("pk").day).exists()
    assert after() == ""


def test_rows_that_are_written_and_chained_during_the_check_raise_no_alarm(talk, tsr, monkeypatch):
    busy = []

    def meanwhile(execute, statement, *rest):
        if not busy and ("pendingseal" in statement or "journal" in statement) and Attempt.objects.count() < 25:
            busy.append(True)
            sealing.chain_pending()
            refuse(talk)
            busy.clear()
        return execute(statement, *rest)

    monkeypatch.setattr(sealing, "BATCH", 4)
    with connection.execute_wrapper(meanwhile):
        held, said = tsr("verify")
    assert held, said
    assert Attempt.objects.count() > 10


def test_a_failure_to_seal_costs_no_entry_or_form_and_must_be_admitted(talk, tsr, monkeypatch):
    def fail(*args):
        raise DatabaseError

    with monkeypatch.context() as broken:
        broken.setattr(PendingSeal.objects, "bulk_create", fail)
        refuse(talk)
        spoil_a_ticket(talk)
    assert Section.objects.get(pk="AAA-BBB").forms.filter(status="cancelled").exists()
    assert "attempt 1: it has no seal" in tsr("verify")[1]
    assert tsr("seal") == (False, "Say what happened, with --reason.")
    assert tsr("seal", "--reason", "Table was damaged")[1].startswith("attempt 1\n")
    held, said = tsr("verify")
    assert held and "sealed late" in said and "Table was damaged" in said
    assert tsr("seal", "--reason", "Again")[1] == "0 rows were sealed.\n"


def test_no_seal_depends_on_a_private_number(talk, tamper, after):
    talk.refused("AAA", "ask_line_clear", line="up", train="12601", pn="47")
    tamper("UPDATE register_attempt SET fingerprint = 'of another number'")
    assert after() == ""
    assert "47" not in json.dumps(Attempt.objects.values_list("fields", "message", "told").get())


def test_a_stored_digest_never_changes(tokens, clock):
    moment = clock().replace(year=2030, month=1, day=31, hour=8, minute=0, second=0, microsecond=5)
    ClockStep.objects.create(before=moment, after=moment.replace(microsecond=0))
    sealing.chain_pending()
    text = '{"values":["2030-01-31 02:30:00.000005","2030-01-31 02:30:00",null]}'
    assert json.loads(JournalRecord.objects.get().body)["digest"] == hashlib.sha256(text.encode()).hexdigest()


def test_the_index_cannot_pass_off_one_pdf_as_another(tokens):
    pdf_storage.keep("forms/a-v1", b"valid")
    pdf_storage.keep("forms/a-v2", b"cancelled")
    Stored.objects.filter(key="forms/a-v2").update(**Stored.objects.values("name", "sha256").get(key="forms/a-v1"))
    assert pdf_storage.fetch("forms/a-v2") is None
    pdf_storage.keep("registers/day", b"the morning", "10")
    assert pdf_storage.fetch("registers/day", "10") == b"the morning"
    Stored.objects.update(edition="20")
    assert pdf_storage.fetch("registers/day", "20") is None


def test_on_postgresql_the_first_releases_rows_are_sealed_once_at_the_upgrade(new_product, postgres, tmp_path):
    product = on_day(new_product(None, DATABASE_URL=postgres.url(postgres.new_database())), 3)
    unpacked(FOLDER / "0.1.0.tar.xz", tmp_path / "stored")
    assert "stored by an earlier release" in product.tsr("restore", tmp_path / "stored" / "backup.zip").stdout
    sql(product, "DROP TRIGGER append_only ON forms_version")
    sql(product, "UPDATE forms_version SET content = '{}' WHERE id = 1")
    sql(product, "UPDATE forms_form SET status = 'barred'")
    sql(product, "INSERT INTO register_clockstep (before, after) VALUES ('2026-01-01 00:00', '2026-01-01 01:00')")
    product.tsr("migrate")  # puts the triggers back, and seals nothing
    said = complaint(product)
    assert "form version 1: it was edited" in said
    assert "is not its latest version's" in said and "clock step 1: it has no seal" in said
    assert "triggers" not in said

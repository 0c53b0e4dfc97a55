"""Raw SQL from the database's owner, on a database that has had every migration."""

import sqlite3

import psycopg
import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction

from register import triggers
from tests.evidence.running import complaint, connected, sql

EDIT = "UPDATE register_entry SET body = replace(body, '12627', '12629')"


def guarded():
    return [model._meta.db_table for model in triggers.guarded_models()]


def test_the_records_are_among_the_guarded_tables():
    assert {"register_entry", "register_attempt", "register_change", "failures_event"} <= set(guarded())


def test_sqlite_refuses_every_way_to_change_a_row(worked, tamper, tsr, subtests):
    worked.go_on_paper()
    worked.ticket("12629")
    worked.refused("AAA", "train_entering", line="down", train="1")
    columns = [field.column for field in apps.get_model("register.Entry")._meta.fields]

    def copy(**changed):
        values = ", ".join(changed.get(name, name) for name in columns)
        return f"INTO register_entry ({', '.join(columns)}) SELECT {values} FROM register_entry WHERE seq = 3"

    another_id = "lower(hex(randomblob(16)))"
    filled = [model._meta.db_table for model in triggers.guarded_models() if model._base_manager.exists()]
    statements = [
        *(f"UPDATE {table} SET id = id" for table in filled),
        *(f"DELETE FROM {table}" for table in filled),  # this is SQLite's TRUNCATE
        *(f"REPLACE INTO {table} SELECT * FROM {table}" for table in filled),
        f"INSERT OR REPLACE {copy(seq='99', request_id=another_id)}",
        f"INSERT OR REPLACE {copy(id='NULL', request_id=another_id)}",
        f"INSERT OR REPLACE {copy(id='NULL', seq='99')}",
        f"INSERT {copy()} ON CONFLICT (id) DO UPDATE SET body = ''",
    ]
    assert len(filled) >= 3
    for statement in statements:
        with subtests.test(statement):
            with pytest.raises(IntegrityError, match=triggers.REFUSAL), transaction.atomic():
                connection.cursor().execute(statement)
            with transaction.atomic():
                tamper(statement)  # with the triggers dropped, it goes through
                transaction.set_rollback(True)
    assert tsr("verify")[0]


@pytest.mark.parametrize(
    "replacement", ["", "CREATE TRIGGER register_entry_no_update BEFORE UPDATE ON register_entry BEGIN SELECT 1; END"]
)
def test_verify_notices_a_trigger_that_is_gone_or_gutted(db, tsr, replacement):
    with connection.cursor() as cursor:
        cursor.execute("DROP TRIGGER register_entry_no_update")
        cursor.execute(replacement)
    held, said = tsr("verify")
    assert not held and "register_entry: its triggers are missing or altered" in said
    triggers.install()
    assert tsr("verify")[0]


def test_migrate_puts_back_the_triggers_that_sqlite_lost(new_product):
    product = new_product()
    for (name,) in sql(product, "SELECT name FROM sqlite_master WHERE type = 'trigger'"):
        sql(product, f"DROP TRIGGER {name}")
    product.tsr("migrate")
    product.serve().talk().take_charge()
    with pytest.raises(sqlite3.IntegrityError, match=triggers.REFUSAL):
        sql(product, EDIT)


def test_postgresql_refuses_every_way_to_change_a_row(new_product):
    product = new_product("postgresql").serve()
    product.talk().take_charge().pass_train("12627")
    statements = [
        *(f"UPDATE {table} SET id = id" for table in guarded()),
        *(f"DELETE FROM {table}" for table in guarded()),
        *(f"TRUNCATE {table} CASCADE" for table in guarded()),
        "TRUNCATE register_section CASCADE",
        "INSERT INTO register_entry SELECT * FROM register_entry ON CONFLICT (id) DO UPDATE SET body = ''",
        f"SET session_replication_role = replica; {EDIT}",
    ]
    with connected(product) as owner:
        for statement in statements:
            with pytest.raises(psycopg.IntegrityError, match=triggers.REFUSAL):
                owner.execute(statement)
        owner.execute("ALTER TABLE register_entry DISABLE TRIGGER append_only")
        owner.execute(f"UPDATE register_entry SET at = 'infinity' WHERE seq = 2; {EDIT}")
        said = complaint(product)
        assert "AAA-BBB: entry 2 was edited: its `at` column" in said
        assert [table for table in guarded() if f"{table}: its triggers" in said] == ["register_entry"]

        owner.execute(
            "CREATE OR REPLACE FUNCTION tsr_refuse_change() RETURNS trigger LANGUAGE plpgsql "
            "AS 'BEGIN RETURN NULL; END'"
        )
        product.tsr("migrate")
        for table in guarded():
            with pytest.raises(psycopg.IntegrityError, match=triggers.REFUSAL):
                owner.execute(f"DELETE FROM {table}")

"""Has the database refuse any change to an append-only table.

This runs after every `migrate`, not in a migration: SQLite drops a table's triggers whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connection, connections, models, transaction
from django.db.backends.utils import CursorWrapper

from register.models import AppendOnly

REFUSAL = "the register is append-only"
_REFUSE = f"BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END"
_BEFORE_UPDATE_DELETE_TRUNCATE = 2 | 8 | 16 | 32  # bits of pg_trigger.tgtype


def guarded_models() -> list[type[models.Model]]:
    return [model for model in apps.get_models() if issubclass(model, AppendOnly)]


def install(using: str = "default", **signal: Any) -> None:
    database = connections[using]
    tables = database.introspection.table_names()
    guard = _guard_sqlite if database.vendor == "sqlite" else _guard_postgresql
    with transaction.atomic(using), database.cursor() as cursor:
        for model in guarded_models():
            # A sound trigger is left alone: replacing it would lock the table against the stations.
            if model._meta.db_table in tables and not _is_guarded(cursor, model):
                guard(cursor, model)


def unguarded() -> list[str]:
    """The append-only tables whose triggers are missing, disabled or altered."""
    with connection.cursor() as cursor:
        return [model._meta.db_table for model in guarded_models() if not _is_guarded(cursor, model)]


def _is_guarded(cursor: CursorWrapper, model: type[models.Model]) -> bool:
    table = model._meta.db_table
    if cursor.db.vendor == "sqlite":
        cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = %s", [table])
        return set(_sqlite_triggers(model).items()) <= set(cursor.fetchall())
    cursor.execute(
        "SELECT 1 FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid "
        "WHERE tgrelid = to_regclass(%s) AND tgname = 'append_only' AND tgenabled = 'A' AND tgtype = %s "
        "AND tgqual IS NULL AND tgattr::text = '' AND trim(prosrc) = %s",
        [table, _BEFORE_UPDATE_DELETE_TRUNCATE, _REFUSE],
    )
    return cursor.fetchone() is not None


def _guard_postgresql(cursor: CursorWrapper, model: type[models.Model]) -> None:
    table = model._meta.db_table
    cursor.execute(f"CREATE OR REPLACE FUNCTION tsr_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $${_REFUSE}$$")
    cursor.execute(f"DROP TRIGGER IF EXISTS append_only ON {table}")
    cursor.execute(
        f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION tsr_refuse_change()"
    )
    cursor.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only")  # also in replica mode


def _guard_sqlite(cursor: CursorWrapper, model: type[models.Model]) -> None:
    for name, statement in _sqlite_triggers(model).items():
        cursor.execute(f"DROP TRIGGER IF EXISTS {name}")
        cursor.execute(statement)


def _sqlite_triggers(model: type[models.Model]) -> dict[str, str]:
    table = model._meta.db_table
    # REPLACE deletes the row in its way without firing the delete trigger, so such an insert is refused too.
    clashes = " OR ".join(
        f"EXISTS (SELECT 1 FROM {table} WHERE " + " AND ".join(f'"{it}" = NEW."{it}"' for it in key) + ")"
        for key in _unique_keys(model)
    )
    refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
    return {
        f"{table}_no_{event}": f"CREATE TRIGGER {table}_no_{event} BEFORE {event.upper()} ON {table} {when} {refuse}"
        for event, when in (("update", ""), ("delete", ""), ("insert", f"WHEN {clashes}"))
    }


def _unique_keys(model: type[models.Model]) -> Iterator[list[str]]:
    columns = {field.name: str(field.column) for field in model._meta.fields}
    if not isinstance(model._meta.pk, models.AutoField):
        yield ["rowid"]  # SQLite's hidden key
    yield from ([columns[field.name]] for field in model._meta.fields if field.unique)
    yield from ([columns[name] for name in names] for names in model._meta.unique_together)
    for constraint in model._meta.constraints:
        if isinstance(constraint, models.UniqueConstraint) and constraint.fields and not constraint.condition:
            yield [columns[name] for name in constraint.fields]

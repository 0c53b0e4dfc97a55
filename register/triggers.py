"""Has the database refuse any change to an append-only table.

This runs after every `migrate`, not in a migration: SQLite drops a table's triggers whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connections, models, transaction
from django.db.backends.utils import CursorWrapper

from register.models import AppendOnly

REFUSAL = "the register is append-only"


def guarded_models() -> list[type[models.Model]]:
    return [model for model in apps.get_models() if issubclass(model, AppendOnly)]


def install(using: str = "default", **signal: Any) -> None:
    connection = connections[using]
    tables = connection.introspection.table_names()
    guard = _guard_sqlite if connection.vendor == "sqlite" else _guard_postgresql
    with transaction.atomic(using), connection.cursor() as cursor:
        for model in guarded_models():
            if model._meta.db_table in tables:
                guard(cursor, model)


def _guard_postgresql(cursor: CursorWrapper, model: type[models.Model]) -> None:
    table = model._meta.db_table
    cursor.execute(
        "SELECT 1 FROM pg_trigger WHERE tgrelid = %s::regclass AND tgname = 'append_only' AND tgenabled = 'A'", [table]
    )
    if cursor.fetchone():
        return  # replacing it would lock the table against the stations
    cursor.execute(
        "CREATE OR REPLACE FUNCTION tsr_refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$"
    )
    cursor.execute(f"DROP TRIGGER IF EXISTS append_only ON {table}")
    cursor.execute(
        f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION tsr_refuse_change()"
    )
    cursor.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only")  # also in replica mode


def _guard_sqlite(cursor: CursorWrapper, model: type[models.Model]) -> None:
    table = model._meta.db_table
    # REPLACE deletes the row in its way without firing the delete trigger, so such an insert is refused too.
    clashes = " OR ".join(
        f"EXISTS (SELECT 1 FROM {table} WHERE " + " AND ".join(f'"{it}" = NEW."{it}"' for it in key) + ")"
        for key in _unique_keys(model)
    )
    for event, when in (("UPDATE", ""), ("DELETE", ""), ("INSERT", f"WHEN {clashes}")):
        name = f"{table}_no_{event.lower()}"
        cursor.execute(f"DROP TRIGGER IF EXISTS {name}")
        cursor.execute(
            f"CREATE TRIGGER {name} BEFORE {event} ON {table} {when} BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        )


def _unique_keys(model: type[models.Model]) -> Iterator[list[str]]:
    columns = {field.name: str(field.column) for field in model._meta.fields}
    yield from ([columns[field.name]] for field in model._meta.fields if field.unique)
    for constraint in model._meta.constraints:
        if isinstance(constraint, models.UniqueConstraint) and constraint.fields and not constraint.condition:
            yield [columns[name] for name in constraint.fields]

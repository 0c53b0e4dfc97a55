"""The database as lines of JSON, one row a line.

Models come from the migrations that the database has had, not from today's code, so a later release can back up or
restore an earlier one's tables.
"""

import json
from base64 import b64encode
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from tsr.backup import BackupError

Migration = tuple[str, str]
Table = type[models.Model]

BATCH = 1000
# `migrate` makes the first three afresh. A session is as good as a password, so it stays out of an archive.
LEFT_OUT = {"django_migrations", "django_content_type", "auth_permission", "django_session"}
LEFT_OUT.add("register_clockreading")  # it says nothing of another server's clock
OUTBOX = "register_job"


def applied() -> list[Migration]:
    return sorted(MigrationLoader(connection).applied_migrations)


def tables_at(migrations: Collection[Migration]) -> dict[str, Table]:
    loader = MigrationLoader(None, replace_migrations=False)
    if unknown := sorted(set(migrations).difference(loader.graph.nodes)):
        raise BackupError(f"It is from a later release: this one has no migration {'.'.join(unknown[0])}.")
    every = loader.project_state(list(migrations)).apps.get_models(include_auto_created=True)
    stored = (it for it in every if it._meta.managed and not it._meta.proxy and it._meta.db_table not in LEFT_OUT)
    return {model._meta.db_table: model for model in stored}


def columns(table: Table) -> list[str]:
    return [field.attname for field in table._meta.fields]


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read sees the database at one moment, and no writer waits."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take SQLite's one write lock
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def dump(table: Table) -> Iterator[bytes]:
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    rows = table._base_manager.order_by("pk").values_list(*columns(table)).iterator(BATCH)
    while batch := list(islice(rows, BATCH)):
        yield "".join(f"{encode(row)}\n" for row in batch).encode()


def _as_text(value: Any) -> str:
    # Not Django's encoder, which drops a time's microseconds.
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def occupied() -> list[str]:
    """Tables that hold something. A server that has merely been started leaves its periodic jobs."""
    found = []
    with connection.cursor() as cursor:
        for name in connection.introspection.table_names(cursor):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(name)} LIMIT 1")
            if cursor.fetchall() and name not in (*LEFT_OUT, OUTBOX):
                found.append(name)
    return found


def migrate_empty_database_to(migrations: Collection[Migration]) -> None:
    if ahead := set(applied()).difference(migrations):
        MigrationExecutor(connection).migrate([(app, None) for app in sorted({app for app, _ in ahead})])
    executor = MigrationExecutor(connection)
    to_latest = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate([], [step for step in to_latest if (step[0].app_label, step[0].name) in migrations])


def load(table: Table, names: list[str], lines: Iterable[bytes]) -> None:
    """Plain inserts: the ORM would stamp rows with today's time. Foreign keys are checked at the commit."""
    by_name = {field.attname: field for field in table._meta.fields}
    fields, quote = [by_name[name] for name in names], connection.ops.quote_name
    insert = (
        f"INSERT INTO {quote(table._meta.db_table)} ({', '.join(quote(str(it.column)) for it in fields)}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    with connection.cursor() as cursor:
        if table._meta.db_table == OUTBOX:
            cursor.execute(f"DELETE FROM {OUTBOX}")
        database = cursor.db
        rows = (
            [it.get_db_prep_save(it.to_python(value), database) for it, value in zip(fields, row, strict=True)]
            for row in map(json.loads, lines)
        )
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(insert, batch)
        for statement in connection.ops.sequence_reset_sql(no_style(), [table]):
            cursor.execute(statement)

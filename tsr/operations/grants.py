"""Gives the runtime role what the service needs and no more. It runs after every `migrate`, to follow the models."""

from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connections, transaction
from django.db.backends.utils import CursorWrapper

from register.triggers import guarded_models


def grant(using: str = "default", **signal: Any) -> None:
    connection = connections[using]
    if not settings.RUNTIME_ROLE or connection.vendor != "postgresql":
        return
    quote = connection.ops.quote_name
    role = quote(settings.RUNTIME_ROLE)
    limited = {model._meta.db_table: "SELECT, INSERT" for model in guarded_models()} | {"django_migrations": "SELECT"}
    with transaction.atomic(using), connection.cursor() as cursor:
        _check(cursor, settings.RUNTIME_ROLE)
        for table in connection.introspection.table_names(cursor):
            cursor.execute(f"REVOKE ALL ON {quote(table)} FROM {role}")
            cursor.execute(f"GRANT {limited.get(table, 'SELECT, INSERT, UPDATE, DELETE')} ON {quote(table)} TO {role}")


def _check(cursor: CursorWrapper, role: str) -> None:
    cursor.execute(
        "SELECT rolcreaterole OR pg_has_role(oid, current_user, 'MEMBER') FROM pg_roles WHERE rolname = %s", [role]
    )
    row = cursor.fetchone()
    if row is None:
        raise CommandError(f"TSR_RUNTIME_ROLE names {role}, but PostgreSQL has no such role.")
    if row[0]:
        raise CommandError(
            f"The runtime role {role} has, or could take, the rights of the role that is migrating. "
            "Migrate as the database's owner, and name an ordinary role in TSR_RUNTIME_ROLE."
        )

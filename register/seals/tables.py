"""Which rows are sealed, and how a row is digested. Stored seals depend on the digest, so it must never change."""

import hashlib
from collections.abc import Collection, Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import connection, models
from django.db.models import Q, QuerySet
from django.db.models.functions import Cast

from register.journal import chain


class SealedTable:
    """`name` and `columns` are in stored seals. To seal a column that is added later, add a table of another name.

    No column may hold a secret Private Number, or a hash of one such as a request's fingerprint: somebody who knew
    the rest of the row could find it by trying all ninety.
    """

    def __init__(self, name: str, model: type[models.Model], columns: str, only: Q | None = None) -> None:
        self.name, self.model, self.columns, self.only = name, model, columns.split(), only or Q()

    def rows(self) -> QuerySet[Any]:
        return self.model._base_manager.filter(self.only)

    def subject(self, key: object) -> str:
        """What a row is called in its seal."""
        return f"{self.name} {_portable(key)}"

    def digests(self, keys: Collection[Any]) -> dict[str, str]:
        """By subject, for those of these rows that exist."""
        found = stored_values(self.rows().filter(pk__in=keys), [self.model._meta.pk.name, *self.columns])
        return {self.subject(key): digest(values) for key, *values in found}

    def excuses(self, key: str, sealed: str) -> bool:
        """Whether the service itself has changed what this seal covered."""
        return False

    def faults(self) -> Iterator[str]:
        """What is wrong with columns that may change, and so have no seal."""
        yield from ()


TABLES: dict[str, SealedTable] = {}


def digest(values: object) -> str:
    return hashlib.sha256(chain.canonical({"values": values}).encode()).hexdigest()


def stored_values(rows: QuerySet[Any], columns: list[str]) -> list[list[Any]]:
    """As the database holds them, in a form that is the same on both engines."""
    return [_portable(row) for row in rows.values_list(*(_selected(rows.model, name) for name in columns))]


def _selected(model: type[models.Model], name: str) -> str | Cast:
    field = model._meta.get_field(name)
    field = getattr(field, "target_field", field)
    # SQLite compares these as text, so another way of writing the same value would hide a row from a search.
    as_text = connection.vendor == "sqlite" and isinstance(field, models.DateField | models.UUIDField)
    return Cast(name, models.TextField()) if as_text else name


def _portable(value: Any) -> Any:
    match value:
        case dict():
            return {name: _portable(it) for name, it in value.items()}
        case list() | tuple():
            return [_portable(it) for it in value]
        case datetime():
            return str(value.astimezone(UTC).replace(tzinfo=None))
        case date() | bytes():
            return str(value)
        case UUID():
            return value.hex
        case float() if value.is_integer():  # PostgreSQL's JSON gives 1e22 back as an integer
            return int(Decimal(repr(value)))
    return value

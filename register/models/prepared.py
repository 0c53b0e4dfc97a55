"""Reads that are made so often that building them in the ORM cost more than running them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

import psycopg
from django.db import connection, models
from django.db.backends.utils import CursorWrapper

Model = TypeVar("Model", bound=models.Model)
Converter = Callable[[Any, Any, Any], Any]


def prepared_cursor() -> CursorWrapper:
    """On PostgreSQL its statements are planned once for each connection. Django's own cursor has them planned anew."""
    cursor = connection.cursor()
    if cursor.db.vendor == "postgresql":
        cursor.cursor = psycopg.Cursor(cursor.db.connection)
    return cursor


def rows(sql: str, values: Sequence[Any]) -> list[tuple[Any, ...]]:
    with prepared_cursor() as cursor:
        cursor.execute(sql, values)
        return list(cursor.fetchall())


@cache
def columns(model: type[models.Model]) -> str:
    """All of a model's columns, in the order that `instances` needs."""
    return ", ".join(f'{model._meta.db_table}."{field.column}"' for field in model._meta.fields)


def where(model: type[Model], condition: str, values: Sequence[Any]) -> list[Model]:
    return instances(model, rows(f"SELECT {columns(model)} FROM {model._meta.db_table} WHERE {condition}", values))


def instances(model: type[Model], found: Iterable[Sequence[Any]]) -> list[Model]:
    names, converters = _reading(model, connection.vendor)
    made, alias = [], connection.alias
    for row in map(list, found):
        for place, column, convert in converters:
            row[place] = convert(row[place], column, connection)
        made.append(model.from_db(alias, names, row))
    return made


@cache
def _reading(model: type[models.Model], vendor: str) -> tuple[list[str], list[tuple[int, Any, Converter]]]:
    """The fields' names, and what the ORM would do to each column's value, such as reading SQLite's text as a time."""
    found: list[Any] = [field.get_col(model._meta.db_table) for field in model._meta.fields]
    converters = [
        (place, column, convert)
        for place, column in enumerate(found)
        for convert in (*connection.ops.get_db_converters(column), *column.get_db_converters(connection))
    ]
    return [field.attname for field in model._meta.fields], converters

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Model, QuerySet

M = TypeVar("M", bound=Model)
SIZE = 1000


def batches(rows: QuerySet[M], time: str) -> Iterator[list[M]]:
    """Rows in order of a time column. No cursor stays open, so the caller may write between batches."""
    rest = rows = rows.order_by(time, "pk")
    while batch := list(rest[:SIZE]):
        yield batch
        if len(batch) < SIZE:
            return
        last = getattr(batch[-1], time)
        rest = rows.filter(**{f"{time}__gte": last}).exclude(**{time: last, "pk__lte": batch[-1].pk})


def one_by_one(rows: QuerySet[M], time: str) -> Iterator[M]:
    return (row for batch in batches(rows, time) for row in batch)

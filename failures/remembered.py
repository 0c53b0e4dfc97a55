"""Keeps what was read from append-only tables until a row is added, so that a large division's pages stay quick."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from django.db.models import QuerySet

from register.models import AppendOnly

T = TypeVar("T")
MOST = 32
_KEPT: dict[Hashable, tuple[object, Any]] = {}


def until_added_to(tables: tuple[type[AppendOnly], ...], key: Hashable, read: Callable[[], T]) -> T:
    """The answer is shared between requests, so it must not be changed, or hold translated words."""
    # The count shows a row that was committed after one with a higher id.
    rows: list[QuerySet[Any]] = [table._base_manager.order_by("-pk") for table in tables]
    version = [(it.count(), it.values_list("request_id").first()) for it in rows]
    kept = _KEPT.get(key)
    if kept is None or kept[0] != version:
        if len(_KEPT) >= MOST:
            _KEPT.clear()
        kept = _KEPT[key] = version, read()
    answer: T = kept[1]
    return answer

"""The state as plain data, for storing. Defaults are left out, so a field added later needs no migration."""

from collections.abc import Callable
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from interlock.state import State

_NO_DEFAULT = object()


def dump(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    defaults = getattr(value, "_field_defaults", None)
    if defaults is None:
        return [dump(item) for item in value]
    named = zip(value._fields, value, strict=True)  # type: ignore[attr-defined]
    return {name: dump(item) for name, item in named if item != defaults.get(name, _NO_DEFAULT)}


def load(data: dict[str, Any]) -> State:
    state: State = _reader(State)(data)
    return state


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    if isinstance(kind, UnionType):  # None is always a default, so it is never stored
        return _reader(get_args(kind)[0])
    if get_origin(kind) is tuple:
        item = _reader(get_args(kind)[0])
        return lambda data: tuple(map(item, data))
    if hasattr(kind, "_fields"):
        readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}
        return lambda data: kind(**{name: readers[name](item) for name, item in data.items()})
    return lambda data: data

"""A time in an address."""

import re
from contextlib import suppress
from datetime import datetime

from register import clock, parsers

_LOST_PLUS = re.compile(r"(T[0-9:.]+) ([0-9]{2}:?[0-9]{2})$")


def query_time(written: str, near: datetime, *, ahead: bool = False, day_ends: bool = False) -> datetime:
    """As `parsers.moment`, or a date alone. An unescaped `+` arrives as a space, and is put back."""
    with suppress(ValueError):
        return clock.span(parsers.day(written))[day_ends]
    return parsers.moment(_LOST_PLUS.sub(r"\1+\2", parsers.plain(written)), near, ahead=ahead)

"""The fields of an instrument's particulars and of a check, each with its one validator."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any

from django.utils.translation import gettext

from failures.maintenance.schedule import ITEMS, READINGS
from interlock.fields import Field
from interlock.words import _
from register import clock, parsers

PARTICULARS = {
    "make": Field("text", _("Make"), longest=100),
    "serial_number": Field("text", _("Serial number"), longest=40),
    "installed_on": Field("date", _("Installed on")),
    "overhauled_on": Field("date", _("Last overhauled on")),
}
FIELDS = {
    **PARTICULARS,
    "done_on": Field("date", _("Done on")),
    "remarks": Field("text", _("Remarks"), longest=1000),
    **{name: Field("decimal", reading.label) for name, reading in READINGS.items()},
    **{f"defect_{item}": Field("flag", label) for item, label in ITEMS.items()},
}


def reader(name: str) -> Callable[[Any], Any]:
    field = FIELDS[name]
    return _OWN_KINDS.get(field.kind) or (lambda value: parsers.READERS[field.kind](value, field))


def _past_day(value: object) -> date:
    day = parsers.any_day(value)
    if not date(1900, 1, 1) <= day <= clock.today():
        raise ValueError(gettext("must be today or earlier, and not before 1900"))
    return day


def _reading(value: object) -> float:
    number = parsers.plain(value)
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]{1,3})?|\.[0-9]{1,3}", number):
        raise ValueError(gettext("must be a number such as 12.5"))
    return float(number)


_OWN_KINDS: dict[str, Callable[[Any], Any]] = {"date": _past_day, "decimal": _reading}

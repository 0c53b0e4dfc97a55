"""Stations, types of form and serials as people type them. A reader raises ValueError, saying what is wanted."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from django.utils.translation import gettext as _

from register import parsers

_SERIAL = re.compile(r"(?:(?P<type>.*?)[\s,#./:-]+)??(?:(?:no|serial|sl)\b[\s.:]*|no|#)*(?P<number>[0-9]{1,15})", re.I)


class Serial(NamedTuple):
    number: int
    type: str = ""

    def __str__(self) -> str:
        return f"{self.type} No. {self.number}" if self.type else str(self.number)


def serial(value: str, types: Mapping[str, object]) -> Serial:
    """A number alone, or as it is printed with its form: 17, No. 17, T/C 1425 No. 17 or tc1425/17."""
    written = parsers.plain(value)
    with suppress(ValueError):
        if len(written) < 100 and (found := _SERIAL.fullmatch(written)):
            return Serial(int(found["number"]), one_of(found["type"], types) if found["type"] else "")
    raise ValueError(_("must be a number such as 17, or a form and its number such as T/C 1425 No. 17"))


def station(value: str, names: Mapping[str, str]) -> str:
    """A code, a name or a part of one, among the reader's stations."""
    wanted = parsers.plain(value).upper()
    if wanted in names:
        return wanted
    plain = {code: parsers.plain(name).upper() for code, name in names.items()}
    found = [code for code, name in plain.items() if wanted in (name, f"{name} ({code})")]
    found = found or [code for code, name in plain.items() if wanted in name]
    if len(found) > 1:
        raise ValueError(_("fits several stations: %(codes)s") % {"codes": ", ".join(sorted(found)[:8])})
    if not found:
        raise ValueError(_("is not the code or name of one of your stations"))
    return found[0]


def one_of(value: str, choices: Mapping[str, object]) -> str:
    """Whatever the case, spaces and strokes: tc1425 is T/C 1425."""
    for name in choices:
        if _bare(name) == _bare(value):
            return name
    raise ValueError(_("must be one of: %(choices)s") % {"choices": ", ".join(choices)})


def _bare(value: str) -> str:
    return re.sub(r"[\W_]", "", parsers.plain(value).lower())

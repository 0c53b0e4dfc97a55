"""Reads a value as people type it, by the kind of its field. A reader raises ValueError, saying what is wanted."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from django.utils.translation import gettext as _

from interlock.fields import Field
from register.clock import IST

_TRAIN = re.compile(r"[A-Z0-9][A-Z0-9 /.+_()&'-]{0,19}")
_APOSTROPHES = str.maketrans("\u2018\u2019", "''")
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]) ?[:.-]? ?([0-5][0-9])(?: ?hrs?\.?)?", re.IGNORECASE)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False}
STATION_CODE = re.compile(r"[A-Z0-9]{1,8}")


def plain(value: object) -> str:
    """A code or number: any script's digits as 0-9, wide letters as plain ones, single spaces."""
    if not isinstance(value, str):
        raise ValueError(_("must be a string"))
    if not value.isascii():
        visible = (it for it in unicodedata.normalize("NFKC", value) if unicodedata.category(it) != "Cf")
        value = "".join(str(unicodedata.decimal(it, it)) for it in visible)
    return " ".join(value.split())


def text(value: object, longest: int) -> str:
    if not isinstance(value, str):
        raise ValueError(_("must be a string"))
    value = value.replace("\r\n", "\n").replace("\r", "\n").strip()
    if len(value) > longest:
        raise ValueError(_("may have at most %(count)s characters") % {"count": longest})
    if _UNPRINTABLE.search(value):
        raise ValueError(_("holds a control character; type it again"))
    return value


def train(value: object) -> str:
    name = plain(value).upper().translate(_APOSTROPHES)
    if name.replace(" ", "").isdigit():
        name = name.replace(" ", "")
    if not _TRAIN.fullmatch(name):
        raise ValueError(_("must be a train's number or name: up to 20 digits and English letters"))
    return name


def pn(value: object) -> str:
    number = plain(value).replace(" ", "")
    if not re.fullmatch("[0-9]{2}", number):
        raise ValueError(_("must be two digits"))
    return number


def digits(value: object) -> str:
    number = plain(str(value) if type(value) is int else value).replace(" ", "")
    if not re.fullmatch("[0-9]{1,12}", number):
        raise ValueError(_("must be a whole number of up to 12 digits"))
    return number


def station(value: object) -> str:
    code = plain(value).upper()
    if not STATION_CODE.fullmatch(code):
        raise ValueError(_("must be a station code: up to 8 English letters and digits"))
    return code


def choice(value: object, choices: Any) -> str:
    name = plain(value).lower().replace(" ", "_")
    if name not in choices:
        raise ValueError(_("must be one of: %(choices)s") % {"choices": ", ".join(choices)})
    return name


def flag(value: object) -> bool:
    answer = value if isinstance(value, bool) else _FLAGS.get(str(value).strip().lower())
    if answer is None:
        raise ValueError(_("must be true or false"))
    return answer


def day(value: object) -> date:
    with suppress(ValueError):
        if 2000 <= (found := date.fromisoformat(plain(value))).year < 3000:
            return found
    raise ValueError(_("must be a date such as 2026-01-31"))


def instant(value: object) -> datetime:
    try:
        moment = datetime.fromisoformat(plain(value))
        if moment.tzinfo and 2000 <= moment.year < 3000:
            return moment.astimezone(IST)
    except ValueError:
        pass
    raise ValueError(_("must be a date and time with its offset, such as 2026-01-31T10:15:00+05:30"))


def moment(value: object, near: datetime, *, ahead: bool = False) -> datetime:
    """An instant, or a clock time such as 1015: the last such time up to `near`, or with `ahead` the next."""
    clock = _CLOCK.fullmatch(plain(value))
    if not clock:
        try:
            return instant(value)
        except ValueError:
            raise ValueError(_("must be a time such as 10:15, or a date and time with its offset")) from None
    # A clock a few minutes out must not move the time by a day.
    earliest = near.astimezone(IST) - timedelta(minutes=5 if ahead else 24 * 60 - 5)
    found = earliest.replace(hour=int(clock[1]), minute=int(clock[2]), second=0, microsecond=0)
    return found if found >= earliest else found + timedelta(days=1)


def _train_names(value: object) -> object:
    """Between commas a name may have a space, as LE 40123 has. Two numbers with a space between are two trains."""
    if not (isinstance(value, str) and re.search("[,;]", value)):
        return value
    parts = re.split("[,;]", value)
    return [name for part in parts for name in ([part] if re.search(r"[^\d\s]", part) else part.split())]


def _items(value: object, longest: int, read: Callable[[object], str]) -> list[str]:
    items = re.findall(r"[^,;\s]+", value) if isinstance(value, str) else value
    if not isinstance(items, list) or len(items) > longest:
        raise ValueError(_("must be a list of at most %(count)s") % {"count": longest})
    return [read(item) for item in items]


def _distinct(items: list[str]) -> list[str]:
    return list(dict.fromkeys(items))


READERS: dict[str, Callable[[object, Field], Any]] = {
    "train": lambda value, field: train(value),
    "pn": lambda value, field: pn(value),
    "digits": lambda value, field: digits(value),
    "text": lambda value, field: text(value, field.longest),
    "choice": lambda value, field: choice(value, field.choices),
    "flag": lambda value, field: flag(value),
    "entry": lambda value, field: int(digits(value)),
    "count": lambda value, field: int(digits(value)),
    "station": lambda value, field: station(value),
    "trains": lambda value, field: _distinct(_items(_train_names(value), field.longest, train)),
    "pns": lambda value, field: _items(value, field.longest, pn),
    "choices": lambda value, field: _distinct(_items(value, field.longest, lambda it: choice(it, field.choices))),
}

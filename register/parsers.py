"""Reads a value as people type it, by the kind of its field. A reader raises ValueError, saying what is wanted.

Every page, API route and command reads its dates and times here. docs/dates.md lists what is accepted.
"""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from django.utils.translation import gettext as _

from interlock.fields import Field
from register import clock
from register.clock import IST

_TRAIN = re.compile(r"[A-Z0-9][A-Z0-9 /.+_()&'#:*-]{0,19}")
# One train has one name, whichever quotation mark, dash or bracket a keyboard gave.
_TRAIN_MARKS = str.maketrans('‘’`′"“”‐‑–—−[]{}', "'''''''-----()()")
# With no commas, spaces part the trains; but DN, LE, SPL and (E) are no trains by themselves.
_SPACED_TRAIN = re.compile(
    r"(?:(?:UP|DN|DOWN|LE|L/E|EMPTY) )*\S+(?: (?:SPL|SPECIAL|EXP|PASS|(?:UP|DN)$|[('‘]\S+)(?!\S))*", re.I
)
_CLOCK = re.compile(
    r"(?P<hour>[01]?[0-9]|2[0-4])(?: ?[:.-]? ?(?P<minute>[0-5][0-9]))?"
    r"(?: ?(?:(?P<half>[ap])\.? ?m|hrs?|hours|बजे)\.?)?"
)
_ISO_DATE = re.compile("[0-9]{4}(-|W|(0[1-9]|1[0-2])[0-9]{2})")
_DAYS_BACK = {"today": 0, "आज": 0, "yesterday": 1, "कल": 1}
_MONTH_NAMES = (
    "jan january जनवरी",
    "feb february फरवरी फ़रवरी",
    "mar march मार्च",
    "apr april अप्रैल",
    "may मई",
    "jun june जून",
    "jul july जुलाई",
    "aug august अगस्त",
    "sep sept september सितंबर सितम्बर",
    "oct october अक्टूबर अक्तूबर",
    "nov november नवंबर नवम्बर",
    "dec december दिसंबर दिसम्बर",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_DAY, _YEAR = "(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", "(?P<year>[0-9]{4}|[0-9]{2})"
_MONTH, _NAMED_MONTH = "(?P<month>[0-9]{1,2})", f"(?P<month>{'|'.join(_MONTHS)})"
# Each is matched with its separators turned into spaces. A month comes before the day only by name, or after the year.
_DATES = [
    re.compile(layout)
    for layout in (
        f"{_DAY} {_MONTH} {_YEAR}",
        f"{_DAY} ?{_NAMED_MONTH} ?{_YEAR}",
        f"{_NAMED_MONTH} {_DAY} (?P<year>[0-9]{{4}})",
        f"(?P<year>[0-9]{{4}}) {_MONTH} {_DAY}",
        "(?P<day>[0-9]{2})(?P<month>[0-9]{2})(?P<year>(?:19|20)[0-9]{2})",
    )
]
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
    name = plain(value).upper().translate(_TRAIN_MARKS)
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
    """A date that the register could hold."""
    found = any_day(value)
    if not 2000 <= found.year < 3000:
        raise ValueError(_("must be a date in the years 2000 to 2999"))
    return found


def any_day(value: object) -> date:
    """A date in any year. The day comes before the month, as it does in India."""
    written = plain(value)
    with suppress(ValueError):
        return date.fromisoformat(written)
    words = " ".join(_date_words(written))
    if words in _DAYS_BACK:
        return clock.today() - timedelta(days=_DAYS_BACK[words])
    for parts in filter(None, (layout.fullmatch(words) for layout in _DATES)):
        with suppress(ValueError):
            return date(_year(parts["year"]), _MONTHS.get(parts["month"]) or int(parts["month"]), int(parts["day"]))
    raise ValueError(_("must be a date such as 31-01-2026 (day first) or 2026-01-31"))


def month(value: object) -> date:
    """The first day of a month, in any year."""
    words = _date_words(plain(value))
    if len(words) == 2:
        year_first = len(words[0]) == 4 and words[0].isdigit()
        with suppress(ValueError):
            return any_day(" ".join([*words, "1"] if year_first else ["1", *words]))
    raise ValueError(_("must be a month such as 01-2026, Jan 2026 or 2026-01"))


def _date_words(written: str) -> list[str]:
    return re.findall(r"[^-/., ]+", written.lower())


def _year(written: str) -> int:
    """Two digits stand for 1969 to 2068, as they do in POSIX."""
    year = int(written)
    return year if len(written) == 4 else year + (1900 if year >= 69 else 2000)


def instant(value: object) -> datetime:
    """As a program sends it. Without its offset it might be in UTC or in Indian time, so it is refused."""
    with suppress(ValueError):
        found = datetime.fromisoformat(plain(value))
        if found.tzinfo and 2000 <= found.year < 3000:
            return found.astimezone(IST)
    raise ValueError(_("must be a date and time with its offset, such as 2026-01-31T10:15:00+05:30"))


def time_on(on: date, value: object) -> datetime:
    """A clock time on that day, which 2400 ends. Of an instant, only the hour and minute are taken."""
    midnight = clock.span(on)[0]
    if (since_midnight := _clock_time(plain(value))) is not None:
        return midnight + since_midnight
    with suppress(ValueError):
        found = instant(value)
        return midnight.replace(hour=found.hour, minute=found.minute)
    raise ValueError(_("must be a time such as 10:15"))


def moment(value: object, near: datetime, *, ahead: bool = False) -> datetime:
    """An instant, a date and a time, or a time alone: the last such time up to `near`, or with `ahead` the next."""
    written = plain(value)
    if (since_midnight := _clock_time(written)) is not None:
        # A clock a few minutes out must not move the time by a day.
        earliest = near.astimezone(IST) - timedelta(minutes=5 if ahead else 24 * 60 - 5)
        found = clock.span(earliest.date())[0] + since_midnight
        return found if found >= earliest else found + timedelta(days=1)
    if _ISO_DATE.match(written):
        return instant(written)
    words = written.split(" ")
    for in_the_date in (1, 2, 3):
        with suppress(ValueError):
            return time_on(day(" ".join(words[:in_the_date])), " ".join(words[in_the_date:]))
    raise ValueError(_("must be a time such as 10:15, or a date and time such as 31-01-2026 10:15"))


def _clock_time(written: str) -> timedelta | None:
    """The time since midnight. An hour alone needs am or pm, since 10 may be the start of 1015."""
    parts = _CLOCK.fullmatch(written.lower())
    if not parts or not (parts["minute"] or parts["half"]):
        return None
    hour, minute, half = int(parts["hour"]), int(parts["minute"] or 0), parts["half"]
    if half and 1 <= hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    contradicted = half and (hour == 24 or (hour >= 12) != (half == "p"))
    return None if contradicted or (hour == 24 and minute) else timedelta(hours=hour, minutes=minute)


def _train_names(value: object) -> object:
    """Between commas a name may have a space, as LE 40123 has. Two numbers with a space between are two trains."""
    if not isinstance(value, str):
        return value
    parts = [plain(part) for part in re.split("[,;，；\n]", value.strip())]
    if len(parts) == 1:
        return _SPACED_TRAIN.findall(parts[0])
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

"""The columns of each file, and how their cells are read. A reader raises ValueError, saying what is wanted."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from interlock import INSTRUMENTS, RULE_BOOKS
from register import parsers
from register.importing.grid import Spoilt
from register.models import Role

LONGEST_KM = 200
LONGEST_RUN = 600
MOST_STATIONS = 200
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*)""")  # two ways to make Excel keep leading zeros
_EXCEL_ERROR = re.compile(r"#(N/A|NAME\?|REF!|VALUE!|DIV/0!|NUM!|NULL!|#+)")


class Column(NamedTuple):
    reader: Callable[[str], Any]
    in_every_file: bool = True
    blank: Any = ...  # what an empty cell means; by default it is an error

    def read(self, cell: str) -> Any:
        if isinstance(cell, Spoilt):
            raise ValueError(cell)
        text = " ".join(cell.strip("\u200b\u200e\u200f").split())
        if wrapped := _KEPT_AS_TEXT.fullmatch(text):
            text = wrapped[1] or wrapped[2] or ""
        if _EXCEL_ERROR.fullmatch(text):
            raise ValueError(_("is a spreadsheet error, not a value"))
        if text:
            return self.reader(text)
        if self.blank is ...:
            raise ValueError(_("is missing"))
        return self.blank


def _name(text: str, longest: int = 100) -> str:
    if "??" in text or "\ufffd" in text:
        raise ValueError(_("has lost its letters; save the file as “CSV UTF-8” or as .xlsx"))
    return parsers.text(unicodedata.normalize("NFC", text), longest)


def _division(text: str) -> str:
    """A stray full stop must not make a second division."""
    name = _name(parsers.plain(text).strip(" .,;:"), 20)
    if not name:
        raise ValueError(_("is missing"))
    return name


def _in_full(text: str) -> str:
    if re.fullmatch(r"[0-9][.,]?[0-9]*[eE]\+[0-9]+", text):
        raise ValueError(_("has lost digits in the spreadsheet; format the column as Text and type it again"))
    return re.sub(r"^([0-9]+)\.0+$", r"\1", parsers.plain(text))


def _staff_id(text: str) -> str:
    staff_id = _in_full(text)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._/@-]{0,39}", staff_id):
        raise ValueError(_("must be up to 40 English letters, digits and . _ / @ -, with no spaces"))
    return staff_id


def _phone(text: str) -> str:
    number = re.sub(r"[ ()-]", "", _in_full(text))
    if not re.fullmatch(r"\+?[0-9]{3,15}", number):
        raise ValueError(_("must be one telephone number"))
    return number


def _email(text: str) -> str:
    try:
        validate_email(parsers.text(text, 254))
    except ValidationError:
        raise ValueError(_("must be one e-mail address")) from None
    return text


def _stations(text: str) -> list[str]:
    codes = sorted({parsers.station(code) for code in re.findall(r"[^\s,;]+", text)})
    if not 0 < len(codes) <= MOST_STATIONS:
        raise ValueError(_("must be up to %(count)s station codes, with spaces between") % {"count": MOST_STATIONS})
    return codes


def _number(text: str, unit: str) -> float:
    """Zero if it is none. No value here reaches a thousand, so a comma is a decimal point."""
    found = re.fullmatch(
        rf"\+?([0-9]{{0,9}}[.,]?[0-9]{{1,20}}(?:e[+-]0?[0-9])?) ?(?:{unit})?\.?", parsers.plain(text).lower()
    )
    return float(found[1].replace(",", ".")) if found else 0


def _km(text: str) -> float:
    km = round(_number(text, "kms?"), 3)
    if not 0 < km <= LONGEST_KM:
        raise ValueError(_("must be a length in km, above 0 and at most %(most)s") % {"most": LONGEST_KM})
    return km


def _minutes(text: str) -> int:
    minutes = _number(text, "mins?|minutes")
    if not 0 < minutes <= LONGEST_RUN or minutes % 1:
        raise ValueError(_("must be whole minutes, from 1 to %(most)s") % {"most": LONGEST_RUN})
    return int(minutes)


def _one_of(labels: Mapping[str, object]) -> Callable[[str], str]:
    """By its name, or by the label that the pages show."""

    def read(text: str) -> str:
        named = (name for name, label in labels.items() if str(label).lower() == text.lower())
        return next(named, None) or parsers.choice(text.replace("-", " "), labels)

    return read


_DIVISION = Column(_division)
STATION = {"code": Column(parsers.station), "name": Column(_name)}
SECTION = {
    "division": _DIVISION,
    "up_from": Column(parsers.station),
    "up_from_name": Column(_name, blank=""),
    "up_to": Column(parsers.station),
    "up_to_name": Column(_name, blank=""),
    "instrument": Column(_one_of({name: it.label for name, it in INSTRUMENTS.items()})),
    "km": Column(_km),
    "rule_book": Column(_one_of({name: it.label for name, it in RULE_BOOKS.items()}), False, "standard"),
    "passenger_minutes": Column(_minutes, False, None),
    "goods_minutes": Column(_minutes, False, None),
    "route": Column(lambda text: _name(text, 200), False, ""),
}
STAFF = {
    "staff_id": Column(_staff_id),
    "name": Column(_name),
    "role": Column(_one_of(dict(Role.choices))),
    "division": _DIVISION,
    "stations": Column(_stations, blank=[]),
    "email": Column(_email, False, ""),
    "phone": Column(_phone, False, ""),
    "in_service": Column(parsers.flag, False, None),
}

"""The columns of each file, and how their cells are read. A reader raises ValueError, saying what is wanted."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from interlock import RULE_BOOKS
from register import parsers
from register.importing import designations, instruments
from register.importing.choices import Ambiguous
from register.importing.layout import Column as Column
from register.importing.layout import says_nothing
from register.importing.section_list import SectionList
from register.importing.staff_list import StaffList
from register.models.network import Kilometres

LONGEST_KM = 200
LONGEST_RUN = 600
MOST_STATIONS = 200
_IN_SERVICE = {
    **dict.fromkeys(("yes", "y", "true", "on", "1", "active", "working", "serving", "in service", "on roll"), True),
    **dict.fromkeys(("no", "n", "false", "0", "inactive", "retired", "resigned", "expired", "out of service"), False),
}


def _name(text: str, longest: int = 100) -> str:
    if "??" in text or "\ufffd" in text:
        raise ValueError(_("has lost its letters; save the file as “CSV UTF-8” or as .xlsx"))
    return parsers.text(unicodedata.normalize("NFC", text), longest)


def _person(text: str) -> str:
    if says_nothing(text):
        raise ValueError(_("is missing"))
    return _name(text)


def _division(text: str) -> str:
    """A stray full stop must not make a second division."""
    name = _name(parsers.plain(text).strip(" .,;:"), 20)
    if says_nothing(name):
        raise ValueError(_("is missing"))
    return name


def _in_full(text: str) -> str:
    if re.fullmatch(r"[0-9][.,]?[0-9]*[eE]\+[0-9]+", text):
        raise ValueError(_("has lost digits in the spreadsheet; format the column as Text and type it again"))
    return re.sub(r"^([0-9]+)\.0+$", r"\1", parsers.plain(text))


def _staff_id(text: str) -> str:
    staff_id = _in_full(text)
    if says_nothing(staff_id):
        raise ValueError(_("is missing"))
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
    codes = sorted({parsers.station(code) for code in re.findall(r"[^\s,;/&+|]+", text)})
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


def _track(text: str) -> str:
    return re.sub(r"\bLINES?\b|[ .-]", "", parsers.plain(text).upper())


def _section_ids(text: str) -> list[str]:
    listed = re.split(r"(?:[\s,;/&+]|\bAND\b)+", re.sub(" ?[-–—] ?", "-", parsers.plain(text).upper()))
    ids = list(dict.fromkeys(filter(None, listed)))
    if not ids or not all(re.fullmatch(r"[A-Z0-9]{1,8}(-[A-Z0-9]{1,8}){1,2}", it) for it in ids):
        raise ValueError(_("must be the ids of sections, such as AAA-BBB, with spaces between"))
    return ids


def _in_service(text: str) -> bool:
    if text.lower() not in _IN_SERVICE:
        raise Ambiguous(_("must be yes or no"), {"yes": _("In service"), "no": _("Out of service")})
    return _IN_SERVICE[text.lower()]


def _end_code(end: str) -> Column:
    return Column(parsers.station, headings=f"{end} code, {end} station code, up {end} code, up {end} station")


def _end_name(end: str) -> Column:
    return Column(_name, blank="", headings=f"{end} name, {end} station name, up {end} station name")


def _running_time(kind: str) -> Column:
    headings = f"{kind} running time, {kind} running minutes, {kind} running time minutes, {kind} time"
    return Column(_minutes, False, None, headings)


_DIVISION = Column(_division, headings="division code, division name, railway division, rly division, मंडल, मण्डल")
STATION = {"code": Column(parsers.station), "name": Column(_name)}
SECTION = SectionList(
    division=_DIVISION,
    up_from=_end_code("from"),
    up_from_name=_end_name("from"),
    up_to=_end_code("to"),
    up_to_name=_end_name("to"),
    instrument=Column(
        instruments.read,
        headings="block instrument, instrument type, block instrument type, block instrument provided, BI, BI type, "
        "block type, block working, block working type, block system, block equipment, instrument make, "
        "block instrument name, ब्लॉक उपकरण, उपकरण",
    ),
    km=Column(
        _km,
        headings="distance, distance km, length, length km, inter distance, inter distance km, section length, "
        "section length km, block section length, block section length km, inter station distance, "
        "inter station distance km, ISD, दूरी",
    ),
    rule_book=Column(_one_of({name: it.label for name, it in RULE_BOOKS.items()}), False, "standard"),
    passenger_minutes=_running_time("passenger"),
    goods_minutes=_running_time("goods"),
    route=Column(lambda text: _name(text, 200), False, "", "route name, routes"),
    up_km=Column(_one_of(dict(Kilometres.choices)), False, Kilometres.RISING.value, "km in up direction, km direction"),
    track=Column(_track, False, "", "track name, track id"),
    replaces=Column(
        _section_ids,
        False,
        [],
        "replaces section, replacing, in place of, in lieu of, old section, old block section, supersedes",
    ),
)
STAFF = StaffList(
    staff_id=Column(
        _staff_id,
        headings="PF, PF no, P.F. no, PF number, PF account no, PF A/c no, PF id, employee no, employee id, emp id, "
        "emp no, employee code, emp code, HRMS, HRMS id, HRMS no, IPAS no, IPAS id, personnel no, user id, login id, "
        "id, id no, PF no/employee no, कर्मचारी संख्या, पीएफ संख्या",
    ),
    name=Column(
        _person,
        headings="employee name, emp name, full name, person name, incumbent, incumbent name, name S/Shri, "
        "name Shri/Smt, नाम, कर्मचारी का नाम",
    ),
    role=Column(
        designations.read, headings="designation, present designation, post, post held, present post, पद, पदनाम"
    ),
    division=_DIVISION,
    stations=Column(
        _stations,
        blank=[],
        headings="station, station code, station name, working station, present station, posted at, working at, "
        "posting, place of posting, station of posting, place of work, station posted, HQ, HQ station, "
        "station/HQ, headquarters, head quarter, jurisdiction, स्टेशन",
        holds_codes=True,
    ),
    email=Column(_email, False, "", "email id, e-mail id, email address, e-mail address, mail, mail id, ईमेल"),
    phone=Column(
        _phone,
        False,
        "",
        "phone no, mobile, mobile no, mobile phone, CUG, CUG no, CUG mobile, CUG mobile no, contact, contact no, "
        "cell, cell no, telephone, telephone no, ph no, मोबाइल",
    ),
    in_service=Column(_in_service, False, None, "active, service status, working status, employee status, status"),
)

"""The schedule of the CAMTECH handbook on the double line block instrument, paragraphs 24 and 25."""

from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

from failures.steps import S_AND_T, SE
from interlock.words import _

MOST_OHMS = 10
OVERHAUL_YEARS = 7

# The numbered ones are those of the table in paragraph 25.
ITEMS = {
    "1": _("Locks and seals"),
    "2": _("Whether an overhaul is due"),
    "3": _("Indicators deflect fully"),
    "4": _("Polarised relay returns to normal without current"),
    "5": _("Electrical and mechanical locks"),
    "6": _("Contacts clean and not pitted"),
    "7": _("Springs sound and adjusted"),
    "8": _("Terminals and lock nuts tight, split pins open"),
    "9": _("Block and telephone batteries clean and tight"),
    "10": _("Last Stop Signal will not clear without Line Clear"),
    "11": _("Release circuits make and prove every contact"),
    "12": _("Telephone and its cord"),
    "13": _("Line current"),
    "wiring": _("Wiring, lightning and power protection"),
    "earths": _("Block earths and their connections"),
    "earth_test": _("Resistance of the block earth"),
}


class Range(NamedTuple):
    least: float
    most: float
    source: str
    instruments: tuple[str, ...] = ()  # the types that it is stated for; none means all


class Reading(NamedTuple):
    label: str
    item: str
    required: bool = True
    range: Range | None = None  # the handbook gives none for a battery

    def range_for(self, instrument: str) -> Range | None:
        stated = self.range and (instrument in self.range.instruments or not self.range.instruments)
        return self.range if stated else None


READINGS = {
    "battery_volts": Reading(_("Block battery, volts"), "9"),
    "telephone_volts": Reading(_("Telephone battery, volts"), "9", required=False),
    "line_milliamps": Reading(_("Line current, mA"), "13", range=Range(17, 25, "CAMTECH 3, 4", ("double_line",))),
    "earth_ohms": Reading(_("Earth resistance, ohms"), "earth_test", range=Range(0, MOST_OHMS, "CAMTECH 24")),
}


class Round(NamedTuple):
    label: str
    roles: tuple[str, ...]  # whose duty it is; an SE/JE may also record a maintainer's round
    items: tuple[str, ...]
    days: int = 0
    months: int = 0

    @property
    def readings(self) -> dict[str, Reading]:
        return {name: reading for name, reading in READINGS.items() if reading.item in self.items}

    def next_after(self, done_on: date) -> date:
        return months_after(done_on, self.months) + timedelta(days=self.days)


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


_TWELVE = tuple(str(number) for number in range(1, 13))
_FORTNIGHTLY = (*(it for it in _TWELVE if it not in ("2", "9", "11")), "wiring", "earths")

ROUNDS = {
    "maintainer_weekly": Round(_("Maintainer, weekly"), S_AND_T, ("9",), days=7),
    "maintainer_fortnightly": Round(_("Maintainer, fortnightly"), S_AND_T, _FORTNIGHTLY, days=14),
    "maintainer_quarterly": Round(_("Maintainer, quarterly"), S_AND_T, ("13",), months=3),
    "je_monthly": Round(_("JE, monthly"), SE, (*_TWELVE, "earths"), months=1),
    "je_quarterly": Round(_("JE, quarterly"), SE, ("13",), months=3),
    "sse_quarterly": Round(_("SSE, quarterly"), SE, (*_TWELVE, "13", "earths"), months=3),
    "earth_test": Round(_("Earth test, yearly"), SE, ("earth_test",), months=12),
}

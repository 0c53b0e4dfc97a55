"""A list of staff as an office keeps it: vacant posts, stations by name, and two telephone numbers in a cell."""

import re
from collections import defaultdict

from django.utils.translation import gettext as _

from register.importing.choices import LEAVE_OUT, Choices, numbers
from register.importing.grid import Spoilt
from register.importing.layout import Layout, Row, says_nothing, tidy
from register.models import Station

_VACANT = re.compile(r"\W*(vacant( post)?|रिक्त)\W*", re.I)
_EVERYWHERE = re.compile(r"all( stations| stns\.?)?|(whole|entire|full) div(ision|n\.?)", re.I)
_BETWEEN = re.compile(r" ?[,;/&+|] ?| and ", re.I)
_FIRST_OF_SEVERAL = {
    "phone": re.compile(r"(\+?(?:[0-9][ -]?){9,11}[0-9]) ?(?:[,;/&]|or|(?<=[0-9]{10}) (?=[0-9]{10})) ?[+0-9].*"),
    "email": re.compile(r"([^\s,;/]+@[^\s,;/]+)[ ,;/]+\S+@.*"),
}


class StaffList(Layout):
    def arrange(self, rows: list[Row], choices: Choices) -> list[Row]:
        names = dict(Station.objects.values_list("code", "name"))
        codes = defaultdict(list)
        for code, name in names.items():
            codes[name.casefold()].append(code)
        arranged, vacant, shortened = [], [], []
        for row in rows:
            if _VACANT.fullmatch(row.cells["name"]):
                vacant.append(row.number)
                continue
            cells, fault = dict(row.cells), None
            for column, several in _FIRST_OF_SEVERAL.items():
                if first := several.fullmatch(tidy(cells.get(column, ""))):
                    cells[column] = first[1]
                    shortened.append(row.number)
            text = tidy(cells["stations"])
            if says_nothing(text) or _EVERYWHERE.fullmatch(text):
                answer = _all_or_one(row.number, text, names, choices)
                if answer == LEAVE_OUT:
                    continue
                fault = None if answer else ("stations", _("may mean the whole division, or the station of that code"))
                cells["stations"] = "" if answer == "division" else answer or text
            elif not isinstance(cells["stations"], Spoilt):
                cells["stations"] = " ".join(_code(it, names, codes) for it in _BETWEEN.split(text))
            arranged.append(row._replace(cells=cells, fault=fault))
        if vacant:
            choices.note(_("These rows are vacant posts, and were passed over: %(rows)s.") % {"rows": numbers(vacant)})
        if shortened:
            note = _("These rows have more than one telephone number or address, and the first was kept: %(rows)s.")
            choices.note(note % {"rows": numbers(sorted(set(shortened)))})
        return arranged


def _all_or_one(number: int, text: str, names: dict[str, str], choices: Choices) -> str:
    """Nil and All mean the whole division, unless the register has a station of that code."""
    code = text.upper()
    if code not in names:
        return "division"
    if text == code:
        return code
    return choices.meaning(number, "stations", text, {code: names[code], "division": _("Whole division")})


def _code(text: str, names: dict[str, str], codes: dict[str, list[str]]) -> str:
    """The code of the one station of that name. Anything else is left to be read as codes."""
    if text.upper() in names:
        return text
    if (bracketed := re.fullmatch(r"[^()]*\((\w+)\)", text)) and bracketed[1].upper() in names:
        return bracketed[1]
    found = codes.get(text.casefold(), [])
    return found[0] if len(found) == 1 else text

"""Matches a file's headings to columns, whatever their case, stops, order of words and abbreviations."""

import re
from collections import defaultdict
from itertools import zip_longest

from django.utils.translation import gettext as _

from register import parsers
from register.importing.choices import Choices, shown
from register.importing.grid import BadFile
from register.importing.layout import Layout

_SPELLINGS = {
    "station": "stn stns stations sta",
    "number": "no nos num",
    "km": "kms kilometre kilometres kilometer kilometers",
    "division": "div divn dvn",
    "employee": "emp empl employees staff official",
    "designation": "desig desg design desgn dsgn",
    "instrument": "inst instt instr instruments",
    "section": "sec secn sections",
    "distance": "dist",
    "minutes": "min mins",
    "mobile": "mob",
    "code": "codes",
    "name": "names",
    "": "of the in s",
}
_WORD_FOR = {spelling: word for word, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_SERIAL = re.compile(r"(s|sl|sr|si|ser|serial|item)?(no|n|num|number)?|क्र(म|मांक)?(सं|संख्या)?")
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_OTHER_UNIT = re.compile(r"\b(m|mtrs?|met(re|er)s?|miles?|hrs?|hours?|secs?|seconds?)\b", re.I)
_SUBHEADING = re.compile(r"(station|stn)?(code|name|from|to)|kms?|passenger|goods")


def key(heading: str) -> str:
    """`Staff ID`, `staff_id` and `StaffId` are one column."""
    return "".join(_words(heading))


def _words(heading: str) -> list[str]:
    return re.findall("[a-z0-9\u0900-\u0963]+", parsers.plain(heading[:200]).lower())


def _gist(heading: str) -> str:
    """The same for `Name of the Stn.` and `Station Name`."""
    return " ".join(sorted(filter(None, (_WORD_FOR.get(word, word) for word in _words(heading)))))


def _readings(heading: str) -> list[str]:
    """As it stands; without a remark in brackets; and without the Hindi of a heading in both languages."""
    if any(_OTHER_UNIT.search(remark) for remark in _BRACKETS.findall(heading[:200])):
        return []
    bare = _BRACKETS.sub(" ", heading[:200])
    return [heading, bare, *(re.sub("[\u0900-\u097f]", "", it) for it in (heading, bare))]


def is_serial(heading: str) -> bool:
    return bool(heading.strip()) and any(_SERIAL.fullmatch(key(it)) for it in _readings(heading)[::2] if it.strip())


def are_subheadings(cells: list[str]) -> bool:
    keys = [key(cell) for cell in cells if cell.strip()]
    return len(keys) > 1 and all(map(_SUBHEADING.fullmatch, keys))


def joined(upper: list[str], lower: list[str]) -> list[str]:
    """One heading may stand over several, as From does over Code and Name."""
    headings, over = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        over = top if top.strip() or not bottom.strip() else over
        headings.append(f"{over} {bottom}".strip())
    return headings


class Headings:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        aliases = {name: column.headings for name, column in layout.items()} | dict(layout.others)
        spelt = [(it, name) for name, headings in aliases.items() for it in headings.split(",") if it.strip()]
        spelt += [(name, name) for name in layout]
        self.by_key = {key(heading): name for heading, name in spelt}
        self.by_gist = {_gist(heading): name for heading, name in spelt}

    def candidates(self, cells: list[str]) -> dict[str, list[int]]:
        """For each column, the places whose headings name it."""
        found = defaultdict(list)
        for place, cell in enumerate(cells):
            names = (self.by_key.get(key(it)) or self.by_gist.get(_gist(it)) for it in _readings(cell))
            if name := next(filter(None, names), None):
                found[name].append(place)
        return found

    def places(self, cells: list[str], choices: Choices) -> dict[str, int]:
        """Where each column is. The administrator is asked for one that no heading names, or that several do."""
        found = self.candidates(cells)
        named = {place for places in found.values() for place in places}
        spare = [at for at, cell in enumerate(cells) if cell.strip() and at not in named and not is_serial(cell)]
        chosen = {name: self._one(name, cells, places, choices) for name, places in found.items()}
        for name in self.layout.lacking(found):
            if spare and name != "division":
                chosen[name] = _choose(name, cells, spare, choices)
        places = {name: place for name, place in chosen.items() if place is not None}
        if undecided := [name for name in found if name not in places]:
            raise BadFile(_("More than one column may be %(name)s. Choose one.") % {"name": ", ".join(undecided)})
        for place in spare:
            if place not in places.values():
                choices.note(_("The column “%(name)s” is not known, and was passed over.") % _name(cells[place]))
        return places

    def _one(self, name: str, cells: list[str], places: list[int], choices: Choices) -> int | None:
        if len(places) == 1:
            return places[0]
        exact = [place for place in places if key(cells[place]) == key(name)]
        if len(exact) > 1:
            raise BadFile(_("The column %(name)s appears twice. Keep one.") % {"name": name})
        # Either of two telephone numbers will do, but not either of two staff numbers.
        usual = exact or (places if name in ("phone", "email") else [])
        chosen = _choose(name, cells, places, choices, str(usual[0] + 1) if usual else "")
        if chosen is not None:
            note = _("More than one column may be %(column)s. “%(name)s” was read.")
            choices.note(note % {"column": name, **_name(cells[chosen])})
        return chosen


def _name(cell: str) -> dict[str, str]:
    return {"name": shown(cell)}


def _choose(name: str, cells: list[str], places: list[int], choices: Choices, default: str = "") -> int | None:
    options = {str(place + 1): shown(cells[place]) for place in places}
    answer = choices.ask(f"column:{name}", _("Which column holds %(name)s?") % {"name": name}, options, default=default)
    return int(answer) - 1 if answer else None

"""Block sections as an office lists them: `AAA-BBB` in one cell, stations by name, and a column for the line."""

import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress

from django.utils.translation import gettext as _

from register import parsers
from register.importing import instruments
from register.importing.choices import LEAVE_OUT, Choices
from register.importing.grid import Spoilt
from register.importing.layout import Layout, Row, says_nothing, tidy
from register.models import Station

_ENDS = {"up_from": "from", "up_to": "to"}
_CODE = "[A-Z][A-Z0-9]{0,4}"  # a longer word in capitals is more likely a name
_CODE_AND_NAME = [
    re.compile(rf"(?P<name>.+?) ?\((?P<code>{_CODE})\)"),
    re.compile(rf"(?P<code>{_CODE}) ?\((?P<name>.+)\)"),
    re.compile(rf"(?P<code>{_CODE}) ?[-–:/] ?(?P<name>.*[a-z].*)"),
]
_LINES = {"single": "single line", "double": "double line", "dl": "double line"}
_ORDINALS = {
    "second": "2ND",
    "third": "3RD",
    "fourth": "4TH",
    "fifth": "5TH",
    "sixth": "6TH",
    "iii": "3RD",
    "iv": "4TH",
}
_TRACK = re.compile(r"1st|2nd|3rd|[4-9]th|slow|fast|goods|local|through|suburban|chord|north|south|east|west")
_NO_TRACK = "none"


class _Unreadable(Exception):
    """Its arguments are a column, and what is wrong there."""


class _LeftOut(Exception):
    pass


class SectionList(Layout):
    others = {
        "from": "from, from station, from block station, station A, station 1, start station, से",
        "to": "to, to station, to block station, station B, station 2, end station, तक",
        "block_section": "block section, block section name, block section code, between, between stations, ब्लॉक खंड",
        "section": "section, section name, section code, section id",
        "line": "line, line name, line no, running line, लाइन",
        "lines": "single/double, single/double line, SL/DL, line type, no of lines, no of tracks, lines",
    }

    def lacking(self, found: Collection[str]) -> list[str]:
        given = set(found)
        for end, either in _ENDS.items():
            if given & {end, either, "block_section", "section"}:
                given |= {end, f"{end}_name"}
        return super().lacking(given)

    def arrange(self, rows: list[Row], choices: Choices) -> list[Row]:
        if "up_from" not in rows[0].cells:
            choices.note(_("Up trains are taken to run from the first station of each row to the second."))
        reading = _Reading(self, choices)
        arranged = []
        for row in rows:
            cells, fault = dict(row.cells), None
            try:
                if not row.stray:
                    reading.complete(row.number, cells)
            except _LeftOut:
                continue
            except _Unreadable as error:
                fault = error.args[0], error.args[1]
            kept = {name: cell for name, cell in cells.items() if fault or name in self}
            arranged.append(row._replace(cells=kept, fault=fault))
        return arranged


class _Reading:
    def __init__(self, layout: Layout, choices: Choices) -> None:
        self.layout, self.choices = layout, choices
        self.names = dict(Station.objects.values_list("code", "name"))
        self.codes = defaultdict(list)
        for code, name in self.names.items():
            self.codes[name.casefold()].append(code)
        self.tracks: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
        self.cells: dict[int, dict[str, str]] = {}  # by row

    def complete(self, number: int, cells: dict[str, str]) -> None:
        for name, cell in cells.items():
            if isinstance(cell, Spoilt) and name in ("from", "to", "line"):
                raise _Unreadable(name, str(cell))
        pair = _pair(cells)
        for (end, either), half in zip(_ENDS.items(), pair, strict=True):
            self._station(number, cells, end, either, half)
        self._line(number, cells)
        with suppress(ValueError):  # a bad cell is reported when its column is read
            self._further_track(number, cells)

    def _station(self, number: int, cells: dict[str, str], end: str, either: str, half: str) -> None:
        code, name = _code_and_name(half)
        said = tidy(cells.get(either, ""))
        own_code, own_name = _code_and_name(said)
        if (code or end in cells) and not (own_code and own_name):
            # The code is known from elsewhere, so GAYA here is a name.
            own_code, own_name = "", "" if said == (code or tidy(cells[end])) and len(said) < 4 else said
        if own_code and code and own_code != code:
            raise _Unreadable(either, _("does not agree with the block section in the same row"))
        code, name = own_code or code, own_name or name
        if end not in cells:
            known = self.codes.get((name or tidy(cells.get(f"{end}_name", ""))).casefold(), [])
            if not code and f"{end}_name" in cells and name and len(name) <= 8:
                code = name  # the name has its own column
            elif not code and len(known) != 1:
                column = next(it for it in (either, "block_section", "section") if it in cells)
                raise _Unreadable(column, _("gives no station code; add the columns From Code and To Code"))
            cells[end] = code or known[0]
        if f"{end}_name" not in cells:
            code = tidy(cells[end]).upper()
            cells[f"{end}_name"] = name or self._unnamed(number, code)
            self.names.setdefault(code, name)

    def _unnamed(self, number: int, code: str) -> str:
        if code in self.names:
            return ""
        question = _("The file has no names for new stations. What are they to be called?")
        options = {"codes": _("By their codes, until they are renamed")}
        return code if self.choices.ask("names", question, options, row=number) else ""

    def _line(self, number: int, cells: dict[str, str]) -> None:
        """Under Line an office may name the track, or say whether the line is single or double."""
        count = _word(cells.get("lines", ""))
        lines = (_LINES | {"sl": "single line", "1": "single line", "2": "double line"}).get(count)
        for column in ("track", "line"):
            word = _word(cells.get(column, ""))
            if word in _LINES:
                lines, cells[column] = _LINES[word], ""
        if "line" in cells and "track" not in cells:
            cells["track"] = self._track(number, cells["line"])
        found = instruments.possible(tidy(cells["instrument"]))
        if lines and found and tidy(cells["instrument"]):
            fitting = [it for it in found if (it in instruments.DOUBLE_LINE) == (lines == "double line")]
            cells["instrument"] = fitting[0] if len(fitting) == 1 else f"{cells['instrument']} ({lines})"

    def _track(self, number: int, cell: str) -> str:
        word = _word(cell)
        if says_nothing(tidy(cell)):
            return ""
        if word in _ORDINALS or _TRACK.fullmatch(word):
            return _ORDINALS.get(word, word)
        options = {_NO_TRACK: _("The ordinary section between its stations")}
        if re.fullmatch("[a-z0-9]{1,8}", word):
            options[word.upper()] = _("A further track, %(track)s") % {"track": word.upper()}
        answer = self.choices.meaning(number, "line", cell, options)
        _settled(answer, "line", _("may or may not name a further track between the same stations"))
        return "" if answer == _NO_TRACK else answer

    def _further_track(self, number: int, cells: dict[str, str]) -> None:
        """A second row for the same stations and track is either a twin line or a slip."""
        up_from, up_to, track = (self.layout[it].read(cells.get(it, "")) for it in (*_ENDS, "track"))
        taken = self.tracks[up_from, up_to]
        if track in taken:
            free = [it for it in ("2ND", "3RD", "4TH", "5TH", "6TH") if it not in taken]
            options = {it: _("A further track, %(track)s") % {"track": it} for it in free}
            names = {"row": taken[track], "section": f"{up_from}-{up_to}"}
            question = _("%(section)s is also in row %(row)s. What is this row?") % names
            options[LEAVE_OUT] = _("Leave out")
            # A row that says the same is most likely a slip, so it is left out, with a warning.
            default = LEAVE_OUT if _plainly(cells) == _plainly(self.cells[taken[track]]) else ""
            answer = self.choices.ask(f"row:{number}", question, options, row=number, default=default)
            if answer == LEAVE_OUT:
                warning = _("Row %(this)s repeats %(section)s, and is left out. If it is a twin line, give it a track.")
                self.choices.note(warning % {"this": number, **names})
            problem = _("makes %(section)s again, as row %(row)s does; a further instrument needs a track, such as 3RD")
            _settled(answer, "up_to", problem % names)
            track = cells["track"] = answer
        taken[track], self.cells[number] = number, cells


def _plainly(cells: dict[str, str]) -> dict[str, str]:
    return {name: parsers.plain(cell).casefold() for name, cell in cells.items()}


def _settled(answer: str, column: str, problem: str) -> None:
    if answer == LEAVE_OUT:
        raise _LeftOut
    if not answer:
        raise _Unreadable(column, problem)


def _word(cell: str) -> str:
    return re.sub(r"\blines?\b|[ ./-]", "", parsers.plain(tidy(cell)).lower())


def _code_and_name(text: str) -> tuple[str, str]:
    for layout in _CODE_AND_NAME:
        if found := layout.fullmatch(text[:200]):
            return found["code"], found["name"]
    return (text, "") if re.fullmatch(_CODE, text) else ("", text)


def _pair(cells: dict[str, str]) -> list[str]:
    """The stations of a cell such as AAA-BBB. Beside their codes, Section is the longer stretch that they lie on."""
    ends = [tidy(cells.get(either, "")) for either in _ENDS.values()]
    coded = all(end in cells for end in _ENDS) or all(_code_and_name(it)[0] for it in ends)
    text = tidy(cells.get("block_section", "" if coded else cells.get("section", "")))
    for between in (r" (?:[-–—]+|to) ", r" ?[-–—/]+ ?"):
        if len(halves := re.split(between, text, flags=re.I)) == 2:
            if halves == ends[::-1]:
                raise _Unreadable("from", _("does not agree with the block section in the same row"))
            return halves
    return ["", ""]

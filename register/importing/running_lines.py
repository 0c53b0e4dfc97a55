"""The rules for adding a station's running lines, and setting its class."""

import re

from django.utils.translation import gettext as _

from register import parsers
from register.errors import Malformed
from register.importing.columns import Column
from register.importing.plan import Plan, Values
from register.models import Change, Staff, StationLog

MOST_LINES = 60


def line_name(value: object) -> str:
    """A spreadsheet may have turned 1 into 1.0."""
    name = re.sub(r"^([0-9]+)\.0+$", r"\1", parsers.plain(str(value) if type(value) is int else value).upper())
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9 ./()&-]{0,19}", name):
        raise ValueError(_("must be one line's number or name: up to 20 digits and English letters"))
    return name


def _class(text: str) -> str:
    letter = parsers.plain(text).upper().replace("CLASS", "").strip(" '\"-.")
    if letter not in ("A", "B", "C"):
        raise ValueError(_("must be one of: %(choices)s") % {"choices": "A, B, C"})
    return letter


class RunningLines(Plan):
    """A line that a file leaves out is kept, and so is a class: a new station is of class B unless a row says so."""

    columns = {
        "station": Column(parsers.station, headings="station code, code"),
        "running_line": Column(line_name, headings="line, line no, running line no, road, road no, line name"),
        "class": Column(_class, False, "", "station class, class of station, classification"),
    }

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.logs = StationLog.objects.in_bulk()

    def take(self, number: int, values: Values) -> None:
        code, name = values["station"], values["running_line"]
        division = self._division_of(code)
        log = self.logs.setdefault(code, StationLog(station=code))
        chosen = values.get("class")
        if chosen and not self.is_repeat(code, "class", number, {"class": chosen}) and chosen != log.station_class:
            self._note(Change.Action.STATION_CHANGED, division, code, {"class": [log.station_class, chosen]})
            log.station_class = chosen
            self.writes.append(lambda: _write(code, station_class=chosen))
        if name not in log.lines:
            if len(log.lines) >= MOST_LINES:
                raise Malformed(
                    "running_line", _("is one too many: a station has up to %(most)s") % {"most": MOST_LINES}
                )
            self._note(Change.Action.STATION_CHANGED, division, code, {"running_line": [None, name]})
            log.running_lines = ",".join([*log.lines, name])
            self.writes.append(lambda: _write(code, line=name))

    def _division_of(self, code: str) -> str:
        divisions = self.divisions_at[code]
        if not divisions:
            raise Malformed("station", _("is not on any section; add the sections first"))
        if self.by and self.by.division_id not in divisions:
            raise Malformed("station", _("is not in your division"))
        return self.by.division_id if self.by else min(divisions)


def _write(code: str, line: str = "", station_class: str = "") -> None:
    """Under the station's lock, and only these columns: the row also holds the state, which may be changing."""
    log = StationLog.objects.select_for_update(no_key=True).get_or_create(station=code)[0]
    log.running_lines = ",".join(filter(None, dict.fromkeys([*log.lines, line])))
    log.station_class = station_class or log.station_class
    log.save(update_fields=["running_lines", "station_class"])

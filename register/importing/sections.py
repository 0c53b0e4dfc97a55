"""The rules for adding and changing stations and sections."""

from django.db import connection
from django.utils.translation import gettext as _

from interlock import INSTRUMENTS, State
from register.errors import Malformed
from register.importing import columns
from register.importing.plan import Plan, Values
from register.models import Change, Section, Staff, Station
from register.sections import store

_ENDS = ("up_from", "up_to")
_DETAILS = ("instrument", "rule_book", "km", "passenger_minutes", "goods_minutes", "route")


def at_rest(state: State) -> bool:
    """Nothing is under way that was begun under the present instrument and rule book."""
    busy = any(
        line.moves or line.suspended or line.danger or line.blocked or line.reset or line.opening or line.ticket_next
        for line in state.lines
    )
    abnormal = state.failure or state.interrupted or state.single_line
    return not (busy or abnormal or state.awaited or state.station_orders)


class Stations(Plan):
    """Renames stations. A station is added with its first section."""

    columns = columns.STATION

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.stations = Station.objects.in_bulk()

    def take(self, number: int, values: Values) -> None:
        self.rename(self.stations[values["code"]], values["name"], "name")

    def rename(self, station: Station, name: str, column: str) -> None:
        divisions = self.divisions_at[station.code]
        if self.by and name != station.name and divisions - {self.by.division_id}:
            problem = _("cannot be changed here from “%(name)s”: another division works that station too")
            raise Malformed(column, problem % {"name": station.name})
        self.update(station, Change.Action.STATION_CHANGED, min(divisions, default=""), station.code, {"name": name})


class Sections(Stations):
    columns = columns.SECTION

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.sections = Section.objects.in_bulk()
        self.named: dict[str, tuple[int, str]] = {}

    def take(self, number: int, values: Values) -> None:
        up_from, up_to = (values[end] for end in _ENDS)
        section_id, division = f"{up_from}-{up_to}", self.division(values["division"])
        details = {"division_id": division} | {name: values[name] for name in _DETAILS if name in values}
        self._check_track(up_from, up_to)
        for end in _ENDS:
            self._station(number, end, values, division)
        if self.is_repeat(section_id, "up_to", number, details):
            return
        if section := self.sections.get(section_id):
            self._change(section, details)
        else:
            section = Section(id=section_id, up_from_id=up_from, up_to_id=up_to)
            self.sections[section_id] = self.add(section, Change.Action.SECTION_ADDED, division, section_id, details)

    def _check_track(self, up_from: str, up_to: str) -> None:
        if up_from == up_to:
            raise Malformed("up_to", _("must differ from the station at the other end"))
        if f"{up_to}-{up_from}" in self.sections:
            problem = _("makes %(section)s again from its other end; one track has one register, for both directions")
            raise Malformed("up_to", problem % {"section": f"{up_to}-{up_from}"})

    def _station(self, number: int, end: str, values: Values, division: str) -> None:
        code, column = values[end], f"{end}_name"
        name, station = values[column], self.stations.get(code)
        # Joining it to his division would let an admin post his staff there, and so read the other's registers.
        if self.by and self.divisions_at[code] and division not in self.divisions_at[code]:
            raise Malformed(end, _("is another division's station; a boundary section is imported on the server"))
        if station is None and not name:
            raise Malformed(column, _("is missing"))
        if not name:
            return
        first, first_name = self.named.setdefault(code, (number, name))
        if first_name.casefold() != name.casefold():
            problem = _("differs from row %(row)s, where %(code)s is “%(name)s”")
            raise Malformed(column, problem % {"row": first, "code": code, "name": first_name})
        if station:
            self.rename(station, first_name, column)
        else:
            added = self.add(Station(code=code), Change.Action.STATION_ADDED, division, code, {"name": name})
            self.stations[code] = added

    def _change(self, section: Section, details: Values) -> None:
        if self.by and section.division_id != self.by.division_id:
            raise Malformed("up_to", _("makes a section that belongs to another division"))
        for column in ("instrument", "rule_book"):
            if details.get(column, getattr(section, column)) != getattr(section, column):
                self._check_refit(self._held(section), column, details["instrument"])
        self.update(section, Change.Action.SECTION_CHANGED, details["division_id"], section.id, details)

    def _held(self, section: Section) -> Section:
        """As it stands under its lock, which keeps its stations waiting until the change is committed."""
        if self.dry_run:
            return section
        with connection.cursor() as cursor:
            return store.lock_section(cursor, section.id) or section

    def _check_refit(self, section: Section, column: str, instrument: str) -> None:
        if section.seq and INSTRUMENTS[instrument].lines != section.layout.instrument.lines:
            raise Malformed(
                "instrument", _("cannot change between single and double line once the section has entries")
            )
        if not at_rest(section.state):
            problem = _("can change only while %(section)s is at rest: no train, failure, block or unanswered signal")
            raise Malformed(column, problem % {"section": section.id})

"""The rules for adding and changing stations and sections."""

import re

from django.utils.translation import gettext as _

from interlock import INSTRUMENTS
from interlock.rules.network import at_rest
from register.errors import Malformed
from register.importing import columns
from register.importing.plan import Plan, Values
from register.models import Change, Section, Staff, Station
from register.models.network import LONGEST_TRACK
from register.network import changes

__all__ = ["Sections", "Stations", "at_rest"]

_ENDS = ("up_from", "up_to")
_DETAILS = ("instrument", "rule_book", "km", "passenger_minutes", "goods_minutes", "route", "up_km")
_INHERITED = ("rule_book", "route", "up_km")  # from the section that is replaced, if the file has no such column
_TRACK = re.compile(r"[A-Z0-9]+(-[A-Z0-9]+)*")


class Stations(Plan):
    """Renames stations. A station is added with its first section."""

    columns = columns.STATION

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.stations = Station.objects.in_bulk()
        self.renamed: list[tuple[str, str, str]] = []

    def take(self, number: int, values: Values) -> None:
        self.rename(self.stations[values["code"]], values["name"], "name")

    def rename(self, station: Station, name: str, column: str) -> None:
        if name == station.name:
            return
        divisions = self.divisions_at[station.code]
        if self.by and divisions - {self.by.division_id}:
            problem = _("cannot be changed here from “%(name)s”: another division works that station too")
            raise Malformed(column, problem % {"name": station.name})
        self.renamed.append((station.code, station.name, name))
        self.update(station, Change.Action.STATION_CHANGED, min(divisions, default=""), station.code, {"name": name})

    def carry_out(self) -> None:
        for code, was, now in self.renamed:
            changes.announce_name(code, was, now, self.by)
        super().carry_out()


class Sections(Stations):
    columns = columns.SECTION

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.sections = Section.objects.in_bulk()
        self.between: dict[tuple[str, str], list[Section]] = {}
        for section in self.sections.values():
            self.between.setdefault(section.ends, []).append(section)
        self.named: dict[str, tuple[int, str]] = {}
        self.refitted: list[Section] = []
        self.successors: dict[str, list[str]] = {}  # by the section that they close

    def take(self, number: int, values: Values) -> None:
        up_from, up_to = (values[end] for end in _ENDS)
        track, division = _track(values), self.division(values["division"])
        section_id = Section.id_of(up_from, up_to, track)
        details = {"division_id": division} | {name: values[name] for name in _DETAILS if name in values}
        replaced = [self._replace(it, section_id, (up_from, up_to)) for it in values.get("replaces", ())]
        section = self.sections.get(section_id)
        if not (section and section.closed):
            self._check_direction(up_from, up_to)
        for end in _ENDS:
            self._station(number, end, values, division)
        if self._is_second_row(section_id, number, details):
            return
        if section:
            self._change(section, details, names_track="track" in values)
            return
        inherited = {name: getattr(it, name) for it in replaced[:1] for name in _INHERITED}
        section = Section(id=section_id, up_from_id=up_from, up_to_id=up_to, track=track)
        self.add(section, Change.Action.SECTION_ADDED, division, section_id, inherited | details)
        self.sections[section_id] = section
        self.between.setdefault(section.ends, []).append(section)

    def carry_out(self) -> None:
        for section in self.refitted:
            changes.refit(section.id, section.instrument, section.rule_book, self.by)
        for section_id, successors in self.successors.items():
            changes.close(section_id, f"Replaced by {', '.join(successors)}", self.by)
        super().carry_out()

    def _is_second_row(self, section_id: str, number: int, details: Values) -> bool:
        """Rows that are alike may be a repeat, or twin single lines, so the administrator is told."""
        first, said = self.seen.setdefault(section_id, (number, details))
        names = {"section": section_id, "first": first, "row": number}
        if said != details:
            problem = _("makes %(section)s, as row %(first)s does; give a further line a track, or remove one row")
            raise Malformed("up_to", problem % names)
        if first != number:
            note = _(
                "Rows %(first)s and %(row)s are alike, and make only one section, %(section)s. "
                "If they are twin lines, give the second a name in the column track, such as 2ND, and import again."
            )
            self.notes.append(note % names)
        return first != number

    def _open_between(self, up_from: str, up_to: str) -> list[Section]:
        return [it for it in self.between.get((up_from, up_to), ()) if not it.closed]

    def _check_direction(self, up_from: str, up_to: str) -> None:
        if up_from == up_to:
            raise Malformed("up_to", _("must differ from the station at the other end"))
        if opposed := self._open_between(up_to, up_from):
            problem = _(
                "makes %(section)s again from its other end; one register serves both directions, "
                "and a further line needs a track and the same order of stations"
            )
            raise Malformed("up_to", problem % {"section": opposed[0].id})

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

    def _replace(self, old_id: str, new_id: str, ends: tuple[str, str]) -> Section:
        """Plans to close a section. One that is closed already is passed over, so a file can be imported twice."""
        old, names = self.sections.get(old_id), {"section": old_id}
        if old_id == new_id:
            raise Malformed("replaces", _("is this row's own section; leave it empty to change the instrument"))
        if old is None or old._state.adding or (self.by and old.division_id != self.by.division_id):
            raise Malformed("replaces", _("names %(section)s, which is not one of your sections") % names)
        if not old.closed:
            # Between two new stations lies the middle part of a split. Otherwise the id is probably a slip.
            if not set(ends) & set(old.ends) and any(self.divisions_at[end] for end in ends):
                raise Malformed("replaces", _("names %(section)s, which has neither of this row's stations") % names)
            self._check_at_rest(old, "replaces")
            if cautions := changes.cautions_in_the_way(old):
                raise Malformed("replaces", " ".join([_("cannot be closed yet."), cautions]))
            self.successors[old_id] = []
            self.update(old, Change.Action.SECTION_CHANGED, old.division_id, old_id, {"closed": True})
            self.notes.extend(filter(None, [changes.gates_notice(old)]))
        if old_id in self.successors and new_id not in self.successors[old_id]:
            self.successors[old_id].append(new_id)
        return old

    def _change(self, section: Section, details: Values, names_track: bool) -> None:
        if self.by and section.division_id != self.by.division_id:
            raise Malformed("up_to", _("makes a section that belongs to another division"))
        changed = [name for name, value in details.items() if getattr(section, name) != value]
        if section.closed:
            if changed:
                problem = _("makes %(section)s, which is closed; a new line between its stations needs a track")
                raise Malformed("up_to", problem % {"section": section.id})
            self.notes.append(_("%(section)s is closed, and stays closed.") % {"section": section.id})
            return
        if refit := [name for name in ("instrument", "rule_book") if name in changed]:
            self._check_at_rest(section, refit[0])
            if "instrument" in refit:
                self._announce_instrument(section, details["instrument"], names_track)
            self.refitted.append(section)
        self.update(section, Change.Action.SECTION_CHANGED, details["division_id"], section.id, details)

    def _announce_instrument(self, section: Section, instrument: str, names_track: bool) -> None:
        """A further line whose track was left out looks just like a new instrument on this one."""
        names = {
            "section": section.id,
            "was": _(section.layout.instrument.label),
            "now": _(INSTRUMENTS[instrument].label),
        }
        if not names_track and len(self._open_between(*section.ends)) > 1:
            problem = _("is not that of %(section)s, and these stations have several lines; add the column track")
            raise Malformed("instrument", problem % names)
        note = _(
            "%(section)s changes from %(was)s to %(now)s, with a red entry in its register. "
            "A further line between the same stations needs a track instead."
        )
        self.notes.append(note % names)

    def _check_at_rest(self, section: Section, column: str) -> None:
        held = section if self.dry_run else changes.locked(section.id)
        if held.closed:
            raise Malformed(column, _("concerns %(section)s, which has just been closed") % {"section": section.id})
        if not changes.is_at_rest(held):
            problem = _("needs %(section)s to be at rest: no train, danger, failure, block or unanswered signal")
            raise Malformed(column, problem % {"section": section.id})


def _track(values: Values) -> str:
    """It becomes part of the section's id, and so of addresses, file names and printed checkpoints."""
    track: str = values.get("track", "")
    if track and not (_TRACK.fullmatch(track) and len(track) <= LONGEST_TRACK):
        problem = _("must be up to %(most)s English letters and digits, such as 3RD")
        raise Malformed("track", problem % {"most": LONGEST_TRACK})
    return track

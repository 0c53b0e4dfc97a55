"""One section as one person sees it from one of its stations, at one moment."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from interlock import RULES, Layout, Offer, Rule, State, Step
from interlock.case import Case
from interlock.engine import case_of
from interlock.state import Caution, End, Gate, Hazard, Line, Pn
from register import clock
from register.errors import Forbidden
from register.models import Section, Staff, Station, StationLog
from register.sections import dangers, outside_facts, permissions, presentation, reads
from register.sections.presentation import Seen

LATEST_ENTRIES = 12


class Option(NamedTuple):
    """An offer, and the station that it would be recorded for."""

    offer: Offer
    station: str
    heard: bool

    @property
    def action(self) -> str:
        return self.offer.action

    @property
    def rule(self) -> Rule:
        return RULES[self.offer.action]


@dataclass
class Desk:
    staff: Staff
    section: Section
    station: str
    late: bool = False  # copying from the paper book
    now: datetime = field(default_factory=lambda: clock.now())
    # A panel knows its own section alone. `reception.js` holds back a Line Clear that the station is not ready for.
    alone: bool = True

    @classmethod
    def at(cls, staff: Staff, section_id: str, station: str, late: bool = False) -> "Desk":
        section = permissions.section_for(staff, section_id)
        if station not in staff.ends_of(section):
            raise Forbidden("not_your_station", _("You do not speak for %(station)s here.") % {"station": station})
        return cls(staff, section, station, late)

    @cached_property
    def state(self) -> State:
        return self.section.state

    @cached_property
    def layout(self) -> Layout:
        return self.section.layout

    @property
    def far(self) -> str:
        return self.layout.other(self.station)

    @property
    def far_station(self) -> Station:
        return self.section.station(self.far)

    @property
    def track(self) -> str:
        """What tells this section from another between the same two stations."""
        return self.section.track

    @property
    def place(self) -> str:
        """The section's name, as this station knows it."""
        return f"{self.far_station} {self.track}".rstrip()

    @cached_property
    def station_log(self) -> StationLog | None:
        """For the page around the panels. No panel may read it."""
        return StationLog.objects.filter(pk=self.station).first()

    @property
    def end(self) -> End:
        return self.state.ends[self.layout.side(self.station)]

    @property
    def far_end(self) -> End:
        return self.state.ends[self.layout.side(self.far)]

    @property
    def in_charge(self) -> bool:
        return self.end.in_charge == self.staff.staff_id

    @cached_property
    def options(self) -> list[Option]:
        """This station's offers, then those of a far end that is kept on paper."""
        voices = permissions.voices(self.staff, self.section, self.state)
        offers = permissions.offers(self.staff, self.section, self.state, self.late, self.line_clears, self.alone)
        stations = [self.station, self.far] if voices.get(self.far) else [self.station]
        return [Option(offer, station, voices[station]) for station in stations for offer in offers[station]]

    def case(self, option: Option, **fields: str) -> Case:
        """The line, movement and signal that an option is about."""
        offer = option.offer
        step = Step(offer.action, option.station, self.staff.staff_id, 0, offer.line, {**offer.given, **fields})
        step = step._replace(heard=option.heard, line_clears=self.line_clears, gates=self.gates)
        return case_of(self.layout, self.state, step)

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        return self.section.gates

    @property
    def own_gates(self) -> list[Gate]:
        return [it for it in self.gates if it.station == self.station]

    def caution(self, entry: object) -> Caution | None:
        return next((it for it in self.state.cautions if str(it.entry) == str(entry)), None)

    @cached_property
    def line_clears(self) -> tuple[tuple[int, int], ...]:
        """The same as `outside_facts.line_clears`, but from the entries that the page reads anyway."""
        waiting = outside_facts.runs_with_line_clear(self.state)
        given = (it.entry for it in self.seen.values() if it.entry.action in outside_facts.GIVE_LINE_CLEAR)
        return tuple({entry.run: entry.seq for entry in given if entry.run in waiting}.items())

    @cached_property
    def dangers(self) -> dict[str, list[Hazard]]:
        return dangers.by_line(self.section, self.state)

    @cached_property
    def seen(self) -> dict[int, Seen]:
        """The entries that the state still refers to, and the latest few, oldest first."""
        state = self.state
        named = {signal.entry for signal in state.awaited} | state.authorities()
        named |= {pn.entry for line in state.lines for pn in self.pns_on(line)}
        named |= {hazard.entry for line in state.lines for hazard in line.hazards}
        named |= {train.pn_entry for train in state.recent if state.failure}  # read out to prove identity
        named |= {train.run for train in state.recent if train.origin == self.far}  # its type goes on with it
        named |= {it.entry for it in state.cautions if it.trolley}  # its form is offered for printing
        runs = {move.run for line in state.lines for move in line.moves}
        in_order = reads.latest_entries(self.section, self.section.seq - LATEST_ENTRIES + 1, named, runs)
        return {it.entry.seq: it for it in presentation.read(self.section, in_order, self.staff)}

    def entries_of(self, run: int) -> list[Seen]:
        """Those of a movement that is still on a line, oldest first."""
        return [it for it in self.seen.values() if it.entry.run == run] if run else []

    def describe(self, hazard: Hazard) -> str:
        """A danger with its reporter's words and its time, so that two of one kind can be told apart."""
        seen = self.seen.get(hazard.entry)
        if seen is None:
            return dangers.in_words(hazard)
        said = f"{seen.entry.station} {seen.time} {seen.fields.get('details', '')}".strip().rstrip(".")
        reported_there = hazard.station == seen.entry.station
        return f"{dangers.in_words(hazard._replace(station='') if reported_there else hazard)}: {said}"

    def pns_on(self, line: Line) -> Iterator[Pn]:
        """The Private Numbers that have yet to be repeated. Show one only through `seen`."""
        given = [pn for move in line.moves for pn in (move.pn, move.cancel_pn)]
        given += [signal.pn for signal in self.state.awaited if signal.line == line.name]
        given.append(line.opening.pn if line.opening else None)
        return (pn for pn in given if pn and not pn.repeated)

    def url(self, name: str, **query: object) -> str:
        query = {key: value for key, value in {**query, "late": int(self.late)}.items() if value}
        return _address(name, self.section.id, self.station) + (f"?{urlencode(query)}" if query else "")


@lru_cache(maxsize=20_000)
def _address(name: str, section_id: str, station: str) -> str:
    """A panel has a dozen links, and they are the same at every update."""
    return reverse(name, args=[section_id, station])


def desks_at(staff: Staff, station: str, late: bool = False) -> list[Desk]:
    return desks_of(staff, reads.at_station(station).sections, station, late)


def desks_of(staff: Staff, sections: list[Section], station: str, late: bool) -> list[Desk]:
    """A station's sections, those on its Down side first, as they lie on the line diagram."""
    now, in_order = clock.now(), sorted(sections, key=lambda it: it.up_from_id == station)
    return [Desk(staff, it, station, late, now) for it in in_order if staff.sees(it)]


def station_of(staff: Staff, asked: str) -> str:
    """The station that a Station Master asked for, or else the first of those he may work."""
    if not staff.stations or (asked and asked not in staff.stations):
        raise Forbidden("not_your_station", _("That is not one of your stations."))
    return asked or str(staff.stations[0])

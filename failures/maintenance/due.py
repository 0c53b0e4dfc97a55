"""Where each instrument stands against its schedule. It takes three queries, however many instruments there are."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import F, Window
from django.db.models.functions import RowNumber
from django.utils.translation import gettext

from failures import remembered
from failures.maintenance import readings
from failures.maintenance.schedule import ITEMS, MOST_OHMS, OVERHAUL_YEARS, ROUNDS, Round, months_after
from failures.models import Check, InstrumentRecord
from register import clock
from register.models import Section, Staff, Station


class Duty(NamedTuple):
    name: str
    round: Round
    last: Check | None
    due_on: date | None  # unknown while neither a check nor the instrument is on record
    overdue: bool


class Instrument(NamedTuple):
    section: Section
    station: Station
    record: InstrumentRecord | None
    duties: list[Duty]
    overhaul_by: date | None
    overhaul_overdue: bool

    @property
    def overdue(self) -> list[Duty]:
        return [duty for duty in self.duties if duty.overdue]

    @property
    def next_due(self) -> date | None:
        return min((duty.due_on for duty in self.duties if duty.due_on), default=None)

    @property
    def high_earth(self) -> float | None:
        """The last reading, if it is over the limit."""
        ohms = [it.last.readings["earth_ohms"] for it in self.duties if it.last and "earth_ohms" in it.last.readings]
        return ohms[0] if ohms and ohms[0] > MOST_OHMS else None

    @property
    def out_of_range(self) -> list[str]:
        """Of each reading, the last that was taken, in whichever round."""
        checks = sorted((it.last for it in self.duties if it.last), key=lambda it: (it.done_on, it.pk))
        latest = {name: value for check in checks for name, value in check.readings.items()}
        return readings.flags(latest, self.section.instrument)

    @property
    def defects(self) -> list[str]:
        """Items that were not in order when they were last looked at, in whichever round."""
        checks = sorted(
            ((it.last, it.round) for it in self.duties if it.last), key=lambda it: (it[0].done_on, it[0].pk)
        )
        bad = {item: item in check.defects for check, its_round in checks for item in its_round.items}
        return [gettext(ITEMS[item]) for item in bad if bad[item]]

    @property
    def needs_attention(self) -> bool:
        return bool(self.overdue or self.overhaul_overdue or self.out_of_range or self.defects)


def instruments(staff: Staff, sections: Sequence[Section] | None = None) -> list[Instrument]:
    """Both ends of each section: one agency maintains the pair (paragraph 24)."""
    if sections is None:
        sections = list(staff.sections().filter(closed=False).select_related("up_from", "up_to"))
    records: dict[tuple[str, str], list[InstrumentRecord]] = {}
    for record in InstrumentRecord.objects.filter(section__in=sections).order_by("pk"):
        records.setdefault((record.section_id, record.station_id), []).append(record)
    newest = Window(RowNumber(), ["section", "station", "round"], [F("done_on").desc(), F("pk").desc()])
    latest = Check.objects.filter(section__in=sections).annotate(age=newest).filter(age=1)
    checks = {(it.section_id, it.station_id, it.round): it for it in latest}
    return [
        _instrument(section, end, records.get((section.id, end), []), checks)
        for section in sections
        for end in section.ends
    ]


class Standing(NamedTuple):
    section_id: str
    station: str
    needs_attention: bool
    overdue: int  # rounds, and the overhaul
    out_of_range: bool
    recorded: bool


def standings(staff: Staff) -> list[Standing]:
    """Each of a person's instruments in brief, those that need attention first."""

    def read() -> list[Standing]:
        return sorted(map(_standing, instruments(staff)), key=lambda it: not it.needs_attention)

    key = "standings", clock.today(), tuple(staff.sections().values_list("pk", "instrument", "closed"))
    return remembered.until_added_to((Check, InstrumentRecord), key, read)


def _standing(it: Instrument) -> Standing:
    overdue = len(it.overdue) + it.overhaul_overdue
    return Standing(
        it.section.id, it.station.code, it.needs_attention, overdue, bool(it.out_of_range), bool(it.next_due)
    )


def count_overdue(staff: Staff) -> int:
    return sum(it.needs_attention for it in standings(staff))


def _instrument(
    section: Section, end: str, records: list[InstrumentRecord], checks: Mapping[tuple[str, str, str], Check]
) -> Instrument:
    today, record = clock.today(), records[-1] if records else None
    last = {name: checks.get((section.id, end, name)) for name in ROUNDS}
    # A round that has never been recorded falls due one interval after the keeping of this record began.
    known = [it.done_on for it in last.values() if it] + [clock.day_of(it.recorded_at) for it in records]
    duties = []
    for name, check in last.items():
        since = check.done_on if check else min(known, default=None)
        due_on = ROUNDS[name].next_after(since) if since else None
        duties.append(Duty(name, ROUNDS[name], check, due_on, bool(due_on and due_on < today)))
    renewed = (record.overhauled_on or record.installed_on) if record else None
    overhaul_by = months_after(renewed, 12 * OVERHAUL_YEARS) if renewed else None
    return Instrument(
        section, section.station(end), record, duties, overhaul_by, bool(overhaul_by and overhaul_by < today)
    )

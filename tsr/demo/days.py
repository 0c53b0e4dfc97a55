"""Plays the demo's past. Each train or incident is a generator that yields the seconds until its next step."""

import heapq
import itertools
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any
from unittest import mock
from uuid import uuid4

from interlock import State
from register import clock
from register.models import Entry, Section, Staff
from tsr.demo import bulk
from tsr.demo.desk import write

Story = Iterator[float]
MINUTE, HOUR = 60, 3600
# Claimed as a line is: the first by each incident, and the second by what a relief must not come into.
INCIDENT, CHARGE = "incident", "charge"


@contextmanager
def clock_set_to(read: Callable[[], datetime]) -> Iterator[None]:
    """The register has no way to back-date a live entry, and must not gain one, so the demo moves the clock itself."""
    with mock.patch("register.clock.now", read), mock.patch("django.utils.timezone.now", read):
        yield


class Days:
    def __init__(self, days: int) -> None:
        self.end = clock.now()
        self.start = self.now = clock.span(self.end.date() - timedelta(days=days))[0]
        self.dice = random.Random(1)
        self.staff = {staff.staff_id: staff for staff in Staff.objects.all()}
        self.sections = Section.objects.in_bulk()
        self.on_duty: dict[tuple[str, str], Staff] = {}  # by section and station
        self._busy: set[tuple[str, str]] = set()  # section and line
        self._agenda: list[tuple[datetime, int, Story]] = []
        self._order = itertools.count()
        self._logs: dict[str, bulk.OpenLog] = {}
        self._unstored: list[Entry] = []

    def plan(self, when: datetime, story: Story) -> None:
        heapq.heappush(self._agenda, (when, next(self._order), story))

    def read_clock(self) -> datetime:
        return self.now

    def in_minutes(self, minutes: int) -> str:
        """A time as a Station Master would give it."""
        return clock.whole_minute(self.now + timedelta(minutes=minutes)).isoformat()

    def play(self, finish: bool = True) -> None:
        """With `finish`, a story that would outlast the end is hurried. Without, it stays as it is at the end."""
        with clock_set_to(self.read_clock):
            while self._agenda and (finish or self._agenda[0][0] <= self.end):
                when, _, story = heapq.heappop(self._agenda)
                self.now = min(when, self.end)
                if (seconds := next(story, None)) is not None:
                    self.plan(when + timedelta(seconds=seconds), story)
        self.store()

    def _log(self, section: Section) -> bulk.OpenLog:
        if section.id not in self._logs:
            self._logs[section.id] = bulk.OpenLog(Section.objects.get(pk=section.id))
        return self._logs[section.id]

    def state(self, section: Section) -> State:
        return self._log(section).state

    def needs_caution_order(self, section: Section, line: str) -> bool:
        return any(it.each_train for it in self.state(section).cautions_on(line))

    def store(self, changing: Section | None = None) -> None:
        """Call it before anything reads a log from the database, and name the section that it will write to."""
        if self._unstored:
            bulk.keep(self._unstored, [self._logs[name] for name in {it.section_id for it in self._unstored}])
            self._unstored = []
        if changing:
            self._logs.pop(changing.id, None)

    def record(self, section: Section, station: str, action: str, by: Staff | None = None, **fields: Any) -> Entry:
        self.store(section)
        return write(by or self.on_duty[section.id, station], section.id, station, action, **fields)

    def routine(self, section: Section, station: str, action: str, **fields: Any) -> Entry:
        """An everyday step. It is stored in bulk, unless a form or a failure record may have to follow it."""
        log = self._log(section)
        if log.state.failure or log.state.authorities():
            return self.record(section, station, action, **fields)
        sent = {"id": str(uuid4()), "station": station, "action": action, **fields}
        self._unstored.append(log.next_entry(self.on_duty[section.id, station], sent, self.now))
        return self._unstored[-1]

    def signal(self, section: Section, station: str, action: str, **fields: Any) -> Story:
        """A step, and the other end's acknowledgement."""
        entry = self.record(section, station, action, **fields)
        yield self.dice.uniform(3, 9)
        self.record(section, section.layout.other(station), "acknowledge", entry=entry.seq, pn=entry.pn or None)

    def claim(self, section: Section, *lines: str) -> Story:
        """Waits until those lines are free, or all of them. The caller must `release` them."""
        for line in lines or section.layout.instrument.lines:
            while (section.id, line) in self._busy:
                yield 30
            self._busy.add((section.id, line))

    def release(self, section: Section, *lines: str) -> None:
        self._busy -= {(section.id, line) for line in lines or section.layout.instrument.lines}

    def alone(self, section: Section, story: Story) -> Story:
        """An incident waits until the section's last is over."""
        yield from self.claim(section, INCIDENT)
        yield from story
        if not self.state(section).failure:  # one that leaves the instrument suspended is not over
            self.release(section, INCIDENT)

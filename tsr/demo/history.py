"""The demo's past few days. Each train or incident is a generator that yields the seconds until its next step."""

import heapq
import itertools
import random
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any
from unittest import mock

from failures.models import Failure
from register import clock
from register.errors import Refused
from register.models import Entry, Section, Staff
from tsr.demo import division, running_lines, upkeep
from tsr.demo.desk import write

Story = Iterator[float]
HOUR = 3600
LAST_TRAIN_BEFORE_END = timedelta(minutes=70)


class Days:
    def __init__(self, days: int) -> None:
        self.end = clock.now()
        self.now = clock.span(self.end.date() - timedelta(days=days))[0]
        self.dice = random.Random(1)
        self.staff = {staff.staff_id: staff for staff in Staff.objects.all()}
        self.on_duty = {code: code for code in division.STATIONS}
        self.busy: set[tuple[str, str]] = set()  # section and line
        self.on_paper: set[str] = set()
        self.agenda: list[tuple[datetime, int, Story]] = []
        self.order = itertools.count()

    def plan(self, when: datetime, story: Story) -> None:
        heapq.heappush(self.agenda, (when, next(self.order), story))

    def read_clock(self) -> datetime:
        return self.now

    def play(self) -> None:
        # The register has no way to back-date a live entry, and must not gain one, so the demo moves the clock itself.
        with (
            mock.patch("register.clock.now", self.read_clock),
            mock.patch("django.utils.timezone.now", self.read_clock),
        ):
            while self.agenda:
                self.now, _, story = heapq.heappop(self.agenda)
                if (seconds := next(story, None)) is not None:
                    self.plan(min(self.now + timedelta(seconds=seconds), self.end), story)

    def record(self, section: str, station: str, action: str, **fields: Any) -> Entry:
        return write(self.staff[self.on_duty[station]], section, station, action, **fields)

    def signal(self, section: str, station: str, action: str, **fields: Any) -> Story:
        entry = self.record(section, station, action, **fields)
        yield self.dice.uniform(3, 9)
        self.record(section, entry.section.layout.other(station), "acknowledge", entry=entry.seq)

    def claim(self, section: str, *lines: str) -> Story:
        """Waits until the lines are free. The caller gives them back to `busy`."""
        while any((section, line) in self.busy for line in lines):
            yield 30
        self.busy.update((section, line) for line in lines)

    def line_clear(self, section: str, here: str, there: str, description: str = "", **step: Any) -> Story:
        purpose = step.pop("purpose", None)
        self.record(section, here, "enquire", description=description, purpose=purpose, **step)
        yield self.dice.uniform(5, 15)
        pn = self.record(section, there, "give_pn", **step).pn
        yield self.dice.uniform(4, 10)
        if self.dice.random() < 0.01:
            with suppress(Refused):  # misheard, for the exception report to show
                self.record(section, here, "ask_line_clear", pn=str(10 + (int(pn) - 9) % 90), **step)
        self.record(section, here, "ask_line_clear", pn=pn, **step)
        yield self.dice.uniform(3, 8)
        self.record(section, there, "give_line_clear", **step)

    def ticket(self, section: str, here: str, there: str, description: str, **step: Any) -> Story:
        self.record(section, here, "enquire_on_paper", description=description, **step)
        yield 40
        pn = self.record(section, there, "reply_on_paper", **step).pn
        yield 70
        self.record(section, here, "issue_ticket", pn=pn, loco_pilot=f"Loco Pilot of {step['train']}", **step)

    def train(self, route: list[tuple[str, str, str, int]], up: bool, train: str, description: str) -> Story:
        for up_from, up_to, instrument, km in route if up else reversed(route):
            section, (here, there) = f"{up_from}-{up_to}", (up_from, up_to) if up else (up_to, up_from)
            line = ("up" if up else "down") if instrument == "double_line" else "single"
            step: dict[str, Any] = {"line": line, "train": train}
            token = {"token": str(self.dice.randint(1, 30))} if instrument == "token" else {}
            yield from self.claim(section, line)
            obtain = self.ticket if section in self.on_paper else self.line_clear
            yield from obtain(section, here, there, description, **step)
            if there != (route[-1][1] if up else route[0][0]):  # a train that ends its run would stay on its line
                running_lines.nominate(self.staff[self.on_duty[there]], there, train)
            if token:
                self.record(section, here, "issue_token", **step, **token)
            yield self.dice.uniform(30, 90)
            yield from self.signal(section, here, "train_entering", **step)
            yield km * HOUR / self.dice.uniform(*((38, 46) if description == "Goods" else (58, 72)))
            yield from self.signal(section, there, "train_out", proof="tail_lamp", **step, **token)
            self.busy.remove((section, line))

    def failure(self, section: str, cause: str, details: str, repaired_after: float | None) -> Story:
        station = section.split("-")[0]
        yield from self.claim(section, "up", "down")
        yield from self.signal(section, station, "suspend", cause=cause, details=details)
        yield from self.signal(section, station, "adopt_means", means="block_phone")
        self.on_paper.add(section)
        self.busy -= {(section, "up"), (section, "down")}
        if repaired_after is None:
            return
        yield from upkeep.attend(self.staff["SE"], Failure.objects.open().get(section=section))
        yield repaired_after
        yield from self.claim(section, "up", "down")
        repair = {"cause_found": "Line wire wet at a cable joint", "action_taken": "Joint remade and tested"}
        write(self.staff["SE"], section, station, "certify", **repair)
        yield 120
        yield from self.signal(section, station, "resume")
        self.on_paper.remove(section)
        self.busy -= {(section, "up"), (section, "down")}

    def shunt(self, section: str) -> Story:
        here, there = section.split("-")
        step: dict[str, Any] = {"line": "up", "train": "70123"}
        yield from self.claim(section, "up")
        yield from self.line_clear(section, here, there, "Shunting engine", purpose="block_forward", **step)
        self.record(
            section, here, "issue_order", loco_pilot="Loco Pilot of 70123", movement="Draw out of road 3", **step
        )
        yield 60
        yield from self.signal(section, here, "train_entering", **step)
        yield 420
        yield from self.signal(section, here, "shunt_complete", **step)
        self.busy.remove((section, "up"))

    def relief(self, incoming: dict[str, str], first: bool = False) -> Story:
        for section in Section.objects.all():
            for station in section.ends:
                if incoming[station] != self.on_duty[station] and not first:
                    busy = any(held == section.id for held, _ in self.busy)
                    self.record(section.id, station, "hand_over", reason="End of shift" if busy else None)
                if incoming[station] != self.on_duty[station] or first:
                    write(self.staff[incoming[station]], section.id, station, "take_charge", test="passed")
        self.on_duty = incoming
        yield 0


def generate(days: int) -> None:
    running_lines.create()
    past = Days(days)
    start, end = past.now, past.end
    visitors = dict(past.on_duty)
    simulated = {code: division.simulated(code) for code in division.STATIONS}
    for hour in range(int((end - LAST_TRAIN_BEFORE_END - start) / timedelta(hours=1)) + 1):
        when = start + timedelta(hours=hour)
        if hour % 8 == 0:
            past.plan(when, past.relief(simulated if hour % 16 else visitors, first=hour == 0))
        _plan_trains(past, when)
    past.plan(end - timedelta(hours=19), past.failure("SNG-MDJ", "contact", "Bell rings by itself", 2 * HOUR))
    for hours_ago, findings in ((23, ("Fuse blown", "Fuse renewed")), (7, ("Cable core earthed", "Spare core used"))):
        failure = upkeep.signal_failure(past.staff[simulated["SNG"]], past.staff["ESM"], *findings)
        past.plan(end - timedelta(hours=hours_ago), failure)
    past.plan(end - timedelta(hours=9), past.shunt("MDJ-KSP"))
    past.plan(end - timedelta(hours=2), past.failure("KSP-NDG", "glass_broken", "Train Coming From dial", None))
    past.plan(end, past.relief(simulated))
    past.play()
    running_lines.stable_a_load(past.staff[simulated[division.HOME]])
    upkeep.maintain(past.staff["SE"])


def _plan_trains(past: Days, when: datetime) -> None:
    hour, up = when.hour, when.hour % 2 == 0
    description = ("Express", "Passenger", "Goods")[hour % 3]
    train = f"GDS{hour + 1}" if description == "Goods" else str((12601, 56301)[hour % 3] + hour)
    past.plan(
        when + timedelta(minutes=past.dice.uniform(2, 10)), past.train(division.MAIN_LINE, up, train, description)
    )
    if hour % 3 == 0:
        past.plan(when + timedelta(minutes=15), past.train(division.BRANCH, up, str(56701 + hour), "Passenger"))

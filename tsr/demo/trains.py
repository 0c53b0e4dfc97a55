"""The demo's past trains, and the Station Masters' reliefs."""

import itertools
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from register.errors import Refused
from register.models import Section, Staff
from tsr.demo import gates, running_lines
from tsr.demo.days import CHARGE, HOUR, MINUTE, Days, Story


class Train(NamedTuple):
    number: str
    description: str
    up: bool = True


class Passage:
    """One train through one section."""

    def __init__(self, past: Days, section: Section, train: Train, line: str = "") -> None:
        self.past, self.section, self.train = past, section, train
        self.here, self.there = section.ends if train.up else section.ends[::-1]
        self.line = line or (("up" if train.up else "down") if section.layout.is_double else "single")
        self.step: dict[str, Any] = {"line": self.line, "train": train.number}
        self.token: dict[str, Any] = {}
        self.followed_at: set[str] = set()  # the stations whose own log must follow it

    def enter(self, station: str, action: str, **fields: Any) -> Any:
        write = self.past.record if station in self.followed_at else self.past.routine
        return write(self.section, station, action, **self.step, **fields)

    def issue(self, action: str, **fields: Any) -> None:
        pilot = f"Loco Pilot of {self.train.number}"
        self.past.record(self.section, self.here, action, **self.step, loco_pilot=pilot, **fields)

    def close_gates(self, station: str) -> Story:
        failed = {it.gate for it in self.past.state(self.section).cautions}
        for gate in self.section.gates:
            if gate.station == station and gate.name not in failed:
                advice = self.enter(station, "advise_gate", gate=gate.name)
                if advice.pn:
                    yield self.past.dice.uniform(40, 80)
                    self.enter(station, "gate_closed", gate=gate.name, pn=gates.gatemans_pn(advice.seq))

    def line_clear(self, purpose: str | None = None, **more: Any) -> Story:
        dice = self.past.dice
        self.enter(self.here, "enquire", description=self.train.description, purpose=purpose, **more)
        yield dice.uniform(5, 15)
        pn = self.enter(self.there, "give_pn").pn
        yield dice.uniform(4, 10)
        yield from self.close_gates(self.here)
        if dice.random() < 0.004:
            with suppress(Refused):  # misheard, for the exception report to show
                wrong = str(10 + (int(pn) - 9) % 90)
                self.past.record(self.section, self.here, "ask_line_clear", pn=wrong, **self.step)
        self.enter(self.here, "ask_line_clear", pn=pn)
        yield dice.uniform(3, 8)
        yield from self.close_gates(self.there)
        self.enter(self.there, "give_line_clear")
        if self.section.instrument == "token":
            self.token = {"token": str(dice.randint(1, 30))}
            self.enter(self.here, "issue_token", **self.token)

    def ticket(self) -> Story:
        self.enter(self.here, "enquire_on_paper", description=self.train.description)
        yield 40
        yield from self.close_gates(self.there)
        pn = self.enter(self.there, "reply_on_paper").pn
        yield 70
        yield from self.close_gates(self.here)
        self.issue("issue_ticket", pn=pn)

    def authority(self) -> Story:
        return self.ticket() if self.past.state(self.section).line(self.line).suspended else self.line_clear()

    def signal(self, station: str, action: str, answered_after: float = 0, **fields: Any) -> Story:
        entry = self.enter(station, action, **fields)
        yield answered_after or self.past.dice.uniform(3, 9)
        self.past.routine(self.section, self.section.layout.other(station), "acknowledge", entry=entry.seq)

    def leave(self) -> Story:
        yield self.past.dice.uniform(30, 90)
        if self.past.needs_caution_order(self.section, self.line):
            self.issue("issue_caution_order")
        yield from self.signal(self.here, "train_entering")

    def arrive(self, answered_after: float = 0) -> Story:
        speeds = (38, 46) if self.train.description == "Goods" else (58, 72)
        yield self.section.km * HOUR / self.past.dice.uniform(*speeds)
        yield from self.signal(self.there, "train_out", answered_after, proof="tail_lamp", **self.token)

    def whole(self) -> Story:
        yield from self.authority()
        yield from self.leave()
        yield from self.arrive()


def run(past: Days, route: Sequence[Section], train: Train, nominating: Sequence[str] = ()) -> Story:
    """From one end of a route to the other. The stations in `nominating` give it a running line."""
    sections, on_a_line = route if train.up else route[::-1], set[str]()
    for section in sections:
        passage = Passage(past, section, train)
        passage.followed_at = on_a_line
        yield from past.claim(section, passage.line)
        yield from passage.authority()
        if passage.there in nominating and section is not sections[-1]:  # at the last it would stay on its line
            past.store()
            running_lines.nominate(past.on_duty[section.id, passage.there], passage.there, train.number)
            on_a_line.add(passage.there)
        yield from passage.leave()
        yield from passage.arrive()
        past.release(section, passage.line)


def shunt(past: Days, section: Section) -> Story:
    passage = Passage(past, section, Train("70123", "Shunting engine"))
    yield from past.claim(section, passage.line)
    yield from passage.line_clear("block_forward", until=past.in_minutes(15))
    passage.issue("issue_order", movement="Draw out of road 3")
    yield from passage.leave()
    yield 7 * MINUTE
    yield from past.signal(section, passage.here, "shunt_complete", **passage.step)
    past.release(section, passage.line)


def relief(past: Days, section: Section, station: str, incoming: Staff) -> Story:
    """It waits up to half an hour for the section to be clear."""
    for minutes in itertools.count():
        yield from past.claim(section, CHARGE)
        past.release(section, CHARGE)
        state = past.state(section)
        busy = any(line.moves for line in state.lines)
        if not state.awaited and (not busy or minutes >= 30):
            break
        yield MINUTE
    if (section.id, station) in past.on_duty:
        past.routine(section, station, "hand_over", reason="End of shift" if busy else None)
    past.on_duty[section.id, station] = incoming
    past.routine(section, station, "take_charge", test="not_tested" if busy or state.failure else "passed")

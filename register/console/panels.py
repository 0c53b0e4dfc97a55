"""A station's console: a panel for each of its sections.

A panel is drawn from its own section alone, and holds nothing of the person or the moment. What time alone shows or
hides carries its times, for the browser to act on. So the same markup serves until the next entry, or `stale_at`.
"""

import json
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple
from zlib import crc32

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from interlock import hazards
from interlock.fields import DANGER_BELLS
from interlock.rules.danger import DUTIES
from interlock.surroundings import runaways_towards
from register import clock
from register.console import approaching, prompts
from register.console.desk import Desk
from register.console.dials import Lane
from register.console.due import due_at
from register.console.notes import FRESH, FormLink, Note, forms_issued, notes
from register.console.prompts import Prompt
from register.console.questions import line_in_words
from register.console.steps import StepForm, step_named
from register.sections import dangers
from register.sections.presentation import Seen

ROW = 2  # the width of a row of questions under a dial, in half-rows
_FACES = {"tokenless_handle": "handle", "tokenless_push_button": "push_button", "token": "token"}


class Alarm(NamedTuple):
    """A danger signal that this end has yet to acknowledge."""

    desk: Desk
    seen: Seen
    meaning: str
    line: str
    own_duty: str
    far_duty: str
    step: StepForm | None


@dataclass
class Panel:
    desk: Desk
    lanes: list[Lane]
    step: StepForm | None  # due for the section as a whole
    other_steps: list[StepForm]  # also due, but their dial already shows another step
    prompts: list[Prompt]
    time_checked: bool = False  # today, in this section's register

    @property
    def face(self) -> str:
        if self.desk.layout.instrument.has_axle_counter:
            return "register/console/faces/axle_counter.html"
        return f"register/console/faces/{_FACES.get(self.desk.section.instrument, 'dial')}.html"

    @property
    def instrument(self) -> str:
        return _(self.desk.layout.instrument.label)

    @property
    def chips(self) -> list[StepForm]:
        """What is due but has no dial to stand under. Each is a button that fetches its form."""
        return sorted(filter(None, (self.step, *self.other_steps)), key=lambda it: not it.pressing)

    @cached_property
    def awaiting(self) -> Counter[str]:
        """How many steps are due, by their urgency."""
        steps = (*self.chips, *(lane.step for lane in self.lanes))
        return Counter(it.urgency for it in steps if it and it.pressing)

    @property
    def turn(self) -> str:
        """`now` or `later` when a step awaits this end, and else `theirs` or nothing."""
        if self.awaiting:
            return "now" if self.awaiting["now"] else "later"
        sent = any(signal.station == self.desk.station for signal in self.desk.state.awaited)
        return "theirs" if sent or any(lane.turn == "theirs" for lane in self.lanes) else ""

    @cached_property
    def dangers(self) -> list[str]:
        standing = dict.fromkeys(it for on_a_line in self.desk.dangers.values() for it in on_a_line)
        return [dangers.in_words(it) for it in hazards.of_kind(standing, *hazards.OBSTRUCTIONS)]

    @property
    def runaway(self) -> bool:
        """Whether vehicles are running away towards this station."""
        return bool(self.dangers and runaways_towards(self.desk.station, [(self.desk.section.id, self.desk.state)]))

    @property
    def danger_step(self) -> StepForm | None:
        return step_named(self.desk, {"action": "emergency"})

    @property
    def showing(self) -> list[tuple[Prompt, StepForm | None]]:
        """Every prompt, due or not. The browser shows each from its time."""
        return [(it, step_named(self.desk, {"action": it.action})) for it in self.prompts]

    @property
    def stale_at(self) -> datetime:
        """When it must be drawn again though nothing has been recorded: a wait ends, or the day does."""
        waits = (wait.until for lane in self.lanes for wait in lane.waits)
        # Not at the stroke of midnight, or every console would ask at once.
        spread = timedelta(seconds=crc32(self.desk.station.encode()) % FRESH.seconds)
        return min([clock.span(self.desk.now.date())[1] + spread, *waits])

    @property
    def coming(self) -> list[approaching.Approaching]:
        return approaching.coming(self.desk)

    @property
    def sent_on(self) -> str:
        return json.dumps(approaching.sent_on(self.desk))

    @property
    def notes(self) -> list[Note]:
        return notes(self.desk)

    @property
    def forms(self) -> list[FormLink]:
        return forms_issued(self.desk)

    @property
    def bells(self) -> list[Seen]:
        """The far end's latest signals. The page rings those that are new to it."""
        rung = (it for it in self.desk.seen.values() if "bells" in it.data and it.entry.station == self.desk.far)
        return [it for it in rung if not it.entry.late and not it.heard]

    @property
    def alarms(self) -> list[Alarm]:
        desk = self.desk
        signals = [it for it in desk.state.awaited if it.action == "emergency" and it.station == desk.far]
        return [] if desk.end.on_paper else [_alarm(desk, desk.seen[it.entry]) for it in signals]

    @property
    def urls(self) -> dict[str, str]:
        url = self.desk.url
        steps = {action: url("console-step", action=action) for action in ("emergency", "suspend", "gap")}
        return {**steps, "menu": url("console-menu"), "register": url("console-register")}


def panels_of(desks: list[Desk]) -> list[Panel]:
    checked = {code: prompts.time_checked([it for it in desks if it.station == code]) for code in _stations(desks)}
    return [_panel(desk, desk.section.id in checked[desk.station]) for desk in desks]


def next_change(panels: list[Panel], now: datetime) -> datetime:
    """When the console must be fetched again though nothing has been recorded."""
    return min([now + FRESH, *(panel.stale_at for panel in panels)])


def _stations(desks: list[Desk]) -> set[str]:
    return {desk.station for desk in desks}


def _panel(desk: Desk, time_checked: bool) -> Panel:
    room = ROW * ((1 if desk.layout.is_double else 2) + desk.late)
    first: dict[str, StepForm] = {}
    others = []
    for due in due_at(desk):
        step = StepForm(desk, [due.option], pressing=due.pressing, room=room)
        if first.setdefault(due.line, step) is not step:
            others.append(step)
    timed = [] if desk.late else prompts.prompts(desk, time_checked)
    lanes = [Lane(desk, line, first.get(line.name), []) for line in desk.state.lines]
    lanes.sort(key=lambda lane: desk.layout.sender(lane.line.name) != desk.station)  # Train Going To is on top
    return Panel(desk, lanes, first.get(""), others, timed, time_checked)


def _alarm(desk: Desk, seen: Seen) -> Alarm:
    bell = seen.fields["bell"]
    far_duty, own_duty = DUTIES[bell]
    step = step_named(desk, {"action": "acknowledge", "entry": str(seen.entry.seq)})
    held = [name for name, standing in desk.dangers.items() if any(it.entry == seen.entry.seq for it in standing)]
    line = _("Both lines") if len(held) > 1 else line_in_words(desk, seen.entry.line)
    return Alarm(desk, seen, _(DANGER_BELLS[bell]), line, _(own_duty), _(far_duty), step)

"""A station's console: a panel for each of its sections."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock.fields import DANGER_BELLS
from interlock.rules.danger import DUTIES
from register import clock
from register.console import prompts
from register.console.approaching import Approaching, approaching
from register.console.desk import Desk
from register.console.dials import Lane
from register.console.due import due_at
from register.console.notes import FRESH, FormLink, Note, forms_issued, notes
from register.console.prompts import Prompt
from register.console.questions import line_in_words
from register.console.steps import StepForm, step_named
from register.sections.presentation import Seen

LANE_KEYS = "ABCDEFGHIJKL"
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

    @property
    def face(self) -> str:
        if self.desk.layout.instrument.has_axle_counter:
            return "register/console/faces/axle_counter.html"
        return f"register/console/faces/{_FACES.get(self.desk.section.instrument, 'dial')}.html"

    @property
    def instrument(self) -> str:
        return _(self.desk.layout.instrument.label)

    @property
    def turn(self) -> str:
        turns = {lane.turn for lane in self.lanes}
        if "yours" in turns or (self.step and self.step.pressing):
            return "yours"
        sent = any(signal.station == self.desk.station for signal in self.desk.state.awaited)
        return "theirs" if sent or "theirs" in turns else ""

    @property
    def showing(self) -> list[tuple[Prompt, StepForm | None]]:
        due = [it for it in self.prompts if it.at <= self.desk.now]
        return [(it, step_named(self.desk, {"action": it.action})) for it in due]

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
    trains, checked = approaching(desks), prompts.time_checked(desks)
    panels = [_panel(desk, trains, desk.section.id in checked) for desk in desks]
    for lane, key in zip((lane for panel in panels for lane in panel.lanes), LANE_KEYS, strict=False):
        lane.key = key
    return panels


def next_change(panels: list[Panel], now: datetime) -> datetime:
    """When the console will next look different though nothing has been recorded."""
    times = [prompt.at for panel in panels for prompt in panel.prompts]
    times += [wait.until for panel in panels for lane in panel.lanes for wait in lane.waits]
    return min([now + FRESH, clock.span(now.date())[1], *(it for it in times if it > now)])


def _panel(desk: Desk, trains: list[Approaching], time_checked: bool) -> Panel:
    room = ROW * ((1 if desk.layout.is_double else 2) + desk.late)
    first: dict[str, StepForm] = {}
    others = []
    for due in due_at(desk):
        step = StepForm(desk, [due.option], trains, due.pressing, room)
        if first.setdefault(due.line, step) is not step:
            others.append(step)
    timed = [] if desk.late else prompts.prompts(desk, time_checked)
    lanes = [
        Lane(desk, line, first.get(line.name), [it.short for it in timed if it.line == line.name and it.at <= desk.now])
        for line in desk.state.lines
    ]
    lanes.sort(key=lambda lane: desk.layout.sender(lane.line.name) != desk.station)  # Train Going To is on top
    return Panel(desk, lanes, first.get(""), others, timed)


def _alarm(desk: Desk, seen: Seen) -> Alarm:
    bell = seen.fields["bell"]
    far_duty, own_duty = DUTIES[bell]
    step = step_named(desk, {"action": "acknowledge", "entry": str(seen.entry.seq)})
    step = step or step_named(desk, {"action": "take_charge"})
    held = [name for name, standing in desk.dangers.items() if any(it.entry == seen.entry.seq for it in standing)]
    line = _("Both lines") if len(held) > 1 else line_in_words(desk, seen.entry.line)
    return Alarm(desk, seen, _(DANGER_BELLS[bell]), line, _(own_duty), _(far_duty), step)

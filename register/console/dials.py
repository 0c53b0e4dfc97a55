"""One line of a section: what its dial shows, and whose turn it is."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from interlock import RULES, hazards
from interlock.fields import DANGER_BELLS, INDICATIONS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.state import ASKED, UNIT, Hazard, Line, Movement
from register import clock
from register.console import phone_scripts, printing, prompts
from register.console.desk import Desk
from register.console.notes import FormLink, with_outdated_order
from register.console.questions import line_in_words
from register.console.spoken import Spoken, to_say
from register.console.steps import StepForm
from register.sections import running_times
from register.sections.works import unit_in_words

STAGES = {
    "enquired": gettext_noop("enquired"),
    "pn_given": gettext_noop("PN given"),
    "asked": gettext_noop("Is Line Clear asked"),
    "cleared": gettext_noop("yet to enter"),
    "entered": gettext_noop("in the section"),
    "proposed": gettext_noop("permission asked"),
    "agreed": gettext_noop("agreed"),
}
LETTERS_FOR_UNITS = 24  # of their names and their stations' codes, on the smallest dial
WORKINGS = {
    "paper": gettext_noop("Suspended"),
    "interrupted": gettext_noop("Interrupted"),
    "single_line": gettext_noop("Single line working"),
}
# What a dial says in place of Line Closed or Line Clear, when either would mislead.
_INSTEAD = {
    "danger": gettext_noop("Danger"),
    "held": gettext_noop("Not free"),
    "authority": gettext_noop("On written authority"),
}


@dataclass
class Lane:
    """A line's dial on the console, with the step and the alerts that stand under it."""

    desk: Desk
    line: Line
    step: StepForm | None
    alerts: list[str]  # shown before its own flags

    @property
    def id(self) -> str:
        return f"{self.desk.section.id}-{self.line.name}"

    @property
    def name(self) -> str:
        return _(LINE_NAMES[self.line.name])

    @property
    def in_words(self) -> str:
        return line_in_words(self.desk, self.line.name)

    @property
    def side(self) -> str:
        """`going` or `coming`; nothing for a two-way line with no movement on it."""
        desk, move = self.desk, self.line.holder or next(iter(self.line.moves), None)
        single_line = desk.state.single_line
        if desk.layout.is_double and not (move and single_line and single_line.line == self.line.name):
            return "going" if desk.layout.sender(self.line.name) == desk.station else "coming"
        return "" if move is None else "going" if move.origin == desk.station else "coming"

    @property
    def title(self) -> str:
        return {"going": _("Train Going To"), "coming": _("Train Coming From")}.get(self.side, _("Single line"))

    @property
    def set_to(self) -> str:
        """Where a single line instrument stands. It moves only once Line Clear is given."""
        if self.shows in _INSTEAD:
            return ""
        return self.side if self.line.holder else "closed"

    @property
    def in_danger(self) -> bool:
        return bool(hazards.of_kind(self.desk.dangers[self.line.name], *hazards.OBSTRUCTIONS))

    @cached_property
    def shows(self) -> str:
        """The line's indication, unless that would make it look free, or claim a Line Clear that does not stand."""
        line, holder, single_line = self.line, self.line.holder, self.desk.state.single_line
        if line.indication == "train_on_line":
            return line.indication
        if self.in_danger:
            return "danger"
        if holder and (holder.barred or holder.doubted):
            return "held"
        if holder:
            given = any(RULES[it.entry.action].gives_line_clear for it in self.desk.entries_of(holder.run))
            return "authority" if holder.authority and not given else line.indication
        shut = single_line and single_line.line != line.name
        return "held" if shut or line.blocked or hazards.of_kind(line.hazards, *hazards.UNACCOUNTED) else "line_closed"

    @property
    def indication(self) -> str:
        return _((INDICATIONS | _INSTEAD)[self.shows])

    @property
    def to_print(self) -> list[FormLink]:
        """Printing waits while somebody else does."""
        return [] if self.step and self.step.urgency == "now" else printing.to_print(self.desk, self.line)

    @property
    def trains(self) -> list[tuple[str, str]]:
        return [(move.train, _progress(move)) for move in self.line.moves]

    @property
    def shown_trains(self) -> list[tuple[str, str]]:
        return [(move.train, _progress(move)) for move in self.line.moves if move.purpose != UNIT]

    @property
    def units(self) -> list[tuple[Movement, str]]:
        """Those that the dial has room to name, each with its words. The panel's notices list them all."""
        units = self.line.units
        if units and self.spoken:
            units = [it for it in units if it.train == self.spoken.train]
        room = sum(len(it.train + it.clear_to) for it in units) <= LETTERS_FOR_UNITS
        return [(it, unit_in_words(it)) for it in units] if room else []

    @property
    def block_end(self) -> datetime | None:
        return running_times.block_end(self.line)

    @property
    def caution(self) -> str:
        """The gravest thing that the cautions on this line call for, in a word or two."""
        in_force = self.desk.state.cautions and self.desk.state.cautions_on(self.line.name)
        if not in_force or self.line.blocked:
            return ""
        if with_outdated_order(self.desk, self.line):
            return _("Order outdated")
        return _("Gate failed") if any(it.gate for it in in_force) else _("Caution")

    @property
    def token(self) -> str:
        return self.line.holder.token if self.line.holder else ""

    @property
    def flags(self) -> list[str]:
        state, line = self.desk.state, self.line
        working = WORKINGS.get(state.working(line.name), "")
        if state.single_line and state.single_line.line != line.name:
            working = gettext_noop("Shut")
        elif line.blocked and self.desk.state.suspended_for_a_block:
            working = ""
        dangers = Counter(map(_flag, self.desk.dangers[line.name]))
        flags = [
            *(it if count == 1 else f"{it} × {count}" for it, count in dangers.items()),
            line.blocked and _("Line block"),
            working and _(working),
            line.reset and _("Reset in hand"),
        ]
        return [*dict.fromkeys(self.alerts), *filter(None, flags)]

    @property
    def shown_flags(self) -> list[str]:
        """A block that has an end is flagged with its time instead."""
        return [it for it in self.flags if not (self.block_end and it == _("Line block"))]

    @cached_property
    def spoken(self) -> Spoken | None:
        return next(iter(to_say(self.desk, self.line)), None)

    @property
    def pn(self) -> str:
        """The Private Number that this end has just given, and must read out."""
        return self.spoken.pn if self.spoken else ""

    @cached_property
    def waits(self) -> list[prompts.Wait]:
        return prompts.waits(self.desk, self.line)

    @property
    def identity(self) -> list[phone_scripts.Timing]:
        return phone_scripts.identity_to_prove(self.desk, self.line)

    @cached_property
    def turn(self) -> str:
        """`yours`, `theirs`, or nothing when the line waits for neither end."""
        if self.step and self.step.pressing:
            return "yours"
        sent = any(self.line.name in it.holds and it.station == self.desk.station for it in self.desk.state.awaited)
        busy = (self.line.moves or self.line.reset) and not self.withheld
        return "theirs" if self.desk.in_charge and (sent or (busy and not self.waits and not self._held_here)) else ""

    @property
    def withheld(self) -> bool:
        """Whether Line Clear has been asked of this end, which the rules do not let give it."""
        asked = any(it.stage == ASKED and it.asker == self.desk.far for it in self.line.moves)
        return asked and self.desk.in_charge and not self.step and not self.desk.state.awaited

    @property
    def _held_here(self) -> bool:
        """Whether the far end must wait for this one to answer a signal or agree a means of communication."""
        state = self.desk.state
        no_means = self.line.suspended and state.failure and not state.failure.means and not state.interrupted
        no_means = no_means and not self.desk.state.suspended_for_a_block
        return bool(no_means) or any(self.line.name in signal.holds for signal in state.awaited)


def _flag(hazard: Hazard) -> str:
    return (
        _("Danger %(bell)s") % {"bell": hazard.kind} if hazard.kind in DANGER_BELLS else _(hazards.LABELS[hazard.kind])
    )


def _progress(move: Movement) -> str:
    parts = [_(PURPOSES[move.purpose])] if move.is_shunt else []
    if move.cancelling:
        parts.append(_("being cancelled"))
    elif move.left_at:
        parts.append(_("left %(time)s") % {"time": clock.hhmm(clock.from_epoch(move.left_at))})
    elif move.doubted:
        parts.append(_("Line Clear to be given again"))
    elif move.barred or (move.misnamed and move.authority):
        parts.append(_("must not start"))
    else:
        parts.append(move.authority or _(STAGES[move.stage]))
    return ", ".join(parts)

"""What the line diagram says of one section."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext as _

from interlock import State, hazards
from interlock.causes import CAUSES, IRREGULAR
from interlock.fields import INDICATIONS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.state import Hazard, Line, Movement
from register import clock
from register.models import Section
from register.sections import dangers, running_times, works

# The failure register can add a hazard with no entry being made, but only while something has failed.
LOOK_AGAIN = timedelta(seconds=5)


class Track(NamedTuple):
    name: str
    indication: str
    words: str
    trains: list[str]
    out_of_order: bool


class Alert(NamedTuple):
    level: str  # a badge's class: bad, warn, or none for what is not pinned
    words: str
    alarm: str = ""  # names a danger, so that each sounds until it is silenced
    changes_at: datetime | None = None  # when the passing of time alone will change it


class Stretch(NamedTuple):
    section: Section
    tracks: list[Track]
    alerts: list[tuple[str, str]]  # a badge's class, and its words
    pinned: tuple[Alert, ...] = ()
    changes_at: datetime | None = None


def stretch(section: Section, now: datetime, against: bool = False) -> Stretch:
    """`against` draws it with its Up direction to the left."""
    state = section.state
    standing = dangers.by_line(section, state)
    found = [alert for line in state.lines for alert in _line_alerts(section, line, standing[line.name], now)]
    found += _section_alerts(section, state)
    times = [it.changes_at for it in found if it.changes_at]
    if state.failure or any(line.hazards for line in state.lines):
        times.append(now + LOOK_AGAIN)
    return Stretch(
        section,
        [_track(section, line, against) for line in state.lines],
        [(it.level, it.words) for it in found if it.words],
        tuple(it for it in found if it.level),
        min(times, default=None),
    )


def _track(section: Section, line: Line, against: bool) -> Track:
    trains = [_named(section, move, against) for move in line.moves if move.holds_line]
    out_of_order = bool(line.suspended or line.hazards or line.blocked)
    name, words = gettext(LINE_NAMES[line.name]), gettext(INDICATIONS[line.indication])
    return Track(name, line.indication, words, trains, out_of_order)


def _named(section: Section, move: Movement, against: bool) -> str:
    name = f"{move.train} ({gettext(PURPOSES[move.purpose])})" if move.is_shunt else move.train
    return f"{name} →" if (move.origin == section.up_from_id) != against else f"← {name}"


def _line_alerts(section: Section, line: Line, standing: list[Hazard], now: datetime) -> Iterator[Alert]:
    name = gettext(LINE_NAMES[line.name])
    for it in standing:
        alarm = f"{section.id}/{it.entry}/{it.kind}" if it.kind in hazards.OBSTRUCTIONS else ""
        yield Alert("bad", f"{name}: {dangers.in_words(it)}", alarm)
    for move in line.moves:
        due = running_times.due_by(section, move, line)
        if due and due < now:
            yield Alert("bad", _("%(train)s is overdue") % {"train": move.train})
        elif due:
            yield Alert("", "", changes_at=due)
    if line.blocked:
        yield _line_block(line, now)


def _line_block(line: Line, now: datetime) -> Alert:
    """All that a blocked line shows."""
    words = _("%(line)s: line block (%(reason)s)") % {"line": gettext(LINE_NAMES[line.name]), "reason": line.blocked}
    if line.units:
        words += ": " + "; ".join(map(works.unit_in_words, line.units))
    due = running_times.block_end(line)
    if due is None:
        return Alert("warn", words)
    minute = clock.whole_minute(due)
    time = {"time": f"{minute:%H:%M}" if minute.date() == clock.day_of(now) else f"{minute:%d-%m %H:%M}"}
    midnight = clock.span(clock.day_of(now))[1]
    if due < now:
        return Alert("bad", words + ", " + _("overrun: was due to end at %(time)s") % time, changes_at=midnight)
    return Alert("warn", words + ", " + _("due to end at %(time)s") % time, changes_at=min(due, midnight))


def _section_alerts(section: Section, state: State) -> Iterator[Alert]:
    failure = state.failure
    if state.interrupted:
        yield Alert("bad", _("Total interruption"), f"{section.id}/{failure and failure.entry}/interrupted")
    if state.single_line:
        line = gettext(LINE_NAMES[state.single_line.line])
        yield Alert("warn", _("Single line working on the %(line)s line") % {"line": line})
    # A line block's own alert says that the line is out of use.
    if failure and not state.suspended_for_a_block:
        causes = ", ".join(gettext(CAUSES[cause].label) for cause in failure.causes)
        words = _("Block working suspended: %(causes)s") % {"causes": causes}
        # A train that is where it has no authority to be is a danger for as long as it is in the section.
        reported = max((move.reported for line in state.lines for move in line.moves), default=0)
        if reported and any(cause in IRREGULAR for cause in failure.causes):
            yield Alert("bad", words, f"{section.id}/{reported}/irregularity")
        else:
            yield Alert("warn", words)
    for caution in state.cautions:
        yield Alert("warn" if caution.gate else "", works.caution_in_words(caution))
    for code, end in zip(section.ends, state.ends, strict=True):
        if end.on_paper:
            yield Alert("", _("%(station)s is kept on paper") % {"station": code})

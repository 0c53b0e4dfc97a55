"""What the line diagram says of one section."""

from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext as _

from interlock import State
from interlock.causes import CAUSES
from interlock.fields import INDICATIONS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.state import Hazard, Line, Movement
from register.models import Section
from register.sections import dangers, running_times


class Track(NamedTuple):
    name: str
    indication: str
    words: str
    trains: list[str]
    out_of_order: bool


class Stretch(NamedTuple):
    section: Section
    tracks: list[Track]
    alerts: list[tuple[str, str]]  # a badge's class, and its words


def stretch(section: Section, now: datetime) -> Stretch:
    state = section.state
    standing = dangers.by_line(section, state)
    alerts = [alert for line in state.lines for alert in _line_alerts(section, line, standing[line.name], now)]
    return Stretch(section, [_track(section, line) for line in state.lines], alerts + _section_alerts(section, state))


def _track(section: Section, line: Line) -> Track:
    trains = [_named(section, move) for move in line.moves if move.holds_line]
    out_of_order = bool(line.suspended or line.hazards or line.blocked)
    name, words = gettext(LINE_NAMES[line.name]), gettext(INDICATIONS[line.indication])
    return Track(name, line.indication, words, trains, out_of_order)


def _named(section: Section, move: Movement) -> str:
    name = f"{move.train} ({gettext(PURPOSES[move.purpose])})" if move.is_shunt else move.train
    return f"{name} →" if move.origin == section.up_from_id else f"← {name}"


def _line_alerts(section: Section, line: Line, standing: list[Hazard], now: datetime) -> list[tuple[str, str]]:
    name = gettext(LINE_NAMES[line.name])
    alerts = [("bad", f"{name}: {dangers.in_words(it)}") for it in standing]
    for move in line.moves:
        due = running_times.due_by(section, move)
        if due and due < now:
            alerts.append(("bad", _("%(train)s is overdue") % {"train": move.train}))
    if line.blocked:
        alerts.append(("warn", _("%(line)s: line block (%(reason)s)") % {"line": name, "reason": line.blocked}))
    return alerts


def _section_alerts(section: Section, state: State) -> list[tuple[str, str]]:
    alerts = [("bad", _("Total interruption"))] if state.interrupted else []
    if state.single_line:
        line = gettext(LINE_NAMES[state.single_line.line])
        alerts.append(("warn", _("Single line working on the %(line)s line") % {"line": line}))
    if state.failure:
        causes = ", ".join(gettext(CAUSES[cause].label) for cause in state.failure.causes)
        alerts.append(("warn", _("Block working suspended: %(causes)s") % {"causes": causes}))
    for code, end in zip(section.ends, state.ends, strict=True):
        if end.on_paper:
            alerts.append(("", _("%(station)s is kept on paper") % {"station": code}))
    return alerts

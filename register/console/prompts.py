"""Reminders that appear as time passes, such as an overdue train, and when each will appear."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock import RULES
from interlock.case import Case, Step
from interlock.rules.interruption import INTERVAL
from interlock.state import ASKED, ENQUIRED, PROPOSED, Line, Moment, Movement
from register import clock
from register.clock_steps import allowances
from register.console.desk import Desk
from register.console.questions import line_in_words
from register.sections import reads, running_times
from register.sections.presentation import Seen

UNANSWERED = timedelta(seconds=20)  # GR 14.06
TIME_CHECK = time(16)  # SR 4.01
EARLY_CHECK = timedelta(minutes=15)


class Prompt(NamedTuple):
    at: datetime  # from when it shows
    line: str
    short: str  # beside the dial
    text: str
    action: str = ""  # the step that answers it


class Wait(NamedTuple):
    label: str
    until: datetime


def prompts(desk: Desk, time_checked: bool) -> list[Prompt]:
    """The reminders that show now, and those that will unless something is recorded first."""
    found = [_unanswered(desk, seen) for seen in _calls(desk)]
    found += [it for line in desk.state.lines for move in line.moves for it in _overdue(desk, line, move)]
    found += [it for line in desk.state.lines for it in _overrun(desk, line)]
    if desk.in_charge and not time_checked:
        text = _("16:00: check the station clock with Control (SR 4.01).")
        found.append(Prompt(_time_check_at(desk.now), "", "", text, "time_check"))
    return found


def time_checked(desks: list[Desk]) -> set[str]:
    """The sections in whose register a station has recorded today's time check."""
    if not desks:
        return set()
    now = desks[0].now
    today = _time_check_at(now) - EARLY_CHECK, clock.span(now.date())[1]
    return {it.section.id for it in desks if reads.has_recorded(it.section, it.station, "time_check", *today)}


def waits(desk: Desk, line: Line) -> list[Wait]:
    """The waits still running on a line. When one runs out, the offers change with no new entry."""
    release = desk.layout.instrument.time_release
    starts: list[tuple[str, Moment | None, int]] = [
        (_("Time release"), move.consented, release) for move in line.moves if move.cancelling == "consented"
    ]
    if desk.state.interrupted:
        one_way = desk.layout.is_double and not desk.state.single_line
        last = line.last_entered if one_way else line.opening.last_sent if line.opening else None
        starts.append((_("Next train in"), last, INTERVAL))
    starts.append((_("Relief engine waits"), line.loose_since, INTERVAL))
    running = [(label, start, seconds) for label, start, seconds in starts if start]
    if not running:
        return []
    asking = Step("", desk.station, "", recorded_at=desk.now.timestamp(), late=desk.late)
    case = Case(desk.layout, desk.state, asking._replace(clock_steps=allowances.latest()))
    found = [Wait(label, clock.from_epoch(case.start_of_wait(start) + seconds)) for label, start, seconds in running]
    return [wait for wait in found if wait.until > desk.now]


def _time_check_at(now: datetime) -> datetime:
    return datetime.combine(now.date(), TIME_CHECK, clock.IST)


def _calls(desk: Desk) -> Iterator[Seen]:
    """The signals that one end has sent and the other has yet to answer."""
    yield from (desk.seen[signal.entry] for signal in desk.state.awaited)
    for line in desk.state.lines:
        if any(line.name in signal.holds for signal in desk.state.awaited):
            continue
        for move in line.moves:
            asking = move.stage in (ENQUIRED, ASKED, PROPOSED) or move.paper == "enquired" or move.cancelling == "asked"
            if asking and move.purpose != "test":
                # What passes with a gateman or a Loco Pilot is no call to the other end.
                yield from [it for it in desk.entries_of(move.run) if _is_a_call(it)][-1:]


def _is_a_call(seen: Seen) -> bool:
    return not RULES[seen.entry.action].in_gate_register and seen.entry.action != "issue_caution_order"


def _unanswered(desk: Desk, seen: Seen) -> Prompt:
    names = {"signal": seen.label, "far": desk.far}
    if seen.entry.station == desk.station:
        text = _("%(signal)s: no answer from %(far)s in 20 seconds. Call again (GR 14.06).")
    else:
        text = _("%(signal)s: %(far)s has waited more than 20 seconds for your answer.")
    return Prompt(seen.entry.recorded_at + UNANSWERED, seen.entry.line, _("Unanswered"), text % names)


def _overrun(desk: Desk, line: Line) -> Iterator[Prompt]:
    if end := running_times.block_end(line):
        text = _("%(line)s: the line block was due to end at %(time)s. Tell Control, and extend it or lift it.")
        names = {"line": line_in_words(desk, line.name), "time": clock.hhmm(end)}
        yield Prompt(end, line.name, _("Block overrun"), text % names)


def _overdue(desk: Desk, line: Line, move: Movement) -> Iterator[Prompt]:
    if running_times.block_end(line):
        return  # the block's own overrun speaks for all that is in it
    due = running_times.due_by(desk.section, move, line)
    if due is None or any(it.run == move.run and RULES[it.action].arrival_of for it in desk.state.awaited):
        return
    if move.return_by:
        text = _("%(train)s was to be back by %(time)s. Find out where it is, and tell %(far)s and Control.")
    else:
        text = _("%(train)s is overdue since %(time)s. Tell %(far)s and Control, and caution the other line (GR 6.04).")
    names = {"train": move.train, "time": clock.hhmm(due), "far": desk.far}
    yield Prompt(due, line.name, _("Overdue"), text % names, "occurrence")

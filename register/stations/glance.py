"""The running lines at a glance, for `register/stations/glance.html`, and a station's state in words."""

from datetime import datetime, timedelta
from typing import Any

from django.utils.translation import gettext as _

from interlock.station import Yard, duty
from interlock.station.yard import LINE_STATES
from interlock.surroundings import on_the_way, runaways_towards
from register import clock
from register.api.shapes import form_url
from register.models import Entry, Section, StationEntry
from register.sections.surroundings import ARRIVALS
from register.stations import permissions

TIME_CHECK_HOUR = 16  # SR 4.01.1


def context(code: str) -> dict[str, Any]:
    """The partial draws nothing for a station that has no running lines and nothing to warn of."""
    log, sections = permissions.log_of(code), permissions.sections_at(code)
    yard, states = log.yard, [(it.id, it.state) for it in sections]
    coming = [move for _id, state in states for move in on_the_way(code, state, ARRIVALS)]
    waiting = [it.train for it in sorted(coming, key=lambda it: not it.holds_line) if not yard.kept_for(it.train)]
    runaways = dict.fromkeys(it.section for it in runaways_towards(code, states))
    issuing = StationEntry.objects.filter(log=code, seq__in=[paper.entry for paper in yard.papers])
    issued = {it.seq: it.data["forms"][0] for it in issuing}
    return {
        "glance": {
            "station": code,
            "seq": log.seq,
            "version": "-".join(map(str, (log.seq, len(log.lines), *(it.seq for it in sections)))),
            "station_class": log.station_class,
            "lines": [(line, _(LINE_STATES[line.state])) for line in map(yard.line, log.lines)],
            "papers": [(paper, form_url(issued[paper.entry]["id"])) for paper in yard.papers],
            "without_a_line": waiting if log.lines else [],
            "unplaced": yard.unplaced,
            "runaways": list(runaways),
        }
    }


def time_check_due(code: str, yard: Yard, sections: list[Section], now: datetime) -> bool:
    """One made in a section's register will do."""
    today = clock.span(now.date())[0]
    hour = today + timedelta(hours=TIME_CHECK_HOUR)
    if now < hour or yard.time_checked >= hour.timestamp():
        return False
    checks = Entry.objects.filter(section__in=sections, station=code, action=duty.TIME_CHECK.action, at__gte=hour)
    return not checks.exists()


def outstanding_in_words(yard: Yard) -> list[str]:
    return [item_in_words(item) for item in duty.outstanding(yard)]


def item_in_words(item: dict[str, str]) -> str:
    wordings = {
        "blocked": _("Line %(line)s is blocked: %(detail)s"),
        "occupied": _("Line %(line)s is occupied by %(detail)s"),
        "nominated": _("Line %(line)s is nominated for %(detail)s"),
        "voided": _("%(detail)s has lost its nomination to line %(line)s"),
        "unplaced": _("%(detail)s has arrived, and is on no recorded line"),
        "form": _("With the Loco Pilot: %(detail)s"),
        "barred": _("To be taken back from the Loco Pilot: %(detail)s"),
    }
    return wordings[item["what"]] % item

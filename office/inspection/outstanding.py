"""What is unfinished at a station now."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from failures.models import Failure
from interlock import RULES
from interlock.rules.duty import outstanding
from interlock.station import duty
from office.timeline.items import written
from register.board import diagram
from register.models import Section, Staff
from register.sections import daybook
from register.stations import glance, permissions

_ON_THE_BOARD = ("danger", "hazard", "line_block", "suspended", "unacknowledged")  # and so worded more fully below
_DOUBTFUL = ("voided", "barred", "unplaced")


class Matter(NamedTuple):
    where: str
    level: str  # a badge's class
    words: str
    url: str = ""


def at(staff: Staff, station: str, sections: list[Section], now: datetime) -> list[Matter]:
    """The gravest first."""
    found = [matter for it in sections if not it.closed for matter in _of_section(it, station, now)]
    for item in duty.outstanding(permissions.log_of(station).yard):
        found.append(Matter(station, "warn" if item["what"] in _DOUBTFUL else "", glance.item_in_words(item)))
    for failure in Failure.objects.seen_by(staff).at(station).outstanding().order_by("failed_at"):
        stage = failure.get_disconnection_display() if failure.disconnection else failure.get_stage_display()
        words = f"{failure.gear_label}: {failure.nature} ({written(failure.failed_at)[:-3]}). {stage}"
        found.append(Matter(failure.number, "warn", words, failure.get_absolute_url()))
    return sorted(found, key=lambda it: ("bad", "warn", "").index(it.level))


def _of_section(section: Section, station: str, now: datetime) -> Iterator[Matter]:
    state = section.state
    yield from (Matter(section.id, level, words) for level, words in diagram.stretch(section, now).alerts)
    # The board's alerts have named each caution too.
    for item in (it for it in outstanding(state._replace(cautions=())) if it["what"] not in _ON_THE_BOARD):
        yield Matter(section.id, "", daybook.outstanding_in_words(item))
    for signal in state.awaited:
        name = f"{_(RULES[signal.action].label)} {signal.train} ({signal.station}, #{signal.entry})"
        yield Matter(section.id, "warn", _("%(signal)s is not acknowledged") % {"signal": name})
    end = state.ends[section.layout.side(station)]
    if not end.in_charge and not end.on_paper:
        yield Matter(section.id, "", _("Nobody has taken charge at %(far)s.") % {"far": station})

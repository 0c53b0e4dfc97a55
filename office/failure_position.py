"""The daily failure position: what was brought forward, what failed, what was closed, and what is carried forward."""

from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from failures.models import Failure, Stage
from office import failure_facts
from register import clock, parsers
from register.errors import Malformed
from register.models import Staff

FIGURES = {
    "brought_forward": _("Brought forward"),
    "new": _("Failed on the day"),
    "closed": _("Closed on the day"),
    "carried_forward": _("Still open"),
}


class Row(NamedTuple):
    failure: Failure
    brought_forward: bool
    carried_forward: bool

    @property
    def number(self) -> str:
        return failure_facts.number(self.failure)

    @property
    def minutes_out(self) -> int:
        return failure_facts.minutes_out(self.failure)

    @property
    def duration(self) -> str:
        return failure_facts.in_words(self.minutes_out)


class Position(NamedTuple):
    day: date
    rows: list[Row]  # those that are carried forward first
    as_at: datetime

    @property
    def figures(self) -> dict[str, int]:
        brought, carried = sum(it.brought_forward for it in self.rows), sum(it.carried_forward for it in self.rows)
        return dict(zip(FIGURES, (brought, len(self.rows) - brought, len(self.rows) - carried, carried), strict=True))


def on_day(staff: Staff, typed_day: str) -> Position:
    """It is read from the failure register as that now stands. What was reported in error is left out."""
    try:
        day = parsers.day(typed_day) if typed_day.strip() else clock.today()
    except ValueError as error:
        raise Malformed("day", str(error), label=_("Day")) from None
    if day > clock.today():
        raise Malformed("day", str(_("is in the future")), label=_("Day"))
    start, end = clock.span(day)
    failures = Failure.objects.seen_by(staff).filter(Q(closed_at=None) | Q(closed_at__gte=start), failed_at__lt=end)
    rows = [
        Row(it, it.failed_at < start, not it.closed_at or it.closed_at >= end)
        for it in failures.exclude(stage=Stage.WITHDRAWN).order_by("failed_at", "pk")
        if not it.only_for_a_line_block
    ]
    return Position(day, sorted(rows, key=lambda row: not row.carried_forward), clock.now())

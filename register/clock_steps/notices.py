"""A step in words, for the console, the register's pages and the exception report."""

from datetime import date, datetime, timedelta

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from register import clock
from register.models import ClockStep

SHOWN_FOR = timedelta(hours=1)
WORDING = _("The server's clock jumped from %(before)s to %(after)s. Each entry keeps the time that it was given.")
AHEAD_WORDING = _(
    "The server's clock was put back from %(before)s to %(after)s. It had been ahead since it read %(ahead_since)s, "
    "and the entries made meanwhile keep those times."
)


def blanks(step: ClockStep) -> dict[str, str]:
    times = {"before": step.before, "after": step.after, "ahead_since": step.ahead_since}
    return {name: f"{time.astimezone(clock.IST):%d-%m-%Y %H:%M}" for name, time in times.items() if time}


def in_words(step: ClockStep) -> str:
    return str(AHEAD_WORDING if step.ahead_since else WORDING) % blanks(step)


def just_now(now: datetime) -> ClockStep | None:
    last = ClockStep.objects.order_by("pk").last()
    return last if last and abs(now - last.after) < SHOWN_FOR else None


def on_day(day: date) -> QuerySet[ClockStep]:
    """Those that left that day or arrived in it."""
    start, end = clock.span(day)
    touching = Q(before__gte=start, before__lt=end) | Q(after__gte=start, after__lt=end)
    return ClockStep.objects.filter(touching).order_by("pk")

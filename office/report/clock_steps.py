"""Flags each step of the server's clock, and opens again the days that a clock which ran ahead has closed."""

from datetime import date
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from office.models import Bookmark, Flag, Report, Withdrawal
from register import clock
from register.clock_steps import detection, notices
from register.models import ClockStep, Division
from register.seals import sealing
from register.signals import clock_stepped


@receiver(clock_stepped)
def flag(step: ClockStep, **signal: Any) -> None:
    wording = "clock_was_ahead" if step.ahead_since else "clock_step"
    columns = {"kind": "clock_step", "wording": wording, "blanks": notices.blanks(step), "at": step.after}
    flags = Flag.objects.bulk_create(
        Flag(key=f"clock:{step.pk}:{place}", division=division, day=clock.today(), **columns)
        for place, division in enumerate(Division.objects.all())
    )
    sealing.seal(flags)


def reopen_days_from(today: date) -> None:
    """A report for a day that is not over is withdrawn, and issued again when the day really ends."""
    # A clock that is behind the register's first day is plainly the one that is wrong.
    if Bookmark.objects.filter(day__gt=today, since__lte=today).exists():
        _reopen(today)


@transaction.atomic
def _reopen(today: date) -> None:
    detection.look()  # so that the step which caused this is on record
    for early in Report.objects.in_force().filter(day__gte=today):
        Withdrawal.objects.get_or_create({"at": clock.now()}, report=early)
    Flag.objects.filter(day__gte=today, kind="open_failure").delete()  # they are made when a report is issued
    Bookmark.objects.filter(day__gt=today).update(day=today)
    Bookmark.objects.filter(since__gt=today).update(since=today)
    if (step := ClockStep.objects.order_by("pk").last()) and step.ahead_since:
        # A danger signal of this morning must not wait a month to be reported.
        Flag.objects.filter(day__gt=today).update(day=today)

"""The filters that the list of failures takes, on its page and in the API."""

from datetime import date
from typing import Any

import django_filters
from django.utils.translation import gettext_lazy as _

from failures.gear import BLOCK, CLASSES, GEAR
from failures.models import Failure
from failures.models.records import Failures
from interlock.causes import CAUSES
from register import clock
from register.errors import Malformed
from register.models import Staff
from register.web.fields import DayFilter


class FailureFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[("open", _("Open")), ("closed", _("Closed"))],
        method="by_status",
        empty_label=_("All"),
    )
    station = django_filters.CharFilter(label=_("Station"), method="by_station")
    section = django_filters.CharFilter(label=_("Section"), field_name="section__id", lookup_expr="iexact")
    gear = django_filters.ChoiceFilter(
        label=_("Gear"), choices=[(name, _(gear.label)) for name, gear in GEAR.items()], empty_label=_("All")
    )
    cause = django_filters.ChoiceFilter(
        label=_("Cause"),
        choices=[(name, _(it.label)) for name, it in (GEAR | CAUSES).items() if name != BLOCK],
        empty_label=_("All"),
    )
    failure_class = django_filters.ChoiceFilter(
        label=_("Class"), choices=[(name, name) for name in CLASSES], empty_label=_("All")
    )
    since = DayFilter(label=_("From"), method="by_day")
    until = DayFilter(label=_("To"), method="by_day")

    def by_status(self, failures: Failures, name: str, status: str) -> Failures:
        return failures.filter(closed_at__isnull=status == "open")

    def by_station(self, failures: Failures, name: str, code: str) -> Failures:
        return failures.at(code.upper())

    def by_day(self, failures: Failures, name: str, day: date) -> Failures:
        start, end = clock.span(min(max(day, date(2000, 1, 1)), date(2999, 1, 1)))
        return failures.filter(failed_at__gte=start) if name == "since" else failures.filter(failed_at__lt=end)


def filtered(staff: Staff, query: Any) -> FailureFilter:
    """Its `qs` is what this person may see and has asked for."""
    chosen = FailureFilter(query, Failure.objects.seen_by(staff))
    for name, problems in chosen.errors.items():
        raise Malformed(name, " ".join(problems), label=chosen.filters[name].label)
    return chosen

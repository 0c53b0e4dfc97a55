"""The office's home page, and a day's exception report."""

from datetime import date, timedelta
from typing import Any, cast

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from office.exception_kinds import KINDS
from office.filters import TYPES, FlagSearch
from office.models import OFFICERS, Flag, Flags, FlagStatus, Report
from office.pages.common import LINES_ON_A_PAGE, frame, in_words
from office.report import summaries
from register import clock, parsers
from register.errors import Malformed
from register.models import Staff
from register.web.access import page_for, staff_of

ON_THE_HOME_PAGE, REPORTS_LISTED = 8, 7
GRAVE = [name for name, kind in KINDS.items() if kind.grave]
ONE_DAY = timedelta(days=1)


@page_for(*OFFICERS)
def home(request: HttpRequest) -> HttpResponse:
    staff, day = staff_of(request), clock.today()
    yesterday, today = summaries.day_for(staff, day - ONE_DAY), summaries.day_for(staff, day)
    grave = Flag.objects.seen_by(staff).filter(day__in=[yesterday.day, day], kind__in=GRAVE).gravest_first("-at")
    context = {
        "yesterday": yesterday,
        "today": today,
        "kinds": [pair for pair in zip(yesterday.kinds, today.kinds, strict=True) if any(it["count"] for it in pair)],
        "grave": grave.prefetch_related("notes")[:ON_THE_HOME_PAGE],
        "explained": Flag.objects.seen_by(staff).with_status(FlagStatus.EXPLAINED).count(),
        "more_grave": sum(it.counts[kind] for it in (yesterday, today) for kind in GRAVE) > ON_THE_HOME_PAGE,
        "reports": _latest_reports(staff),
        "watched": summaries.watched(staff),
        "types": TYPES,
    }
    return render(request, "office/home.html", frame(request) | _now(staff) | context)


def _latest_reports(staff: Staff) -> list[tuple[date, int]]:
    reports = Report.objects.in_force().filter(division=staff.division_id).order_by("-day")
    days = list(reports.values_list("day", flat=True)[:REPORTS_LISTED])
    totals = dict(Flag.objects.seen_by(staff).filter(day__in=days).values_list("day").annotate(Count("pk")))
    return [(day, totals.get(day, 0)) for day in days]


def _now(staff: Staff) -> dict[str, Any]:
    return {"overdue": summaries.overdue_now(staff), "failures": summaries.failures_now(staff)}


@page_for(*OFFICERS)
def report(request: HttpRequest) -> HttpResponse:
    staff, today, watched = staff_of(request), clock.today(), summaries.watched(staff_of(request))
    day = today - ONE_DAY if watched.covers(today - ONE_DAY) else today
    asked = {name: request.GET.get(name, "") for name in ("kind", "status", "station", "train")}
    flags, problem = Flag.objects.none(), ""
    try:
        day = _day(request.GET.get("day", ""), day)
        search = FlagSearch(staff, {**asked, "since": day.isoformat(), "until": day.isoformat()})
        flags, asked = (
            cast(Flags, search.found).gravest_first("at", "pk"),
            {name: search.wanted[name] for name in asked},
        )
    except Malformed as error:
        problem = in_words(error)
    context = {
        "shown": summaries.day_for(staff, day),
        "covered": watched.covers(day),
        "watched": watched,
        "day_before": watched.covers(day - ONE_DAY) and (day - ONE_DAY).isoformat(),
        "day_after": watched.covers(day + ONE_DAY) and (day + ONE_DAY).isoformat(),
        "asked": asked,
        "statuses": FlagStatus.choices,
        "narrowed": any(asked.values()),
        "flags": Paginator(flags.prefetch_related("notes"), LINES_ON_A_PAGE).get_page(request.GET.get("page")),
        "problem": problem,
        **({"is_today": True, **_now(staff)} if day == today else {}),
    }
    return render(request, "office/report.html", frame(request) | context, status=400 if problem else 200)


def _day(value: str, usual: date) -> date:
    try:
        return parsers.day(value) if value.strip() else usual
    except ValueError as error:
        raise Malformed("day", str(error), label=_("Day")) from None

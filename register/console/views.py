"""The console, the catch-up page, and the fragments that keep them up to date."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from register import clock
from register.clock_steps import notices
from register.console import live, phone_scripts
from register.console.desk import Desk, desks_at, station_of
from register.console.panels import next_change, panels_of
from register.errors import NotFound
from register.models import Role
from register.sections import daybook
from register.sections.recording import LATEST
from register.web.access import page_for, staff_of


@page_for(Role.STATION_MASTER)
@require_safe
def console(request: HttpRequest, late: bool = False) -> HttpResponse:
    today = clock.today()
    days = {"today": today.isoformat(), "earliest": (today - LATEST).isoformat()}
    return render(request, "register/console/console.html", _station(request, late) | days)


@page_for(Role.STATION_MASTER)
@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    staff, late = staff_of(request), request.GET.get("late") == "1"
    station = station_of(staff, request.GET.get("station", ""))
    sections = staff.sections().filter(Q(up_from=station) | Q(up_to=station), closed=False)
    return live.answer(
        request, sections, lambda: render(request, "register/console/live.html", _station(request, late))
    )


@page_for(Role.STATION_MASTER)
@require_safe
def register(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    desk = Desk.at(staff_of(request), section_id, station)
    rows = daybook.latest_rows(desk.section, station, desk.now.date(), desk.staff)
    if phone_scripts.must_ask(desk):
        for seen in (seen for row in rows for seen in row.entries):
            seen.pn = None
    context = {"desk": desk, "section": desk.section, "station": station, "rows": rows[::-1]}
    return render(request, "register/console/register.html", context)


def _station(request: HttpRequest, late: bool) -> dict[str, Any]:
    staff = staff_of(request)
    code = station_of(staff, request.GET.get("station", ""))
    desks = desks_at(staff, code, late)
    if not desks:
        raise NotFound("no_sections", _("%(station)s has no block section in use.") % {"station": code})
    desks[0].clock_step = notices.just_now(desks[0].now)
    panels = panels_of(desks)
    feed_url = f"{reverse('console-feed')}?{urlencode({'station': code, 'late': int(late)})}"
    return {
        **live.context(request, (it.section for it in desks), feed_url, next_change(panels, desks[0].now)),
        "station": desks[0].section.station(code),
        "panels": panels,
        "alarms": [alarm for panel in panels for alarm in panel.alarms],
        "in_charge": all(desk.in_charge for desk in desks),
        "late": late,
    }

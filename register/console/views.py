"""The console, the catch-up page, and the fragments that keep them up to date."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from register import clock
from register.clock_steps import notices
from register.console import live, phone_scripts, picking
from register.console.desk import Desk, desks_at, station_of
from register.console.panels import next_change, panels_of
from register.durability import standby
from register.errors import NotFound
from register.models import Role, Staff
from register.sections import daybook
from register.sections.recording import LATEST
from register.web import stations
from register.web.access import page_for, staff_of


@page_for(Role.STATION_MASTER)
@require_safe
def console(request: HttpRequest, late: bool = False) -> HttpResponse:
    code = picking.station_for(request)
    if not code:
        return picking.ask(request)
    context = _station(request, code, late)
    if late:
        context |= _days([it.desk for it in context["panels"]])
    return render(request, "register/console/console.html", context)


@page_for(Role.STATION_MASTER)
@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    staff, late = staff_of(request), request.GET.get("late") == "1"
    code = station_of(staff, request.GET.get("station", "") or stations.picked(request))
    return live.answer(
        request, staff.sections(), lambda: render(request, "register/console/live.html", _station(request, code, late))
    )


@page_for(Role.STATION_MASTER)
@require_safe
def watch(request: HttpRequest) -> HttpResponse:
    """What a Station Master's other pages need to show a danger. Until a station is picked, all of his are watched."""
    staff = staff_of(request)

    def draw() -> HttpResponse:
        followed, code = list(staff.sections()), stations.picked(request)
        desks = [desk for it in ([code] if code else staff.stations) for desk in desks_at(staff, it)]
        panels = panels_of(desks + _elsewhere(staff, code) if code else desks)
        context = live.context(request, followed, "", next_change(panels, clock.now()))
        return render(request, "register/console/watch_live.html", {**context, "elsewhere": panels})

    return live.answer(request, staff.sections(), draw)


@page_for(Role.STATION_MASTER)
@require_safe
def panel(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    """One section's fragment. It is rendered without the request, so nothing of the sign-in can get into it."""
    standby.require()
    desk = Desk.at(staff_of(request), section_id, station, late=request.GET.get("late") == "1")
    return HttpResponse(render_to_string("register/console/panel.html", {"panel": panels_of([desk])[0], "desk": desk}))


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


def _station(request: HttpRequest, code: str, late: bool) -> dict[str, Any]:
    staff = staff_of(request)
    desks = desks_at(staff, code, late)
    if not desks:
        raise NotFound("no_sections", _("%(station)s has no block section in use.") % {"station": code})
    # The version is of the rows as they were before anything was drawn, so a later entry cannot be missed.
    followed = [desk.section for desk in desks]
    if len(staff.stations) > 1:
        followed += staff.sections().exclude(Q(up_from=code) | Q(up_to=code))
    panels, clock_step = panels_of(desks), notices.just_now(desks[0].now)
    feed_url = f"{reverse('console-feed')}?{urlencode({'station': code, 'late': int(late)})}"
    return {
        **live.context(request, followed, feed_url, next_change(panels, desks[0].now)),
        "station": desks[0].section.station(code),
        "panels": panels,
        "elsewhere": panels_of(_elsewhere(staff, code)),
        "clock_step": clock_step and notices.in_words(clock_step),
        "in_charge": all(desk.in_charge for desk in desks),
        "late": late,
    }


def _elsewhere(staff: Staff, code: str) -> list[Desk]:
    """An instrument that he is still in charge of must be heard, whichever station he has picked."""
    charges = stations.charges_of(staff) if len(staff.stations) > 1 else []
    return [Desk(staff, section, station) for section, station in charges if station != code]


def _days(desks: list[Desk]) -> dict[str, str]:
    """The day of the paper book is filled in only if the register was in use today, so that it can be no other."""
    today = clock.today()
    lasts = [max(line.last_at for line in desk.state.lines) or desk.end.charge_at for desk in desks]
    known = all(clock.day_of(clock.from_epoch(at)) == today for at in lasts if at) and any(lasts)
    return {"day": str(today) if known else "", "today": str(today), "earliest": str(today - LATEST)}

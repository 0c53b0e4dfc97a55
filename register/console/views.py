"""The console, the catch-up page, and the fragments that keep them up to date."""

from datetime import timedelta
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
from register.console import live, picking, today, versions
from register.console.desk import Desk, desks_at, desks_of, station_of
from register.console.notes import FRESH
from register.console.panels import next_change, panels_of
from register.durability import standby
from register.errors import NotFound
from register.models import Role, Section, Staff
from register.sections import reads
from register.sections.recording import LATEST
from register.web import stations
from register.web.access import page_for, staff_of


@page_for(Role.STATION_MASTER)
@require_safe
def console(request: HttpRequest, late: bool = False) -> HttpResponse:
    code = picking.station_for(request)
    if not code:
        return picking.ask(request)
    context = _station(request, *_desks(staff_of(request), code, late))
    if late:
        context |= _days([it.desk for it in context["panels"]])
    return render(request, "register/console/console.html", context)


@page_for(Role.STATION_MASTER)
@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    """What has changed since the version that the console shows: nothing, some of its panels, or the whole of it."""
    staff, late, shown = staff_of(request), request.GET.get("late") == "1", request.GET.get("version", "")
    standby.require()
    desks, version = _desks(staff, station_of(staff, request.GET.get("station", "") or stations.picked(request)), late)
    if shown == str(version):
        return live.stamped(request, HttpResponse(status=204))
    if (changed := version.changed_since(shown)) is None:
        return live.stamped(request, render(request, "register/console/live.html", _station(request, desks, version)))
    panels = panels_of([desks[place] for place in changed])
    books = [today.changed_since(desks[place], seq) for place, seq in changed.items()]
    context = {"version": str(version), "panels": panels, "books": filter(None, books)}
    return live.stamped(request, HttpResponse(render_to_string("register/console/changes.html", context)))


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
    return render(request, "register/console/register.html", today.latest(desk))


def _desks(staff: Staff, code: str, late: bool) -> tuple[list[Desk], versions.Version]:
    """The version is of the rows as they were before anything was drawn, so a later entry cannot be missed."""
    rows = reads.at_station(code)
    desks = desks_of(staff, rows.sections, code, late)
    if not desks:
        raise NotFound("no_sections", _("%(station)s has no block section in use.") % {"station": code})
    return desks, versions.of(desks, rows, _at_other_stations(staff, code))


def _station(request: HttpRequest, desks: list[Desk], version: versions.Version) -> dict[str, Any]:
    staff, code, late, now = staff_of(request), desks[0].station, desks[0].late, desks[0].now
    followed = [*(desk.section for desk in desks), *_at_other_stations(staff, code)]
    elsewhere, clock_step = panels_of(_elsewhere(staff, code)), notices.just_now(now)
    feed_url = f"{reverse('console-feed')}?{urlencode({'station': code, 'late': int(late)})}"
    # Each of its own panels says when it goes stale.
    stale_at = min([now + (FRESH if clock_step else timedelta(days=1)), *(it.stale_at for it in elsewhere)])
    return {
        **live.context(request, followed, feed_url, stale_at),
        "version": str(version),
        "station": desks[0].section.station(code),
        "panels": panels_of(desks),
        "elsewhere": elsewhere,
        "clock_step": clock_step and notices.in_words(clock_step),
        "in_charge": all(desk.in_charge for desk in desks),
        "late": late,
    }


def _at_other_stations(staff: Staff, code: str) -> list[Section]:
    return list(staff.sections().exclude(Q(up_from=code) | Q(up_to=code))) if len(staff.stations) > 1 else []


def _elsewhere(staff: Staff, code: str) -> list[Desk]:
    """An instrument that he is still in charge of must be heard, whichever station he has picked."""
    charges = stations.charges_of(staff) if len(staff.stations) > 1 else []
    return [Desk(staff, section, station) for section, station in charges if station != code]


def _days(desks: list[Desk]) -> dict[str, str]:
    """The day of the paper book is filled in only if the register was in use today, so that it can be no other."""
    day = clock.today()
    lasts = [max(line.last_at for line in desk.state.lines) or desk.end.charge_at for desk in desks]
    known = all(clock.day_of(clock.from_epoch(at)) == day for at in lasts if at) and any(lasts)
    return {"day": str(day) if known else "", "today": str(day), "earliest": str(day - LATEST)}

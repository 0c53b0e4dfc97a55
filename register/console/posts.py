"""The page on which posts other than the Station Master record their few steps."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from interlock import RULES
from register.console import live, steps
from register.console.desk import Desk
from register.console.dials import Lane
from register.console.notes import FRESH
from register.models import Role, Section
from register.sections import permissions, presentation
from register.web.access import page_for, staff_of

POSTS = sorted({role for rule in RULES.values() for role in rule.roles} - {Role.STATION_MASTER})


@page_for(*POSTS)
@require_safe
def record_a_step(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    sections = staff.sections().filter(closed=False).select_related("up_from", "up_to")
    places = [(it, [it.station(code) for code in staff.ends_of(it)]) for it in sections]
    chosen = _place(request) if request.GET.get("section") else {}
    return render(request, "register/console/posts.html", {"places": places, **chosen})


@page_for(*POSTS)
@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    sections = staff_of(request).sections().filter(pk=_section(request).pk)
    return live.answer(request, sections, lambda: render(request, "register/console/posts_live.html", _place(request)))


def _section(request: HttpRequest) -> Section:
    return permissions.section_for(staff_of(request), request.GET.get("section", "").replace("\x00", " "))


def _place(request: HttpRequest) -> dict[str, Any]:
    staff, section = staff_of(request), _section(request)
    desk = Desk.at(staff, section.id, request.GET.get("station") or staff.ends_of(section)[0])
    feed_url = f"{reverse('steps-feed')}?{urlencode({'section': section.id, 'station': desk.station})}"
    latest: list[presentation.Seen] = list(desk.seen.values())[:-9:-1]
    return {
        **live.context(request, [desk.section], feed_url, desk.now + FRESH),
        "desk": desk,
        "station": section.station(desk.station),
        "lanes": [Lane(desk, line, None, []) for line in desk.state.lines],
        "groups": steps.menu(desk, desk.station),
        "awaited": [desk.seen[signal.entry] for signal in desk.state.awaited],
        "latest": latest,
    }

"""The timeline's page, and the replay's."""

from collections.abc import Callable
from datetime import datetime, timedelta
from math import ceil, floor
from time import monotonic
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from office.models import OFFICERS
from office.timeline import dials, entries, sources, states
from office.timeline.items import written
from office.timeline.scope import Scope, choices, scope_of, time_of
from register import clock
from register.errors import Malformed
from register.models import Section
from register.sections.recording import LATEST
from register.web.access import page_for, staff_of

ON_A_PAGE = 100
REPLAY_SECONDS = 5  # of one request
_JUST_AFTER = timedelta(microseconds=1)


@page_for(*OFFICERS)
def timeline(request: HttpRequest) -> HttpResponse:
    def content(scope: Scope) -> dict[str, Any]:
        page = sources.page(scope, ON_A_PAGE, request.GET.get("cursor", ""))
        return {"items": page.items, "cursor": page.cursor, "clock_notices": sources.clock_notices(scope)}

    return _show(request, "timeline", content)


@page_for(*OFFICERS)
def replay(request: HttpRequest) -> HttpResponse:
    def content(scope: Scope) -> dict[str, Any]:
        instant = time_of(request.GET, "at", _("Time"), scope.end) or scope.start
        slider = {"min": floor(scope.start.timestamp()), "max": ceil(scope.end.timestamp())}
        slider["value"] = ceil(instant.timestamp())
        return {"instant": instant.isoformat(), "written": written(instant), "slider": slider, **_frame(scope, instant)}

    return _show(request, "frame" if "X-Frame" in request.headers else "replay", content)


def _show(request: HttpRequest, template: str, content: Callable[[Scope], dict[str, Any]]) -> HttpResponse:
    staff, status = staff_of(request), 200
    context: dict[str, Any] = {"asked": {name: request.GET.get(name, "") for name in ("stations", "from", "to")}}
    try:
        if "stations" in request.GET:
            scope = scope_of(staff, request.GET)
            times = {"from": _typed(scope.start), "to": _typed(scope.end)}
            context |= {"scope": scope, "query": scope.query, **content(scope)}
            context["asked"] = {"stations": " ".join(scope.stations), **times}
    except Malformed as error:
        context["problem"], status = error.on_a_page, 400
    if "scope" not in context and template != "frame":
        context["choices"] = choices(staff)
    return render(request, f"office/timeline/{template}.html", context, status=status)


def _typed(moment: datetime) -> str:
    return f"{clock.whole_minute(moment):%d-%m-%Y %H:%M}"


def _frame(scope: Scope, instant: datetime) -> dict[str, Any]:
    deadline = monotonic() + REPLAY_SECONDS
    try:
        panels = [_panel(section, instant, deadline) for section in scope.sections]
    except states.NotYet as progress:
        return {"preparing": True, "percent": progress.percent}
    lasts = [it["last"].recorded_at for it in panels if it["last"]]
    nexts = [it["next"] for it in panels if it["next"]]
    # Going back lands on the entry before the latest one shown.
    before = [
        entry.recorded_at
        for section in (scope.sections if lasts else ())
        if (entry := states.last_recorded(section, max(lasts) - _JUST_AFTER))
    ]
    steps = {"earlier": max(before, default=None), "later": min(nexts, default=None)}
    return {"panels": panels, **{name: it.isoformat() for name, it in steps.items() if it}}


def _panel(section: Section, instant: datetime, deadline: float) -> dict[str, Any]:
    last = states.last_recorded(section, instant)
    seq = last.seq if last else 0
    onward = section.entries.filter(seq__gt=seq)
    return {
        "section": section,
        "shown": dials.shown(states.layout_of(section, last), states.after(section, last, deadline)),
        "last": last and entries.items_of([section], [last])[0],
        "next": onward.filter(seq=seq + 1).values_list("recorded_at", flat=True).first(),
        "written_later": _written_later(section, last.at if last else instant - LATEST, instant),
    }


def _written_later(section: Section, since: datetime, instant: datetime) -> int:
    """How many late entries claim a time between the last entry and the instant, and so were not yet on the dials."""
    return section.entries.filter(at__range=(since, instant), late=True, recorded_at__gt=instant).count()

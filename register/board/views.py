import zlib
from datetime import datetime, timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from register import clock
from register.board.drawing import Board, Plan
from register.board.routes import Route
from register.book.selection import chosen_day
from register.models import Role
from register.web.access import page_for, staff_of

ROLES = (Role.CONTROLLER, Role.INSPECTOR, Role.DRM_OFFICE)
HOURS_SHOWN = 6


@page_for(*ROLES)
def board(request: HttpRequest) -> HttpResponse:
    now, asked = clock.now(), " ".join(request.GET.get("route", "").split())
    day = chosen_day(request) if request.GET.get("day") else None
    drawn = Board(staff_of(request).sections(), now)
    name, charted = _chosen(drawn.plan, asked)
    span = clock.span(day) if day else _latest_hours(now)
    pinned, diagram = drawn.pinned(), drawn.diagram(name)
    graphs = [drawn.graph(route, *span) for route in charted or drawn.plan.whole[:1]]
    # The version is of what is shown, because a train falls overdue and a block overruns with no entry being made.
    version = str(zlib.crc32("".join([*pinned, diagram, *graphs]).encode()))
    if request.headers.get("X-Shown") == version:
        return HttpResponse(status=204)
    context: dict[str, object] = {"version": version, "pinned": pinned, "diagram": diagram, "graphs": graphs}
    if "X-Shown" in request.headers:
        return render(request, "register/board/live.html", context)
    context |= {
        "plan": drawn.plan,
        "unnamed": [route for route in drawn.plan.whole if not route.name],
        "chosen": name or (charted and charted[0].id),
        "unknown": "" if charted else asked,
        "day": day,
    }
    return render(request, "register/board/page.html", context)


def _chosen(plan: Plan, asked: str) -> tuple[str, list[Route]]:
    """A route's name chooses the diagram and the graph. A section's id chooses only the graph."""
    for name, routes in plan.named.items():
        if name.casefold() == asked.casefold():
            return name, routes
    return "", [it for it in plan.whole if asked and any(asked.upper() == one.id for one in it.every_section)]


def _latest_hours(now: datetime) -> tuple[datetime, datetime]:
    end = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    return end - timedelta(hours=HOURS_SHOWN), end

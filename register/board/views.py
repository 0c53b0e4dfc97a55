from datetime import datetime, timedelta

from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from register import clock
from register.board import diagram, graph
from register.board.routes import routes_of
from register.book.selection import chosen_day
from register.models import Role
from register.web.access import page_for, staff_of

ROLES = (Role.CONTROLLER, Role.INSPECTOR, Role.DRM_OFFICE)
HOURS_SHOWN = 6


@page_for(*ROLES)
def board(request: HttpRequest) -> HttpResponse:
    sections, now = staff_of(request).sections().filter(closed=False), clock.now()
    # The version includes the minute, because a train falls overdue with no entry being made.
    version = "{entries}-{count}-{now:%H%M}".format(
        **sections.aggregate(entries=Sum("seq"), count=Count("pk")), now=now
    )
    if request.headers.get("X-Shown") == version:
        return HttpResponse(status=204)
    routes = routes_of(sections.select_related("up_from", "up_to"))
    charted = next((it for it in routes if it.id == request.GET.get("route")), routes[0] if routes else None)
    day = chosen_day(request) if request.GET.get("day") else None
    drawn = [(route, [diagram.stretch(section, now) for section in route.sections]) for route in routes]
    context = {
        "version": version,
        "routes": drawn,
        "alerts": sorted(
            (
                (*alert, it.section)
                for _route, stretches in drawn
                for it in stretches
                for alert in it.alerts
                if alert[0]
            ),
            key=lambda alert: alert[0],
        ),
        "charted": charted,
        "day": day,
        "graph": charted and graph.draw(charted, *(clock.span(day) if day else _latest_hours(now)), now),
    }
    return render(request, f"register/board/{'live' if 'X-Shown' in request.headers else 'page'}.html", context)


def _latest_hours(now: datetime) -> tuple[datetime, datetime]:
    end = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    return end - timedelta(hours=HOURS_SHOWN), end

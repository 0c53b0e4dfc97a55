"""The daily failure position."""

from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from office import failure_position
from office.models import OFFICERS
from office.pages.common import frame
from register import clock
from register.errors import Malformed
from register.web.access import page_for, staff_of


@page_for(*OFFICERS)
def page(request: HttpRequest) -> HttpResponse:
    problem = ""
    try:
        position = failure_position.on_day(staff_of(request), request.GET.get("day", ""))
    except Malformed as error:
        position, problem = failure_position.on_day(staff_of(request), ""), error.on_a_page
    context = {
        "position": position,
        "figures": [(failure_position.FIGURES[name], count) for name, count in position.figures.items()],
        "day_before": position.day - timedelta(days=1),
        "day_after": position.day < clock.today() and position.day + timedelta(days=1),
        "problem": problem,
    }
    return render(request, "office/failure_position.html", frame(request) | context, status=400 if problem else 200)

"""What opens over a page: the menu of steps, a step's whole form, and the choice of an entry to correct."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from register.console import corrections, steps
from register.console.desk import Desk
from register.console.unavailable_steps import hindrances
from register.web.access import page_for, staff_of


def _desk(request: HttpRequest, section_id: str, station: str) -> Desk:
    desk = Desk.at(staff_of(request), section_id, station, late=request.GET.get("late") == "1")
    return replace(desk, alone=False)


@page_for()
@require_safe
def menu(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    desk = _desk(request, section_id, station)
    context = {"desk": desk, "groups": steps.menu(desk, desk.station), "heard_groups": steps.menu(desk, desk.far)}
    return render(request, "register/console/menu.html", context | {"hindrances": hindrances(desk)})


@page_for()
@require_safe
def step(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    desk, query = _desk(request, section_id, station), request.GET.dict()
    form = steps.step_named(desk, query)
    if form and form.option.action == "correct" and not corrections.aim(form, query.get("target", "")):
        context = {"desk": desk, "step": form, **corrections.candidates(form, query)}
        return render(request, "register/console/entries.html", context)
    return render(request, "register/console/dialog.html", {"desk": desk, "step": form})

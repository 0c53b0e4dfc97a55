"""The page on which a relieving Station Master picks the station that he is at."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from register.console.desk import station_of
from register.models import Station
from register.web import stations
from register.web.access import staff_of


def station_for(request: HttpRequest) -> str:
    """The station that a page is opened for, which is then remembered. Nothing if it has yet to be picked."""
    staff = staff_of(request)
    asked = request.GET.get("station", "") or ("" if "pick" in request.GET else stations.picked(request))
    if not asked and len(staff.stations) > 1:
        return ""
    code = station_of(staff, asked)
    stations.pick(request, code)
    return code


def ask(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    context = {
        "stations": Station.objects.filter(code__in=staff.stations).order_by("name"),
        "in_charge_at": {station for _section, station in stations.charges_of(staff)},
    }
    return render(request, "register/console/pick.html", context)

"""The page on which a Station Master hands over, or takes charge of, the whole station."""

from uuid import uuid4

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from interlock.station import duty
from interlock.station.engine import GUARDS
from register import clock
from register.console.handover import Relief
from register.errors import Rejected
from register.help.links import card_url, station_card_url
from register.models import Role
from register.stations import glance, permissions, recording, relief
from register.stations.entry_requests import READINGS
from register.stations.views import chosen_station, problem_of
from register.web.access import page_for, staff_of


@page_for(Role.STATION_MASTER)
@require_http_methods(["GET", "HEAD", "POST"])
def relieve(request: HttpRequest, action: str) -> HttpResponse:
    staff, here, leaving = staff_of(request), chosen_station(request), action == duty.HAND_OVER.action
    sections, sent, problem = permissions.sections_at(here.code), request.POST, None
    if request.method == "POST":
        readings = {
            it.id: {name: sent[key] for name in READINGS if (key := f"{it.id}.{name}") in sent} for it in sections
        }
        data = {"id": sent.get("id"), "action": action, "reason": sent.get("reason"), "sections": readings}
        try:
            recording.record(staff, here.code, data)
            return _done(request, here.code, leaving)
        except Rejected as error:
            problem = error
    reliefs = [Relief(desk, action, sent) for desk in relief.desks_to_relieve(staff, here.code, leaving)]
    yard = permissions.log_of(here.code).yard
    outstanding = glance.outstanding_in_words(yard)
    if glance.time_check_due(here.code, yard, sections, clock.now()):
        outstanding.append(_("Today's time check is due."))
    context = {
        "station": here,
        "leaving": leaving,
        "reliefs": reliefs,
        "outstanding": outstanding,
        "id": uuid4(),
        "reason": sent.get("reason", ""),
        "needs_reason": any(it.needs_reason for it in reliefs) or bool(problem and problem.field == "reason"),
        "problem": problem and problem_of(problem),
        "card": _card(action, problem),
    }
    return render(request, "register/stations/handover.html", context, status=problem.status if problem else 200)


def _card(action: str, problem: Rejected | None) -> str:
    """A relief is refused by one of the sections, unless the station's own rules have that refusal."""
    if not (problem and problem.rule):
        return ""
    own = any(it.code == problem.code for it in GUARDS[action])
    return (station_card_url if own else card_url)(action, problem.code)


def _done(request: HttpRequest, code: str, leaving: bool) -> HttpResponse:
    staff = staff_of(request)
    if leaving and not any(permissions.is_in_charge(staff, it, permissions.sections_at(it)) for it in staff.stations):
        logout(request)
        messages.success(request, _("Handed over. The relieving Station Master signs in here and takes charge."))
        return redirect(f"{reverse('sign-in')}?next={reverse('station-take-charge')}")
    return redirect(f"{reverse('console')}?station={code}")

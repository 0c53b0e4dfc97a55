"""Planned disconnections: S&T's notice, and the list of them. Each is answered on its record's page."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from failures import planned_work, recording, steps
from failures.models import Failure
from failures.models.records import READERS
from failures.pages.step_forms import Bounced, StepForm, posted
from register.errors import Rejected
from register.web.access import page_for, staff_of

PAGE = 20


@page_for(*READERS)
def page(request: HttpRequest) -> HttpResponse:
    staff, bounced = staff_of(request), None
    if request.method == "POST":
        try:
            work = recording.plan(staff, posted(request)).failure
        except Rejected as error:
            bounced = Bounced(posted(request), error)
        else:
            messages.success(request, _("Not to be disconnected until the Station Master allows it."))
            return redirect(work)
    planned = Failure.records.seen_by(staff).filter(planned=True).order_by("-pk")
    context = {
        "page": Paginator(planned, PAGE).get_page(request.GET.get("page")),
        "bounced": bounced,
        "typed": {name: request.POST.get(name, "") for name in ("station", "section")},
        "form": StepForm("plan", None, bounced) if staff.role in steps.PLAN.roles else None,
        "stations": planned_work.stations_of(staff),
        "sections": staff.sections().values_list("pk", flat=True),
    }
    return render(request, "failures/disconnections.html", context, status=bounced.error.status if bounced else 200)

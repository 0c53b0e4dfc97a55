"""The first page: what is open, whom to telephone, and the register itself."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from failures import recording
from failures.filters import filtered
from failures.maintenance import due
from failures.messages import delivery_status
from failures.models import Failure
from failures.models.records import READERS
from failures.pages import cards
from failures.pages.step_forms import Bounced, form_of, posted
from failures.steps import S_AND_T
from register import clock
from register.errors import Rejected
from register.models import Role
from register.web.access import page_for, staff_of

PAGE, CARDS = 15, 4


@page_for(*READERS)
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    chosen = filtered(staff, request.GET)
    sections = list(staff.sections().values_list("pk", "up_from", "up_to"))
    stations = staff.stations or sorted({code for _id, *ends in sections for code in ends})
    asked = chosen.form.cleaned_data["station"].upper()
    this_month = clock.today()
    context = {
        **_open(request),
        "filters": chosen.form,
        "filtering": any(chosen.form.cleaned_data.values()),
        "sections": [section_id for section_id, *_ends in sections],
        "stations": stations,
        "page": Paginator(chosen.qs.order_by("-failed_at", "-pk"), PAGE).get_page(request.GET.get("page")),
        "printed_stations": [asked] if asked in stations else staff.stations[:3],
        "printed_months": [this_month, this_month.replace(day=1) - timedelta(days=1)],
        "overdue": due.count_overdue(staff) if staff.role in S_AND_T else 0,
    }
    return render(request, "failures/home.html", context)


@page_for(*READERS)
def open_failures(request: HttpRequest) -> HttpResponse:
    """The top of the page, which it polls."""
    return render(request, "failures/open.html", _open(request))


def _open(request: HttpRequest) -> dict[str, Any]:
    staff = staff_of(request)
    shown = Paginator(cards.outstanding(staff), CARDS).get_page(request.GET.get("open"))
    return {"open": shown, "cards": cards.open_cards(staff, shown), "calls": delivery_status.calls_owed(staff)}


@page_for(*READERS)
def banner(request: HttpRequest) -> HttpResponse:
    """One line for the console, or nothing."""
    staff = staff_of(request)
    records = Failure.records.seen_by(staff).outstanding()
    shown = (it for it in records if it.awaits_station_master or not it.only_for_a_line_block)
    failures = sorted(shown, key=lambda it: (not it.awaits_station_master, -it.pk))
    posts = dict.fromkeys(post.label for call in delivery_status.calls_owed(staff) for post in call.posts)
    if not failures and not posts:
        return HttpResponse("")
    return render(request, "failures/banner.html", {"failures": failures, "telephone": list(posts)})


@page_for(Role.STATION_MASTER)
def report(request: HttpRequest) -> HttpResponse:
    staff, bounced = staff_of(request), None
    if request.method == "POST":
        try:
            failure = recording.report(staff, posted(request)).failure
        except Rejected as error:
            bounced = Bounced(posted(request), error)
        else:
            messages.success(request, _("Recorded as failure %(number)s.") % {"number": failure.number})
            return redirect(failure)
    context = {"form": form_of("report", None, bounced), "bounced": bounced}
    return render(request, "failures/report.html", context, status=bounced.error.status if bounced else 200)

"""One line of the report, where it is explained and closed; and the lists of lines that wait for either."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from office.models import FINDERS, OFFICERS, FlagStatus, Note
from office.pages.common import LINES_ON_A_PAGE, frame
from office.report import notes
from register.errors import Malformed, Refused
from register.web.access import page_for, staff_of


@page_for(*FINDERS)
def follow_up(request: HttpRequest) -> HttpResponse:
    """A station starts at what it has yet to explain, and an officer at what has been explained."""
    staff = staff_of(request)
    usual = FlagStatus.EXPLAINED if staff.role in OFFICERS else FlagStatus.OPEN
    status = asked if (asked := request.GET.get("status", "")) in FlagStatus.values else usual
    lines = notes.lines_for(staff).with_status(status).order_by("-day", "-pk").prefetch_related("notes")
    page = Paginator(lines, LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"flags": page, "status": status, "statuses": FlagStatus.choices}
    return render(request, "office/follow_up.html", frame(request) | context)


@page_for(*FINDERS)
def line(request: HttpRequest, flag_id: int) -> HttpResponse:
    staff, problem, status = staff_of(request), "", 200
    if request.method == "POST":
        try:
            notes.add(staff, flag_id, {name: request.POST.get(name) for name in ("id", "action", "text")})
        except (Malformed, Refused) as error:
            problem, status = error.on_a_page, error.status
        else:
            return redirect("office-line", flag_id)
    flag, action = notes.line_for(staff, flag_id), notes.action_of(staff)
    context = {
        "flag": flag,
        "action": action,
        "label": notes.LABELS[action],
        "may_write": action == Note.Action.EXPLAIN or flag.status != FlagStatus.CLOSED,
        "typed": request.POST.get("text", ""),
        "longest": notes.LONGEST,
        "problem": problem,
    }
    return render(request, "office/line.html", frame(request) | context, status=status)

"""Asking for exports, and watching them being built."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from office.exception_kinds import KINDS
from office.exports import orders
from office.filters import LONGEST_DAYS, TYPES, USUAL_DAYS
from office.models import OFFICERS, Export
from office.pages.common import frame, in_words
from register import clock
from register.errors import Rejected
from register.inquiry import views as inquiries
from register.web.access import page_for, staff_of

_NOT_AS_WRITTEN: dict[str, Mapping[str, object]] = {
    "type": TYPES,
    "kind": {name: kind.label for name, kind in KINDS.items()},
}


@page_for(*OFFICERS)
def page(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        asked = {name: value for name, value in request.POST.items() if name != "csrfmiddlewaretoken"}
        try:
            orders.order(staff_of(request), asked)
        except Rejected as error:
            return _page(request, error.status, asked, problem=in_words(error))
        return redirect("office-exports")
    if "HX-Request" in request.headers:
        return render(request, "office/export_list.html", _listed(request))
    return _page(request)


@page_for(*OFFICERS)
def file(request: HttpRequest, export_id: UUID) -> FileResponse:
    return orders.download(staff_of(request), export_id)


@page_for(*OFFICERS)
@require_POST
def remove(request: HttpRequest, export_id: UUID) -> HttpResponse:
    orders.withdraw(staff_of(request), export_id)
    return redirect("office-exports")


@page_for(*OFFICERS)
@require_GET
def inquiry(request: HttpRequest) -> HttpResponseBase:
    """The API's inquiry export, with any refusal shown on the page."""
    section = request.GET.get("section", "")
    if section not in staff_of(request).sections().values_list("pk", flat=True):
        return _page(request, 400, inquiry=request.GET, problem=_("Choose one of your sections."))
    answer = inquiries.InquiryExport.as_view()(request, section_id=section)
    if answer.status_code == 200:
        return answer
    problem, field = answer.data["message"], answer.data.get("field")
    if label := {"from": _("First day"), "to": _("Last day")}.get(field):
        problem = label + problem.removeprefix(field)
    return _page(request, answer.status_code, inquiry=request.GET, problem=problem)


def _page(request: HttpRequest, status: int = 200, asked: Mapping[str, Any] | None = None, **more: Any) -> HttpResponse:
    today = clock.today()
    context = {
        "asked": asked or {"since": str(today - timedelta(days=USUAL_DAYS - 1)), "until": str(today)},
        "months": _months(today),
        "inquiry": {"from": str(today - timedelta(days=1)), "to": str(today)},
        "contents": {name: label for name, label in orders.CONTENTS.items() if name not in orders.ZIPPED},
        "sections": staff_of(request).sections().values_list("pk", flat=True),
        "limits": {
            "days": LONGEST_DAYS,
            "rows": f"{orders.MOST_ROWS:,}",
            "documents": f"{orders.MOST_DOCUMENTS:,}",
            "waiting": orders.MOST_WAITING_EACH,
            "hours": orders.KEPT_FOR // timedelta(hours=1),
            "inquiry_days": inquiries.LONGEST_DAYS,
        },
    }
    return render(request, "office/exports.html", frame(request) | _listed(request) | context | more, status=status)


def _months(today: date) -> list[date]:
    """This month and the twelve before it."""
    months = [today.replace(day=1)]
    while len(months) <= 12:
        months.append((months[-1] - timedelta(days=1)).replace(day=1))
    return months


def _listed(request: HttpRequest) -> dict[str, Any]:
    exports = list(orders.of(staff_of(request)))
    return {
        "exports": [(it, orders.CONTENTS[it.content], _narrowed_to(it)) for it in exports],
        "pending": any(it.pending for it in exports),
    }


def _narrowed_to(export: Export) -> str:
    query = dict(export.query)
    days = dict.fromkeys("-".join(reversed(query.pop(name).split("-"))) for name in ("since", "until") if name in query)
    values = [str(_NOT_AS_WRITTEN.get(name, {}).get(value, value)) for name, value in query.items()]
    return ", ".join(filter(None, [" – ".join(days), *values]))

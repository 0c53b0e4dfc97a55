"""Finding forms and registers."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language

from forms.designs import DESIGNS
from forms.models import Form
from office import register_days
from office.exports.orders import MOST_DOCUMENTS
from office.filters import FAILURE_REGISTER, LONGEST_DAYS, REGISTER, TYPES, FormSearch
from office.models import FINDERS
from office.pages.common import frame, in_words
from register import clock
from register.errors import Malformed
from register.web.access import page_for, staff_of

ON_A_PAGE = 25


@page_for(*FINDERS)
def find(request: HttpRequest) -> HttpResponse:
    search = FormSearch(staff_of(request), request.GET)
    context = {**frame(request), "types": TYPES, "longest": LONGEST_DAYS, "typed_serial": request.GET.get("serial", "")}
    try:
        context |= _found(request, search)
    except Malformed as error:
        context |= {"asked": request.GET, "problem": in_words(error)}
    return render(request, "office/find.html", context, status=400 if "problem" in context else 200)


def _found(request: HttpRequest, search: FormSearch) -> dict[str, Any]:
    forms = Paginator(search.found.order_by("-issued_at", "-seq", "pk"), ON_A_PAGE)
    registers = Paginator(register_days.found_by(search), ON_A_PAGE)
    page = forms.get_page(request.GET.get("page"))
    return {
        "asked": search.query,
        "wanted": search.wanted,
        "forms": page,
        "titled": [(form, _title(form), clock.whole_minute(form.issued_at)) for form in page],
        "registers": registers.get_page(request.GET.get("register_page")),
        "shows_forms": search.wanted["type"] not in (REGISTER, FAILURE_REGISTER),
        "shows_registers": search.wanted["type"] in ("", REGISTER, FAILURE_REGISTER) and not search.wanted["serial"],
        "count": forms.count + registers.count,
        "most": MOST_DOCUMENTS,
    }


def _title(form: Form) -> str:
    design = DESIGNS[form.type]
    return design.hindi if get_language() == "hi" else design.english

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from register import parsers
from register.models import Change, Role
from register.web.access import page_for, staff_of

PAGE = 100


@page_for(Role.ADMIN, Role.INSPECTOR)
def listing(request: HttpRequest) -> HttpResponse:
    """Inspectors read it too: an administrator must not be the only witness of what he did."""
    sought = parsers.plain(request.GET.get("q", ""))[:40]
    changes = Change.objects.filter(division=staff_of(request).division_id).order_by("-pk")
    if sought:
        changes = changes.filter(Q(subject__icontains=sought) | Q(by__iexact=sought))
    context = {"page": Paginator(changes, PAGE).get_page(request.GET.get("page")), "sought": sought}
    return render(request, "register/administration/changes.html", context)

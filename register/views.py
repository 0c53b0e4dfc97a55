from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from register.errors import NotFound
from register.web import menu
from register.web.access import page_for, staff_of


@page_for()
def home(request: HttpRequest) -> HttpResponse:
    for item in menu.items_for(staff_of(request).role):
        return redirect(item.url)
    raise NotFound("no_pages", _("Your post has no pages."))


def healthz(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", content_type="text/plain")

"""Who may open a page. Which sections they may see there is `Staff.sees`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from rest_framework.request import Request

from register.durability.errors import Unavailable
from register.errors import Forbidden, Rejected
from register.models import Staff
from register.web import error_pages

View = Callable[..., HttpResponseBase]


def staff_of(request: HttpRequest | Request) -> Staff:
    """The person behind a request that has passed `page_for` or the API's authentication."""
    return cast(Staff, request.user)


def page_for(*roles: str) -> Callable[[View], View]:
    """A page for signed-in staff of these roles, or of any if none is named. It may raise a `Rejected`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            try:
                if roles and staff_of(request).role not in roles:
                    raise Forbidden("not_your_role", _("This page is not for your post."))
                return view(request, *args, **kwargs)
            except Rejected as error:
                return error_pages.show(request, error.status, error.code, error.on_a_page)
            except Unavailable:  # expected, and every open console meets it, so the log is spared its traceback
                return error_pages.unavailable(request)

        # Terminals are shared, so the Back button must not show the last person's pages.
        return never_cache(login_required(guarded))

    return decorate

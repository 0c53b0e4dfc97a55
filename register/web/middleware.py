"""What holds for every request. It runs on each API call too, so it reads nothing that it need not."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from register.limits import LARGEST_FILE
from register.web import error_pages

Handler = Callable[[HttpRequest], HttpResponse]

LONGEST_ADDRESS = 4000
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.get("Content-Type") != "application/pdf":  # it would stop the browser's own viewer
            response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def limits(get_response: Handler) -> Handler:
    """Refuses what is too large before reading it, and the NUL character, which PostgreSQL cannot hold."""

    def middleware(request: HttpRequest) -> HttpResponse:
        query = request.META.get("QUERY_STRING", "")
        if len(request.path) + len(query) > LONGEST_ADDRESS:
            message = _("The address may have at most %(count)s characters.") % {"count": LONGEST_ADDRESS}
            return error_pages.show(request, 400, "too_large", message)
        if _length(request) > (most := _largest_body(request)):
            message = _("That is too large: at most %(count)s kB can be sent.") % {"count": most // 1024}
            return error_pages.show(request, 400, "too_large", message)
        is_form = request.content_type in ("application/x-www-form-urlencoded", "multipart/form-data")
        if "\0" in request.path or "%00" in query or (is_form and _holds_nul(request)):
            return error_pages.show(request, 400, "malformed", _("The request holds a NUL character."))
        return get_response(request)

    return middleware


def _length(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0  # Django then reads none of it


def _largest_body(request: HttpRequest) -> int:
    with_file = request.content_type == "multipart/form-data"
    return int(settings.DATA_UPLOAD_MAX_MEMORY_SIZE) + (LARGEST_FILE if with_file else 0)


def _holds_nul(request: HttpRequest) -> bool:
    return any("\0" in name + "".join(values) for name, values in request.POST.lists())

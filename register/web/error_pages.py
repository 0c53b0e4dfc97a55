"""Error answers outside the API's views: a page for a person, JSON for a program."""

import errno
import sys

from django.db import InterfaceError, OperationalError, connection
from django.db.transaction import TransactionManagementError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from register.durability.errors import DATABASE, cause_of


def show(request: HttpRequest, status: int, code: str, message: str, **more: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"code": code, "message": message, **more}, status=status)
    if status >= 500:  # the database may be what failed, so nothing is read from it
        return HttpResponse(render_to_string("register/problem.html", {"message": message}), status=status)
    return render(request, "register/problem.html", {"message": message}, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return show(request, 400, "malformed", _("That request is malformed or too large."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return show(request, 403, "forbidden", _("That is not for your station, division or post."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return show(request, 404, "not_found", _("There is nothing at this address."))


def is_outage(error: BaseException | None) -> bool:
    """Whether the database or the disk failed, so that the same request may succeed later."""
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EIO)
    read_only = getattr(error and error.__cause__, "sqlstate", "") == "25006"  # a standby, during a failover
    # The last is what a statement raises once the connection has been lost in the middle of a transaction.
    return read_only or isinstance(error, OperationalError | InterfaceError | TransactionManagementError)


def unavailable(request: HttpRequest) -> HttpResponse:
    cause = cause_of(sys.exception())
    if cause == DATABASE and not connection.in_atomic_block:  # a new one may find another server
        connection.close()
    if request.method in ("GET", "HEAD"):
        message = _("The register cannot be reached or written just now. Use the paper book, and send this again.")
    elif request.path.startswith("/api/"):
        message = _(
            "It is not known yet whether this is recorded. Use the paper book meanwhile, "
            "and send this again under the same id."
        )
    else:
        message = _(
            "It is not known yet whether this is recorded. Use the paper book meanwhile. "
            "Reload this page to ask again: it cannot be recorded twice."
        )
    response = show(request, 503, "unavailable", message, cause=cause)
    response["Retry-After"] = "2"
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    if is_outage(sys.exception()):  # here, not in a middleware, so that it covers the middleware too
        return unavailable(request)
    return show(request, 500, "server_error", _("The register has failed. Use the paper book, and tell the IT cell."))

"""Every API error is `{"code", "message"}`."""

import logging
from typing import Any

from django.db import InterfaceError, OperationalError, connection
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from register.errors import Malformed, Rejected

log = logging.getLogger(__name__)


def answer(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ValidationError) and isinstance(error.detail, dict):
        field, problems = next(iter(error.detail.items()))
        error = Malformed(str(field), " ".join(map(str, problems)) if isinstance(problems, list) else str(problems))
    if isinstance(error, Rejected):
        return Response(error.as_json(), error.status)
    if isinstance(error, OperationalError | InterfaceError):
        log.error("The database failed: %s", error)
        if not connection.in_atomic_block:
            connection.close()
        message = _("The register cannot be reached or written just now. Use the paper book, and send this again.")
        return Response({"code": "unavailable", "message": message}, 503, headers={"Retry-After": "2"})
    response = exception_handler(error, context)
    if response is not None:
        detail = response.data.get("detail", "") if isinstance(response.data, dict) else response.data[0]
        response.data = {"code": getattr(detail, "code", "error"), "message": str(detail)}
    return response

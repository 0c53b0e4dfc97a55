"""Every API error is `{"code", "message"}`."""

import logging
from typing import Any

from django.http import HttpResponse
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from register.errors import Malformed, Rejected
from register.web import error_pages

log = logging.getLogger(__name__)


def answer(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    if isinstance(error, ValidationError) and isinstance(error.detail, dict):
        field, faults = next(iter(error.detail.items()))
        error = Malformed(str(field), " ".join(map(str, faults)) if isinstance(faults, list) else str(faults))
    if isinstance(error, Rejected):
        return Response(error.as_json(), error.status)
    if error_pages.is_outage(error):
        log.error("The database or the disk failed: %s", error)
        return error_pages.unavailable(context["request"])
    response = exception_handler(error, context)
    if response is not None:
        detail = response.data.get("detail", "") if isinstance(response.data, dict) else response.data[0]
        response.data = {"code": getattr(detail, "code", "error"), "message": str(detail)}
    return response

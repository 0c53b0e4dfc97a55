"""How any PDF route answers: 202 while a worker makes it, then 200."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse
from rest_framework.request import Request

from register.api import schema

RESPONSES: dict[Any, OpenApiResponse] = {
    (200, "application/pdf"): OpenApiResponse(OpenApiTypes.BINARY, "The PDF."),
    202: OpenApiResponse(schema.ERROR, "It is being made. Ask again in a second."),
    **schema.errors(400, 403, 404),
}


def pdf(request: Request, content: bytes | None, file_name: str) -> HttpResponse:
    if content is None:
        response = _being_made(request)
        response["Retry-After"] = response["Refresh"] = "1"
    else:
        response = HttpResponse(content, "application/pdf")
        response["Content-Disposition"] = f'inline; filename="{file_name}"'
    response["Cache-Control"] = "private, no-store"  # a cached ticket would outlive its cancellation
    return response


def _being_made(request: Request) -> HttpResponse:
    if "text/html" in request.headers.get("Accept", ""):
        return render(request._request, "forms/being_made.html", status=202)
    return JsonResponse({"code": "being_made", "message": _("The PDF is being made. Ask again.")}, status=202)

"""Exports, for inspectors and the DRM office. Each is its requester's alone."""

from uuid import UUID

from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.api.common import SEARCH, officer
from office.exception_kinds import KINDS
from office.exports import orders
from office.filters import TYPES
from office.models import Export, FlagStatus
from register.api import schema
from register.api.schema import STRING, one_of
from register.api.serializers import ReadOnlySerializer, paged

_ORDER = schema.record(
    {"content": one_of(orders.CONTENTS)},
    {
        "format": {
            **one_of(orders.MEDIA_TYPES),
            "description": "`zip` for documents and everything, else `csv` or `xlsx`.",
        },
        **{name: {**STRING, "description": meaning} for name, meaning in SEARCH.items()},
        "month": {**STRING, "description": "Such as 2026-01, in place of `since` and `until`."},
        "serial": {**STRING, "description": "For documents and forms."},
        "type": {**one_of(TYPES), "description": "For documents and forms."},
        "status": {**one_of(FlagStatus.values), "description": "For exceptions."},
        "kind": {**one_of(KINDS), "description": "For exceptions."},
    },
)
_BUSY = OpenApiResponse(schema.ERROR, "Too many exports are waiting, or are kept.")
_FILES = {(200, it.partition(";")[0]): OpenApiTypes.BINARY for it in orders.MEDIA_TYPES.values()}


class ExportSerializer(ReadOnlySerializer[Export]):
    content = serializers.ChoiceField(list(orders.CONTENTS))
    format = serializers.ChoiceField(list(orders.MEDIA_TYPES))
    query = serializers.DictField()
    url = serializers.SerializerMethodField()

    class Meta:
        model = Export
        fields = (
            "id",
            "content",
            "format",
            "query",
            "status",
            "done",
            "total",
            "size",
            "asked_at",
            "expires_at",
            "url",
        )

    def get_url(self, export: Export) -> str | None:
        return reverse("api-export-file", args=[export.pk]) if export.file else None


class Exports(APIView):
    @extend_schema(
        operation_id="list_exports",
        summary="The caller's exports, newest first",
        responses={200: paged(ExportSerializer), **schema.errors(403)},
    )
    def get(self, request: Request) -> Response:
        return Response({"results": ExportSerializer(orders.of(officer(request)), many=True).data, "next": None})

    @extend_schema(
        operation_id="order_export",
        summary="Ask for a ZIP of PDFs, or for a spreadsheet",
        description="It is built in the background. Asking again for one that is still waiting gives that one.",
        request={"application/json": _ORDER},
        responses={202: ExportSerializer, 429: _BUSY, **schema.errors(400, 403)},
    )
    def post(self, request: Request) -> Response:
        export = orders.order(officer(request), request.data)
        return Response(
            ExportSerializer(export).data, 202, headers={"Location": reverse("api-export", args=[export.pk])}
        )


class OneExport(APIView):
    @extend_schema(
        operation_id="get_export",
        summary="An export's progress, and its `url` once it is ready",
        responses={200: ExportSerializer, **schema.errors(403, 404)},
    )
    def get(self, request: Request, export_id: UUID) -> Response:
        return Response(ExportSerializer(orders.own(officer(request), export_id)).data)

    @extend_schema(
        operation_id="remove_export",
        summary="Cancel or remove an export",
        responses={204: None, **schema.errors(403, 404)},
    )
    def delete(self, request: Request, export_id: UUID) -> Response:
        orders.withdraw(officer(request), export_id)
        return Response(status=204)


class ExportFile(APIView):
    @extend_schema(
        operation_id="get_export_file", summary="A finished export", responses={**_FILES, **schema.errors(403, 404)}
    )
    def get(self, request: Request, export_id: UUID) -> FileResponse:
        return orders.download(officer(request), export_id)

"""The exception report, for inspectors and the DRM office. A station has its own lines, to explain them."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms.api import answers
from office.api.common import SEARCH_PARAMETERS, instant, officer
from office.exception_kinds import KINDS
from office.filters import FlagSearch, StationFlagSearch
from office.models import FINDERS, Flag, FlagStatus, Note, Report
from office.report import issuing, notes, summaries
from register import parsers
from register.api import schema
from register.api.pagination import ById, NewestFirst, page_of
from register.api.schema import INSTANT, INTEGER, STRING, nullable, one_of
from register.api.serializers import ReadOnlySerializer, TextOrNull, paged
from register.api.views import CURSOR
from register.errors import Malformed
from register.models import Role

_DATE = {"type": "string", "format": "date"}
_DAY = OpenApiParameter("day", date, OpenApiParameter.PATH)
_ISSUED = {"division": STRING, "day": _DATE, "issued_at": nullable(INSTANT), "url": nullable(STRING)}
_COUNTED = {"total": INTEGER, "counts": schema.record(dict.fromkeys(KINDS, INTEGER)), "read_at": nullable(INSTANT)}
_NOTE = schema.record(
    {"id": {"type": "string", "format": "uuid"}, "action": one_of(Note.Action.values), "text": STRING}
)
_FLAG_SEARCH = [
    *SEARCH_PARAMETERS,
    OpenApiParameter("kind", str, enum=list(KINDS)),
    OpenApiParameter("status", str, enum=FlagStatus.values),
    CURSOR,
]


class ExceptionNoteSerializer(ReadOnlySerializer[Note]):
    action = serializers.CharField(help_text="`explain` or `close`.")

    class Meta:
        model = Note
        fields = ("action", "text", "staff_id", "staff_name", "at")


class FlagSerializer(ReadOnlySerializer[Flag]):
    kind = serializers.ChoiceField(list(KINDS))
    station = TextOrNull()
    staff_id = TextOrNull()
    line = TextOrNull()
    train = TextOrNull()
    entry = serializers.IntegerField(source="seq", allow_null=True)
    grave = serializers.BooleanField()
    status = serializers.CharField(help_text="`open`, `explained` or `closed`.")
    notes = ExceptionNoteSerializer(many=True)

    class Meta:
        model = Flag
        fields = (
            *("id", "day", "kind", "grave", "station", "staff_id", "line", "train", "at", "section", "entry", "text"),
            *("status", "notes"),
        )


class Exceptions(APIView):
    @extend_schema(
        operation_id="list_exceptions",
        summary="The lines of the exception reports, today's included, in the order that they were flagged",
        parameters=_FLAG_SEARCH,
        responses={200: paged(FlagSerializer), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        return _listed(request, FlagSearch(officer(request), request.query_params))


class StationExceptions(APIView):
    @extend_schema(
        operation_id="list_own_exceptions",
        summary="For a Station Master: the lines that name one of the caller's stations",
        parameters=_FLAG_SEARCH,
        responses={200: paged(FlagSerializer), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        return _listed(request, StationFlagSearch(officer(request, (Role.STATION_MASTER,)), request.query_params))


def _listed(request: Request, search: FlagSearch) -> Response:
    pages = ById()
    flags = pages.paginate_queryset(search.found.prefetch_related("notes"), request) or []
    return pages.get_paginated_response(FlagSerializer(flags, many=True).data)


class OneException(APIView):
    @extend_schema(
        operation_id="get_exception",
        summary="One line, with its explanations and its closing",
        responses={200: FlagSerializer, **schema.errors(403, 404)},
    )
    def get(self, request: Request, flag_id: int) -> Response:
        return Response(FlagSerializer(notes.line_for(officer(request, FINDERS), flag_id)).data)


class Notes(APIView):
    @extend_schema(
        operation_id="add_exception_note",
        summary="Explain a line (its station) or close it (an officer)",
        description="The note is kept and sealed. Sending an `id` again adds nothing. The answer is the line.",
        request={"application/json": _NOTE},
        responses={201: FlagSerializer, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request, flag_id: int) -> Response:
        staff = officer(request, FINDERS)
        notes.add(staff, flag_id, request.data)
        return Response(FlagSerializer(notes.line_for(staff, flag_id)).data, 201)


class Reports(APIView):
    @extend_schema(
        operation_id="list_exception_reports",
        summary="The division's issued exception reports, newest first",
        parameters=[CURSOR],
        responses={200: page_of(schema.record(_ISSUED)), **schema.errors(403, 404)},
    )
    def get(self, request: Request) -> Response:
        pages = NewestFirst()
        in_force = Report.objects.in_force().filter(division=officer(request).division_id)
        reports = pages.paginate_queryset(in_force, request) or []
        return pages.get_paginated_response([_issued(it.division_id, it.day, it) for it in reports])


class OneReport(APIView):
    @extend_schema(
        operation_id="get_exception_report",
        summary="A day's exceptions, counted by kind",
        description="`issued_at` and `url` are null until the report is issued. The logs are read up to `read_at`.",
        parameters=[_DAY],
        responses={200: schema.record(_ISSUED | _COUNTED), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request, day: str) -> Response:
        staff = officer(request)
        watched, found = summaries.watched(staff), summaries.day_for(staff, _day(day))
        if not watched.covers(found.day) and not found.report:
            raise summaries.no_report(found.day)
        counted = {"total": found.total, "counts": found.counts, "read_at": instant(watched.read_at)}
        return Response(_issued(staff.division_id, found.day, found.report) | counted)


class ReportPdf(APIView):
    @extend_schema(
        operation_id="get_exception_report_pdf",
        summary="A finished day's exception report",
        parameters=[_DAY],
        responses={status: it for status, it in answers.RESPONSES.items() if status != 202},
    )
    def get(self, request: Request, day: str) -> HttpResponse:
        staff = officer(request)
        found = summaries.day_for(staff, _day(day))
        if not found.report:
            raise summaries.no_report(found.day)
        return answers.pdf(request, issuing.pdf_for(staff, found.report), f"exceptions-{found.day}.pdf")


def _day(value: str) -> date:
    try:
        return parsers.day(value)
    except ValueError as error:
        raise Malformed("day", str(error)) from None


def _issued(division: str, day: date, report: Report | None) -> dict[str, Any]:
    return {
        "division": division,
        "day": day,
        "issued_at": instant(report.issued_at) if report else None,
        "url": reverse("api-report-pdf", args=[day]) if report else None,
    }

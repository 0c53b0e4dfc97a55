"""The exception report, for inspectors and the DRM office."""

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
from office.filters import FlagSearch
from office.models import Flag, Report
from office.report import issuing, summaries
from register import parsers
from register.api import schema
from register.api.pagination import ById, NewestFirst, page_of
from register.api.schema import INSTANT, INTEGER, STRING, nullable
from register.api.serializers import ReadOnlySerializer, TextOrNull, paged
from register.api.views import CURSOR
from register.errors import Malformed

_DATE = {"type": "string", "format": "date"}
_DAY = OpenApiParameter("day", date, OpenApiParameter.PATH)
_ISSUED = {"division": STRING, "day": _DATE, "issued_at": nullable(INSTANT), "url": nullable(STRING)}
_COUNTED = {"total": INTEGER, "counts": schema.record(dict.fromkeys(KINDS, INTEGER)), "read_at": nullable(INSTANT)}


class FlagSerializer(ReadOnlySerializer[Flag]):
    kind = serializers.ChoiceField(list(KINDS))
    station = TextOrNull()
    staff_id = TextOrNull()
    line = TextOrNull()
    train = TextOrNull()
    entry = serializers.IntegerField(source="seq", allow_null=True)

    class Meta:
        model = Flag
        fields = ("day", "kind", "station", "staff_id", "line", "train", "at", "section", "entry", "text")


class Exceptions(APIView):
    @extend_schema(
        operation_id="list_exceptions",
        summary="The lines of the exception reports, today's included, in the order that they were flagged",
        parameters=[*SEARCH_PARAMETERS, OpenApiParameter("kind", str, enum=list(KINDS)), CURSOR],
        responses={200: paged(FlagSerializer), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        pages = ById()
        flags = pages.paginate_queryset(FlagSearch(officer(request), request.query_params).found, request) or []
        return pages.get_paginated_response(FlagSerializer(flags, many=True).data)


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

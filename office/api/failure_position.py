"""The daily failure position, for inspectors and the DRM office."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms.api import answers
from office import failure_position
from office.api.common import officer
from register.api import schema

_DAY = OpenApiParameter("day", date, OpenApiParameter.PATH)


class PositionRowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="failure.pk")
    number = serializers.CharField()
    place = serializers.CharField(source="failure.place")
    gear = serializers.CharField(source="failure.gear")
    nature = serializers.CharField(source="failure.nature")
    failed_at = serializers.DateTimeField(source="failure.failed_at")
    closed_at = serializers.DateTimeField(source="failure.closed_at", allow_null=True)
    minutes_out_of_use = serializers.IntegerField(source="minutes_out")
    brought_forward = serializers.BooleanField()
    carried_forward = serializers.BooleanField()


class PositionSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    as_at = serializers.DateTimeField()
    figures = serializers.DictField(child=serializers.IntegerField(), help_text=", ".join(failure_position.FIGURES))
    failures = PositionRowSerializer(source="rows", many=True)


class Position(APIView):
    @extend_schema(
        operation_id="get_failure_position",
        summary="A day's failures: brought forward, new, closed and carried forward",
        parameters=[_DAY],
        responses={200: PositionSerializer, **schema.errors(400, 403)},
    )
    def get(self, request: Request, day: str) -> Response:
        return Response(PositionSerializer(failure_position.on_day(officer(request), day)).data)


class PositionPdf(APIView):
    @extend_schema(
        operation_id="get_failure_position_pdf",
        summary="A day's failure position, to print",
        parameters=[_DAY],
        responses={status: it for status, it in answers.RESPONSES.items() if status != 202},
    )
    def get(self, request: Request, day: str) -> HttpResponse:
        from office import failure_position_sheet  # ReportLab is slow to import

        staff = officer(request)
        position = failure_position.on_day(staff, day)
        return answers.pdf(
            request, failure_position_sheet.draw(position, staff), f"failure-position-{position.day}.pdf"
        )

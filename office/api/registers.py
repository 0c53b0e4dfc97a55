from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from office import register_days
from office.api.common import SEARCH_PARAMETERS, officer
from office.filters import FAILURE_REGISTER, REGISTER, FormSearch
from office.models import FINDERS
from register import parsers
from register.api import schema
from register.api.pagination import PAGE
from register.api.serializers import paged
from register.errors import Malformed

_TYPES = [REGISTER, FAILURE_REGISTER]


class RegisterSerializer(serializers.Serializer[Any]):
    type = serializers.ChoiceField(_TYPES)
    period = serializers.CharField()
    url = serializers.CharField()
    station = serializers.CharField(source="station.code")
    section = serializers.CharField(source="section.id", allow_null=True)


class Registers(APIView):
    @extend_schema(
        operation_id="list_registers",
        summary="Daily Train Signal Registers and monthly failure registers",
        description="With `train`, only the pages that the train is on. `period` is a date or a month.",
        parameters=[
            *SEARCH_PARAMETERS,
            OpenApiParameter("type", str, enum=_TYPES),
            OpenApiParameter("offset", int, description="From `next`."),
        ],
        responses={200: paged(RegisterSerializer), **schema.errors(400, 403)},
    )
    def get(self, request: Request) -> Response:
        found = register_days.found_by(FormSearch(officer(request, FINDERS), request.query_params))
        try:
            offset = int(parsers.digits(request.query_params.get("offset", "0")))
        except ValueError as error:
            raise Malformed("offset", str(error)) from None
        results = RegisterSerializer(found[offset : offset + PAGE], many=True).data
        more = replace_query_param(request.build_absolute_uri(), "offset", offset + PAGE)
        return Response({"results": results, "next": more if len(found) > offset + PAGE else None})

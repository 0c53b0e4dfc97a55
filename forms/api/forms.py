"""Finding forms, and fetching them."""

from datetime import date
from uuid import UUID

import django_filters as filters
from django.db.models import Prefetch, QuerySet, prefetch_related_objects
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms import documents
from forms.api import answers
from forms.designs import DESIGNS
from forms.models import Form, Status, Version
from register import clock, parsers
from register.api import schema
from register.api.pagination import NewestFirst
from register.api.serializers import NumberOrNull, ReadOnlySerializer, TextOrNull, paged
from register.api.shapes import form_url
from register.errors import Forbidden, Malformed, NotFound
from register.web.access import staff_of
from register.web.fields import DayFilter


class FormSerializer(ReadOnlySerializer[Form]):
    entry = NumberOrNull(source="seq")
    train = TextOrNull()
    url = serializers.SerializerMethodField()

    class Meta:
        model = Form
        fields = (
            "id",
            "type",
            "serial",
            "station",
            "status",
            "version",
            "section",
            "entry",
            "train",
            "issued_at",
            "url",
        )

    def get_url(self, form: Form) -> str:
        return form_url(form.id)


class VersionSerializer(ReadOnlySerializer[Version]):
    entry = NumberOrNull(source="seq")
    url = serializers.SerializerMethodField()

    class Meta:
        model = Version
        fields = ("number", "status", "change", "entry", "at", "url")

    def get_url(self, version: Version) -> str:
        return f"{form_url(version.form_id)}?version={version.number}"


class FormDetailSerializer(FormSerializer):
    versions = VersionSerializer(many=True)

    class Meta:
        model = Form
        fields = (*FormSerializer.Meta.fields, "versions")


class Search(filters.FilterSet):
    station = filters.CharFilter(method="by_code")
    section = filters.CharFilter(method="by_code")
    train = filters.CharFilter(method="by_code")
    type = filters.ChoiceFilter(choices=[(kind, kind) for kind in DESIGNS])
    serial = filters.NumberFilter(min_value=0, max_value=10**15, decimal_places=0)
    status = filters.ChoiceFilter(choices=Status.choices)
    since = DayFilter(method="by_day")
    until = DayFilter(method="by_day")

    def by_code(self, forms: QuerySet[Form], name: str, value: str) -> QuerySet[Form]:
        return forms.filter(**{name: parsers.plain(value).upper()})

    def by_day(self, forms: QuerySet[Form], name: str, day: date) -> QuerySet[Form]:
        start, end = clock.span(min(max(day, date(2000, 1, 1)), date(9000, 1, 1)))
        return forms.filter(issued_at__gte=start) if name == "since" else forms.filter(issued_at__lt=end)


class LatestIssued(NewestFirst):
    ordering = ("-issued_at", "-id")  # type: ignore[assignment]


class Forms(APIView):
    @extend_schema(
        operation_id="list_forms",
        summary="The forms of the caller's stations or division, newest first",
        parameters=[
            *(OpenApiParameter(name, str) for name in ("station", "section", "train")),
            OpenApiParameter("type", str, enum=list(DESIGNS)),
            OpenApiParameter("status", str, enum=Status.values),
            OpenApiParameter("since", date, description="The first day of issue, in Indian time."),
            OpenApiParameter("until", date, description="The last day of issue."),
            OpenApiParameter("cursor", str, description="From `next`."),
        ],
        responses={200: paged(FormSerializer), **schema.errors(400, 404)},
    )
    def get(self, request: Request) -> Response:
        search = Search(request.query_params, Form.objects.seen_by(staff_of(request)))
        for name, problems in search.errors.items():
            raise Malformed(name, " ".join(problems))
        pages = LatestIssued()
        forms: list[Form] = pages.paginate_queryset(search.qs, request) or []
        return pages.get_paginated_response(FormSerializer(forms, many=True).data)


class OneForm(APIView):
    @extend_schema(
        operation_id="get_form",
        summary="A form and its versions, oldest first",
        responses={200: FormDetailSerializer, **schema.errors(403, 404)},
    )
    def get(self, request: Request, form_id: UUID) -> Response:
        form = _form_for(request, form_id)
        prefetch_related_objects([form], Prefetch("versions", Version.objects.defer("content")))
        return Response(FormDetailSerializer(form).data)


class FormPdf(APIView):
    @extend_schema(
        operation_id="get_form_pdf",
        summary="A form as it now stands",
        parameters=[OpenApiParameter("version", int, description="An earlier version instead.")],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, form_id: UUID) -> HttpResponse:
        form = _form_for(request, form_id)
        try:
            number = int(parsers.digits(request.query_params.get("version", form.version)))
        except ValueError as error:
            raise Malformed("version", str(error)) from None
        if not 1 <= number <= form.version:
            raise NotFound("no_such_version", _("That form has versions 1 to %(last)s.") % {"last": form.version})
        content = documents.fetch(form.versions.get(number=number), staff_of(request))
        return answers.pdf(request, content, documents.file_name(form, number))


def _form_for(request: Request, form_id: UUID) -> Form:
    if form := Form.objects.seen_by(staff_of(request)).filter(pk=form_id).first():
        return form
    if Form.objects.filter(pk=form_id).exists():
        raise Forbidden("not_your_form", _("That form is not of your stations or your division."))
    raise NotFound("no_such_form", _("There is no such form."))

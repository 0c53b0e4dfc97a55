"""Finding forms, and fetching them."""

from datetime import date
from typing import Any
from uuid import UUID

import django_filters as filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms import documents
from forms.api import answers
from forms.designs import DESIGNS
from forms.models import Form, Status
from register import clock, parsers
from register.api import schema
from register.api.pagination import NewestFirst, page_of
from register.api.schema import INSTANT, INTEGER, STRING
from register.api.shapes import form_url
from register.errors import Forbidden, Malformed, NotFound
from register.web.access import staff_of
from register.web.fields import DayFilter

_STATUS = schema.one_of(Status.values)
_FORM = {
    "id": schema.UUID,
    **dict.fromkeys(("type", "station", "url"), STRING),
    **dict.fromkeys(("section", "train"), schema.nullable(STRING)),
    **dict.fromkeys(("serial", "version"), INTEGER),
    "entry": schema.nullable(INTEGER),
    "issued_at": INSTANT,
    "status": _STATUS,
}
_VERSION = {
    "number": INTEGER,
    "status": _STATUS,
    "change": STRING,
    "entry": _FORM["entry"],
    "at": INSTANT,
    "url": STRING,
}


class Search(filters.FilterSet):
    station = filters.CharFilter(method="by_code")
    section = filters.CharFilter(method="by_code")
    train = filters.CharFilter(method="by_code")
    type = filters.ChoiceFilter(choices=[(kind, kind) for kind in DESIGNS])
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
        responses={200: page_of(schema.record(_FORM)), **schema.errors(400, 404)},
    )
    def get(self, request: Request) -> Response:
        search = Search(request.query_params, Form.objects.seen_by(staff_of(request)))
        for name, problems in search.errors.items():
            raise Malformed(name, " ".join(problems))
        pages = LatestIssued()
        forms: list[Form] = pages.paginate_queryset(search.qs, request) or []
        return pages.get_paginated_response([_shape(it) for it in forms])


class OneForm(APIView):
    @extend_schema(
        operation_id="get_form",
        summary="A form and its versions, oldest first",
        responses={
            200: schema.record({**_FORM, "versions": schema.array(schema.record(_VERSION))}),
            **schema.errors(403, 404),
        },
    )
    def get(self, request: Request, form_id: UUID) -> Response:
        form = _form_for(request, form_id)
        versions = [
            {
                **{name: getattr(it, name) for name in ("number", "status", "change")},
                "entry": it.seq or None,
                "at": it.at.astimezone(clock.IST).isoformat(),
                "url": f"{form_url(form.id)}?version={it.number}",
            }
            for it in form.versions.defer("content")
        ]
        return Response({**_shape(form), "versions": versions})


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


def _shape(form: Form) -> dict[str, Any]:
    return {
        **{name: getattr(form, name) for name in ("id", "type", "serial", "station", "status", "version")},
        "section": form.section_id,
        "entry": form.seq or None,
        "train": form.train or None,
        "issued_at": form.issued_at.astimezone(clock.IST).isoformat(),
        "url": form_url(form.id),
    }

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from register import parsers
from register.api import schema, shapes
from register.api.pagination import PAGE, ById, NewestFirst, page_of
from register.errors import Forbidden, Malformed
from register.models import Role
from register.sections import permissions, presentation, recording
from register.web.access import staff_of

CURSOR = OpenApiParameter("cursor", str, description="From `next`.")


class Sections(APIView):
    @extend_schema(
        operation_id="list_sections",
        summary="The caller's sections",
        parameters=[CURSOR],
        responses={200: page_of(schema.SUMMARY), **schema.errors(404)},
    )
    def get(self, request: Request) -> Response:
        pages = ById()
        sections = pages.paginate_queryset(staff_of(request).sections(), request) or []
        return pages.get_paginated_response([shapes.summary(section, section.state) for section in sections])


class OneSection(APIView):
    @extend_schema(
        operation_id="get_section",
        summary="A section's lines, and what the caller may do next",
        responses={200: schema.SECTION, **schema.errors(403, 404)},
    )
    def get(self, request: Request, section_id: str) -> Response:
        staff = staff_of(request)
        return Response(shapes.detail(permissions.section_for(staff, section_id), staff))


class Entries(APIView):
    @extend_schema(
        operation_id="list_entries",
        summary="A section's entries, oldest first",
        parameters=[OpenApiParameter("after", int, description="Only entries with a higher `seq`.")],
        responses={200: page_of(schema.ENTRY), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request, section_id: str) -> Response:
        staff = staff_of(request)
        section = permissions.section_for(staff, section_id)
        try:
            after = int(parsers.digits(request.query_params.get("after", "0")))
        except ValueError as error:
            raise Malformed("after", str(error)) from None
        entries = section.entries.filter(seq__gt=after, seq__lte=after + PAGE).order_by("seq")
        more = replace_query_param(request.build_absolute_uri(), "after", after + PAGE)
        results = [shapes.entry(seen) for seen in presentation.read(section, entries, staff)]
        return Response({"results": results, "next": more if section.seq > after + PAGE else None})

    @extend_schema(
        operation_id="record",
        summary="Record one action",
        request={"application/json": schema.REQUEST},
        responses={201: schema.ENTRY, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request, section_id: str) -> Response:
        entry = recording.record(staff_of(request), section_id, request.data)
        # Its author has spoken or typed the PN, so it is no secret from him.
        return Response(shapes.entry(presentation.Seen(entry, entry.pn or None)), 201)


class Attempts(APIView):
    @extend_schema(
        operation_id="list_attempts",
        summary="A section's refused attempts, newest first",
        description="For inspectors and the DRM office.",
        parameters=[CURSOR],
        responses={200: page_of(schema.ATTEMPT), **schema.errors(403, 404)},
    )
    def get(self, request: Request, section_id: str) -> Response:
        staff = staff_of(request)
        section = permissions.section_for(staff, section_id)
        if staff.role not in (Role.INSPECTOR, Role.DRM_OFFICE):
            raise Forbidden("not_your_role", _("Refused attempts are for inspectors and the DRM office."))
        pages = NewestFirst()
        attempts = pages.paginate_queryset(section.attempts.all(), request) or []
        names = schema.ATTEMPT["properties"]
        return pages.get_paginated_response([{name: getattr(it, name) for name in names} for it in attempts])

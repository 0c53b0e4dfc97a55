from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from failures import recording
from failures.api import shapes
from failures.filters import FailureFilter, filtered
from failures.messages import inbox
from failures.models import Failure
from failures.models.records import READERS
from register.api import schema
from register.api.pagination import NewestFirst
from register.api.serializers import paged
from register.api.views import CURSOR
from register.errors import Forbidden, NotFound
from register.models import Staff
from register.sections import permissions
from register.web.access import staff_of

_FILTERS = [OpenApiParameter(name, str, description=str(it.label)) for name, it in FailureFilter.base_filters.items()]


def _check_reader(staff: Staff) -> None:
    if staff.role not in READERS:
        raise Forbidden("not_your_role", _("The failure register is not for your post."))


class Failures(APIView):
    @extend_schema(
        operation_id="list_failures",
        summary="The failure records of the caller's stations or division, newest first",
        parameters=[*_FILTERS, CURSOR],
        responses={200: paged(shapes.FailureSerializer), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        staff = staff_of(request)
        _check_reader(staff)
        chosen = filtered(staff, request.query_params)
        if section := chosen.form.cleaned_data["section"]:
            permissions.section_for(staff, section)
        pages = NewestFirst()
        failures: list[Failure] = pages.paginate_queryset(chosen.qs, request) or []
        return pages.get_paginated_response(
            shapes.FailureSerializer(failures, many=True, context={"staff": staff}).data
        )

    @extend_schema(
        operation_id="report_failure",
        summary="Report a failure of other gear",
        description="A block failure is opened by the section's own `suspend` entry.",
        request={"application/json": shapes.REPORT},
        responses={201: shapes.FailureSerializer, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request) -> Response:
        staff = staff_of(request)
        return Response(shapes.failure(recording.report(staff, request.data).failure, staff), 201)


class Disconnections(APIView):
    @extend_schema(
        operation_id="list_disconnections",
        summary="The planned disconnections of the caller's stations or division, newest first",
        parameters=[CURSOR],
        responses={200: paged(shapes.FailureSerializer), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        staff = staff_of(request)
        _check_reader(staff)
        pages = NewestFirst()
        found = pages.paginate_queryset(Failure.records.seen_by(staff).filter(planned=True), request) or []
        return pages.get_paginated_response(shapes.FailureSerializer(found, many=True, context={"staff": staff}).data)

    @extend_schema(
        operation_id="plan_disconnection",
        summary="Give a Station Master the T/351 for planned work",
        description="It is no failure, but its record is read at `/failures/{id}` and takes its steps there.",
        request={"application/json": shapes.PLAN},
        responses={201: shapes.FailureSerializer, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request) -> Response:
        staff = staff_of(request)
        return Response(shapes.failure(recording.plan(staff, request.data).failure, staff), 201)


class OneFailure(APIView):
    @extend_schema(
        operation_id="get_failure",
        summary="A failure record with its events, and the status of each message",
        responses={200: shapes.FailureDetailSerializer, **schema.errors(403, 404)},
    )
    def get(self, request: Request, failure_id: int) -> Response:
        staff = staff_of(request)
        return Response(shapes.detail(recording.failure_for(staff, failure_id), staff))


class Events(APIView):
    @extend_schema(
        operation_id="record_on_failure",
        summary="Record one step on a failure",
        request={"application/json": shapes.STEP},
        responses={201: shapes.EVENT, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request, failure_id: int) -> Response:
        return Response(shapes.event(recording.record(staff_of(request), failure_id, request.data)), 201)


class Messages(APIView):
    @extend_schema(
        operation_id="list_messages",
        summary="The caller's inbox, newest first",
        parameters=[CURSOR],
        responses={200: paged(shapes.ReceivedMessageSerializer), **schema.errors(404)},
    )
    def get(self, request: Request) -> Response:
        pages = NewestFirst()
        deliveries = pages.paginate_queryset(inbox.of(staff_of(request)).select_related("message"), request) or []
        return pages.get_paginated_response(shapes.ReceivedMessageSerializer(deliveries, many=True).data)


class Read(APIView):
    @extend_schema(
        operation_id="mark_message_read",
        summary="Mark a message in the caller's inbox as read",
        request=None,
        responses={200: shapes.ReceivedMessageSerializer, **schema.errors(404)},
    )
    def post(self, request: Request, message_id: int) -> Response:
        staff = staff_of(request)
        delivery = inbox.of(staff).filter(message__pk=message_id).first() if message_id < 2**63 else None
        if delivery is None:
            raise NotFound("no_such_message", _("There is no such message in your inbox."))
        inbox.mark_read(staff, [message_id])
        delivery.refresh_from_db()
        return Response(shapes.received(delivery))

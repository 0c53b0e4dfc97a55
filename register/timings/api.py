from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from register import clock, parsers
from register.api import schema
from register.api.pagination import page_of
from register.api.schema import BOOLEAN, INSTANT, INTEGER, STRING, nullable
from register.errors import Forbidden, Malformed
from register.models import Role
from register.timings import cursor, events, reading
from register.web.access import staff_of
from register.web.query_times import query_time

ROLES = (Role.CONTROLLER, Role.INSPECTOR, Role.DRM_OFFICE)
TIMING = schema.record(
    {
        **dict.fromkeys(("id", "station", "train", "section", "line", "action"), STRING),
        "event": schema.one_of(events.EVENTS),
        "at": INSTANT,
        "occurred_at": nullable(INSTANT),
        "recorded_at": INSTANT,
        "late": BOOLEAN,
        "seq": INTEGER,
        "returned": BOOLEAN,
        "amends": nullable(STRING),
    }
)
_PAGE = schema.record(page_of(TIMING)["properties"] | {"resume": {**STRING, "format": "uri"}})


class Timings(APIView):
    @extend_schema(
        operation_id="list_timings",
        summary="Arrivals and departures, in the order recorded",
        description="For Control, inspectors and the DRM office. Keep `resume`, and ask it later for all that has been "
        "recorded since. A `correction` or `withdrawal` names in `amends` the event that it changes.",
        parameters=[
            OpenApiParameter("cursor", str, description="From `next` or `resume`."),
            OpenApiParameter("from", str, description="With no cursor, the instant to begin at."),
        ],
        responses={200: _PAGE, **schema.errors(400, 403, 409)},
    )
    def get(self, request: Request) -> Response:
        staff, asked = staff_of(request), request.query_params
        if staff.role not in ROLES:
            raise Forbidden("not_your_role", _("This is not for your post."))
        if asked.get("cursor"):
            place = cursor.load(asked["cursor"])
        elif parsers.plain(asked.get("from", "")):
            try:
                place = reading.place_at(staff.sections(), query_time(asked["from"], clock.now()))
            except ValueError as error:
                raise Malformed("from", str(error)) from None
        else:
            place = {}
        page = reading.page(staff.sections(), place)
        resume = request.build_absolute_uri(f"{request.path}?cursor={cursor.dump(page.place)}")
        return Response({"results": page.timings, "next": resume if page.more else None, "resume": resume})

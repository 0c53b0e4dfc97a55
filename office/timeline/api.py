from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms.api import answers
from office.api.common import instant, officer
from office.timeline import sheet, sources
from office.timeline.items import Item
from office.timeline.scope import scope_of
from register.api import schema
from register.api.pagination import PAGE, page_of
from register.api.schema import INSTANT, INTEGER, STRING, nullable
from register.api.views import CURSOR

_SCOPE = [
    OpenApiParameter("stations", str, required=True, description="Codes, with spaces or commas between."),
    OpenApiParameter("from", str, description="An instant; by default 24 hours before `to`."),
    OpenApiParameter("to", str, description="An instant, which is included; by default now."),
]
_ALWAYS = ("kind", "log", "action", "label", "text")
_OR_NULL = ("station", "section", "staff_id", "staff_name", "line", "train", "pn", "late_reason")
_FORM = {"type": STRING, "serial": INTEGER, "url": STRING, "change": STRING}
ITEM = schema.record(
    {
        **dict.fromkeys(_ALWAYS, STRING),
        **dict.fromkeys(_OR_NULL, nullable(STRING)),
        "kind": schema.one_of(["entry", "attempt", "failure"]),
        "at": INSTANT,
        "recorded_at": INSTANT,
        "occurred_at": nullable(INSTANT),
        "seq": nullable(INTEGER),
        "late": schema.BOOLEAN,
        "ink": schema.one_of(["black", "red"]),
        "forms": schema.array(schema.record(_FORM)),
    }
)


class Timeline(APIView):
    @extend_schema(
        operation_id="list_timeline",
        summary="Everything recorded at chosen stations between two instants, in the order of `at`",
        description="For inspectors and the DRM office. A form is listed with the step that issued or changed it.",
        parameters=[*_SCOPE, CURSOR],
        responses={200: page_of(ITEM), **schema.errors(400, 403)},
    )
    def get(self, request: Request) -> Response:
        scope = scope_of(officer(request), request.query_params)
        page = sources.page(scope, PAGE, request.query_params.get("cursor", ""))
        more = request.build_absolute_uri(f"{request.path}?{scope.query}&cursor={page.cursor}")
        return Response({"results": [_shape(it) for it in page.items], "next": more if page.cursor else None})


class TimelinePdf(APIView):
    @extend_schema(
        operation_id="get_timeline_pdf",
        summary="The timeline in print, saying whether its chains verified",
        description=f"For inspectors and the DRM office; at most {sheet.MOST_LINES} lines.",
        parameters=_SCOPE,
        responses={status: it for status, it in answers.RESPONSES.items() if status not in (202, 404)},
    )
    def get(self, request: Request) -> HttpResponse:
        scope = scope_of(officer(request), request.query_params)
        return answers.pdf(request, sheet.draw(scope), f"timeline-{scope.stations[0]}-{scope.start:%Y-%m-%d}.pdf")


def _shape(item: Item) -> dict[str, Any]:
    return {
        **{name: instant(getattr(item, name)) for name in ("at", "recorded_at", "occurred_at")},
        **{name: getattr(item, name) for name in (*_ALWAYS, "seq")},
        **{name: getattr(item, name) or None for name in _OR_NULL},
        "late": bool(item.late_reason),
        "ink": "red" if item.red else "black",
        "forms": [{name: getattr(form, name) for name in _FORM} for form in item.forms],
    }

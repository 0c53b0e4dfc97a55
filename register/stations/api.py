"""A station's routes. Requests and entries are shaped like a section's."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from interlock.fields import ALWAYS_ALLOWED
from interlock.station import RULES, Rule
from interlock.station.fields import FIELDS
from interlock.station.yard import LINE_STATES, RunningLine
from register import clock, parsers
from register.api import schema
from register.api.pagination import PAGE, NewestFirst, page_of
from register.api.schema import INSTANT, INTEGER, OBJECT, STRING, Schema, array, nullable, one_of, record
from register.api.shapes import form_url
from register.api.views import CURSOR
from register.errors import Forbidden, Malformed
from register.models import Role, StationAttempt, StationEntry
from register.stations import corrections, permissions, recording
from register.stations.entry_requests import READINGS
from register.web.access import staff_of


def _field(name: str) -> Schema:
    field = FIELDS[name]
    if field.kind == "sections":
        readings = {**OBJECT, "properties": {it: _field(it) for it in READINGS}}
        return {**OBJECT, "additionalProperties": readings, "description": str(field.label)}
    return schema._field(field._replace(kind="text", longest=20) if field.kind == "running_line" else field)


def _request_of(rule: Rule) -> Schema:
    required = {"id": schema.UUID, "action": one_of([rule.action]), **{it: _field(it) for it in rule.required}}
    optional = {it: _field(it) for it in (*rule.optional, *ALWAYS_ALLOWED)}
    optional |= {"station": STRING, "at": INSTANT, "late_reason": {**STRING, "maxLength": 1000}}
    return {"title": rule.action, "description": f"{rule.label} ({rule.paragraph})", **record(required, optional)}


_LINE = record(
    {
        "state": one_of(LINE_STATES),
        **dict.fromkeys(("train", "nominated_for", "voided"), nullable(STRING)),
        "trains": array(STRING),
        "blocks": array(record({"entry": INTEGER, "reason": STRING})),
    }
)
STATION = record(
    {
        **dict.fromkeys(("code", "name", "class"), STRING),
        "seq": INTEGER,
        "running_lines": {**OBJECT, "additionalProperties": _LINE},
        "forms_out": array(record({"entry": INTEGER, "type": STRING, "train": STRING, "barred": schema.BOOLEAN})),
        "unplaced_trains": array(STRING),
        "time_checked": nullable(INSTANT),
    }
)
_FOLLOWS = nullable(record({"section": STRING, "seq": INTEGER, "hash": STRING}))
ENTRY = record({**schema.ENTRY["properties"], "running_line": nullable(STRING), "follows": _FOLLOWS})
ATTEMPT = record({name: it for name, it in schema.ATTEMPT["properties"].items() if name not in ("station", "line")})


def _entry(entry: StationEntry, corrected_by: Iterable[StationEntry] = ()) -> dict[str, Any]:
    data = entry.data
    always = ("id", "seq", "action", "station", "staff_id", "staff_name", "ink", "at", "recorded_at")
    return {
        **{name: data[name] for name in always},
        **{name: data.get(name) for name in ("train", "late_reason", "follows")},
        **dict.fromkeys(("line", "run", "message", "pn")),
        "running_line": data.get("line"),
        "bells": [],
        "corrections": [{"seq": it.seq, **it.data["fields"]} for it in corrected_by],
        "fields": data.get("fields", {}),
        "facts": data.get("facts", {}),
        "forms": [{**form, "url": form_url(form["id"])} for form in data.get("forms", ())],
        "time": clock.hhmm(datetime.fromisoformat(data["at"])),
        "late": "late_reason" in data,
        "heard": False,
        "hash": entry.hash,
    }


def _line(line: RunningLine) -> dict[str, Any]:
    return {
        "state": line.state,
        "train": line.train or None,
        "trains": line.trains,
        "nominated_for": line.expected or None,
        "voided": line.voided or None,
        "blocks": [it._asdict() for it in line.blocks],
    }


class OneStation(APIView):
    @extend_schema(
        operation_id="get_station",
        summary="A station's running lines, and its forms that are in Loco Pilots' hands",
        responses={200: STATION, **schema.errors(403, 404)},
    )
    def get(self, request: Request, code: str) -> Response:
        station = permissions.station_for(staff_of(request), code)
        log = permissions.log_of(station.code)
        yard = log.yard
        out = [{"entry": it.entry, "type": it.form, "train": it.train, "barred": it.barred} for it in yard.papers]
        return Response(
            {
                "code": station.code,
                "name": station.name,
                "class": log.station_class,
                "seq": log.seq,
                "running_lines": {name: _line(yard.line(name)) for name in log.lines},
                "forms_out": out,
                "unplaced_trains": yard.unplaced,
                "time_checked": clock.from_epoch(yard.time_checked).isoformat() if yard.time_checked else None,
            }
        )


class Entries(APIView):
    @extend_schema(
        operation_id="list_station_entries",
        summary="A station's own entries, oldest first",
        parameters=[OpenApiParameter("after", int, description="Only entries with a higher `seq`.")],
        responses={200: page_of(ENTRY), **schema.errors(400, 403, 404)},
    )
    def get(self, request: Request, code: str) -> Response:
        log = permissions.log_of(permissions.station_for(staff_of(request), code).code)
        try:
            after = int(parsers.digits(request.query_params.get("after", "0")))
        except ValueError as error:
            raise Malformed("after", str(error)) from None
        rows = StationEntry.objects.filter(log=log.station, seq__gt=after, seq__lte=after + PAGE)
        entries = list(rows.order_by("seq"))
        made = corrections.made_to(entries)
        more = replace_query_param(request.build_absolute_uri(), "after", after + PAGE)
        results = [_entry(it, made[it.pk]) for it in entries]
        return Response({"results": results, "next": more if log.seq > after + PAGE else None})

    @extend_schema(
        operation_id="record_at_station",
        summary="Record one action in a station's own log",
        request={"application/json": {"oneOf": [_request_of(rule) for rule in RULES.values()]}},
        responses={201: ENTRY, **schema.errors(400, 403, 404, 409)},
    )
    def post(self, request: Request, code: str) -> Response:
        return Response(_entry(recording.record(staff_of(request), code, request.data)), 201)


class Attempts(APIView):
    @extend_schema(
        operation_id="list_station_attempts",
        summary="A station's refused attempts, newest first",
        description="For inspectors and the DRM office.",
        parameters=[CURSOR],
        responses={200: page_of(ATTEMPT), **schema.errors(403, 404)},
    )
    def get(self, request: Request, code: str) -> Response:
        staff = staff_of(request)
        station = permissions.station_for(staff, code)
        if staff.role not in (Role.INSPECTOR, Role.DRM_OFFICE):
            raise Forbidden("not_your_role", _("Refused attempts are for inspectors and the DRM office."))
        pages = NewestFirst()
        attempts = pages.paginate_queryset(StationAttempt.objects.filter(log=station.code), request) or []
        names = ATTEMPT["properties"]
        return pages.get_paginated_response([{name: getattr(it, name) for name in names} for it in attempts])

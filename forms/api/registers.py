"""The printed registers."""

from collections.abc import Callable
from datetime import date

from django.db.models import Q
from django.http import HttpResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from failures.models.records import READERS
from forms import registers, side_books
from forms.api import answers
from register import clock, parsers
from register.errors import Forbidden, Malformed, NotFound
from register.models import Station
from register.sections import permissions
from register.stations.permissions import station_for
from register.web.access import staff_of

EARLIEST = date(2000, 1, 1)


class DailyRegister(APIView):
    @extend_schema(
        operation_id="get_register_pdf",
        summary="One station's Train Signal Register for a day",
        parameters=[OpenApiParameter("day", date, OpenApiParameter.PATH)],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, station: str, section_id: str, day: str) -> HttpResponse:
        section, station = permissions.section_for(staff_of(request), section_id), station.upper()
        if station not in section.ends:
            raise NotFound("no_such_register", _("That station is not an end of that section."))
        on = _begun("day", day, parsers.any_day).isoformat()
        content = registers.fetch("daily", section=section.id, station=station, day=on)
        return answers.pdf(request, content, f"register-{station}-{section.id}-{on}.pdf")


class GateRegister(APIView):
    @extend_schema(
        operation_id="get_gate_register_pdf",
        summary="One level crossing gate's register for a day",
        parameters=[OpenApiParameter("day", date, OpenApiParameter.PATH)],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, section_id: str, gate: str, day: str) -> HttpResponse:
        section, gate = permissions.section_for(staff_of(request), section_id), gate.upper()
        on = _begun("day", day, parsers.any_day)
        # A gate that has been taken off the list keeps the days on which it was worked.
        if gate not in (it.name for it in section.gates) and not side_books.gate_entries(section, gate, on):
            raise NotFound("no_such_register", _("That section has no such gate."))
        content = registers.fetch("gate", section=section.id, gate=gate, day=on.isoformat())
        return answers.pdf(request, content, f"gate-register-{section.id}-{slugify(gate)}-{on}.pdf")


class CautionRegister(APIView):
    @extend_schema(
        operation_id="get_caution_register_pdf",
        summary="One station's caution order register for a section and a month",
        parameters=[OpenApiParameter("month", str, OpenApiParameter.PATH, pattern="^[0-9]{4}-[0-9]{2}$")],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, station: str, section_id: str, month: str) -> HttpResponse:
        section, station = permissions.section_for(staff_of(request), section_id), station.upper()
        if station not in section.ends:
            raise NotFound("no_such_register", _("That station is not an end of that section."))
        first = _begun("month", month, parsers.month)
        content = registers.fetch("cautions", section=section.id, station=station, month=first.isoformat())
        return answers.pdf(request, content, f"caution-register-{station}-{section.id}-{first:%Y-%m}.pdf")


class StationRegister(APIView):
    @extend_schema(
        operation_id="get_station_register_pdf",
        summary="One station's own log for a day",
        parameters=[OpenApiParameter("day", date, OpenApiParameter.PATH)],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, station: str, day: str) -> HttpResponse:
        code = station_for(staff_of(request), station).code
        on = _begun("day", day, parsers.any_day).isoformat()
        return answers.pdf(request, registers.fetch("station", station=code, day=on), f"station-{code}-{on}.pdf")


class FailureRegister(APIView):
    @extend_schema(
        operation_id="get_failure_register_pdf",
        summary="One station's S&T failure register for a month",
        parameters=[OpenApiParameter("month", str, OpenApiParameter.PATH, pattern="^[0-9]{4}-[0-9]{2}$")],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, station: str, month: str) -> HttpResponse:
        staff, station = staff_of(request), station.upper()
        if not Station.objects.filter(pk=station).exists():
            raise NotFound("no_such_register", _("There is no such station."))
        in_division = not staff.stations and staff.sections().filter(Q(up_from=station) | Q(up_to=station)).exists()
        if staff.role not in READERS or not (station in staff.stations or in_division):
            raise Forbidden("not_your_station", _("That register is not for your station, division or post."))
        first = _begun("month", month, parsers.month)
        division = staff.division_id if in_division else ""
        content = registers.fetch("monthly", station=station, month=first.isoformat(), division=division)
        return answers.pdf(request, content, f"failure-register-{station}-{first:%Y-%m}.pdf")


def _begun(name: str, written: str, read: Callable[[str], date]) -> date:
    try:
        day = read(written)
    except ValueError as error:
        raise Malformed(name, str(error)) from None
    if not EARLIEST <= day <= clock.today():
        raise NotFound("no_such_register", _("There is no register for that date."))
    return day

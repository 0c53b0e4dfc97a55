"""The printed registers."""

from datetime import date

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from forms import registers
from forms.api import answers
from register import clock, speaking
from register.access import staff_of
from register.errors import Malformed, NotFound

EARLIEST = date(2000, 1, 1)


class DailyRegister(APIView):
    @extend_schema(
        operation_id="get_register_pdf",
        summary="One station's Train Signal Register for a day",
        parameters=[OpenApiParameter("day", date, OpenApiParameter.PATH)],
        responses=answers.RESPONSES,
    )
    def get(self, request: Request, station: str, section_id: str, day: str) -> HttpResponse:
        section, station = speaking.section_for(staff_of(request), section_id), station.upper()
        if station not in section.ends:
            raise NotFound("no_such_register", _("That station is not an end of that section."))
        on = _begun("day", day, _("must be a date, as YYYY-MM-DD")).isoformat()
        content = registers.fetch("daily", section=section.id, station=station, day=on)
        return answers.pdf(request, content, f"register-{station}-{section.id}-{on}.pdf")


def _begun(name: str, typed: str, wanted: str) -> date:
    try:
        day = date.fromisoformat(typed)
    except ValueError:
        raise Malformed(name, wanted) from None
    if not EARLIEST <= day <= clock.today():
        raise NotFound("no_such_register", _("There is no register for that date."))
    return day

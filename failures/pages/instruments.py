"""The instruments of a person's sections, and each one's record."""

from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from failures.maintenance import due, recording
from failures.maintenance.schedule import ITEMS, READINGS, ROUNDS
from failures.models import Check, InstrumentRecord
from failures.models.records import READERS
from failures.pages.step_forms import INSTRUMENT_LABELS, Bounced, Input, posted
from failures.steps import SE
from interlock import INSTRUMENTS
from register import clock
from register.errors import NotFound, Rejected
from register.sections import permissions
from register.web.access import page_for, staff_of

PAGE = 20


class CheckForm(NamedTuple):
    items: list[tuple[str, str, bool]]  # name, label, whether it is ticked as defective
    inputs: list[Input]
    is_open: bool


@page_for(*READERS)
@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    instruments = sorted(due.instruments(staff_of(request)), key=lambda it: not it.needs_attention)
    return render(request, "failures/instruments.html", {"instruments": instruments})


@page_for(*READERS)
def page(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    staff, bounced = staff_of(request), None
    section = permissions.section_for(staff, section_id)
    if station not in section.ends:
        raise NotFound("no_such_instrument", _("That station is not an end of this section."))
    if request.method == "POST":
        try:
            write = recording.record_check if "round" in request.POST else recording.describe
            write(staff, section, station, posted(request))
        except Rejected as error:
            bounced = Bounced(posted(request), error)
        else:
            messages.success(request, _("Recorded."))
            return redirect(request.path)
    instrument = due.instruments(staff, [section])[section.ends.index(station)]
    made = Check.objects.filter(section=section, station=station).order_by("-done_on", "-pk")
    checks = Paginator(made, PAGE).get_page(request.GET.get("page"))
    described = bounced if bounced and "round" not in bounced.typed else None
    context = {
        "instrument": instrument,
        "type": gettext(INSTRUMENTS[section.instrument].label),
        "bounced": bounced,
        "duties": [(it, _check_form(it, bounced), staff.role in it.round.roles) for it in instrument.duties],
        "particulars": [it.retyped(described) for it in _particulars(instrument.record)] if staff.role in SE else [],
        "described": described,
        "page": checks,
        "checks": [(check, ROUNDS[check.round].label, _findings(check)) for check in checks],
    }
    return render(request, "failures/instrument.html", context, status=bounced.error.status if bounced else 200)


def _input(prefix: str, name: str, kind: str, required: bool = False, value: str = "", longest: int = 200) -> Input:
    return Input(prefix + name, name, gettext(INSTRUMENT_LABELS[name]), kind, required, value, longest)


def _particulars(record: InstrumentRecord | None) -> list[Input]:
    def known(name: str) -> str:
        return str(getattr(record, name, None) or "")

    return [
        _input("", "make", "text", True, known("make"), 100),
        _input("", "serial_number", "text", False, known("serial_number"), 40),
        _input("", "installed_on", "date", False, known("installed_on")),
        _input("", "overhauled_on", "date", False, known("overhauled_on")),
    ]


def _check_form(duty: due.Duty, bounced: Bounced | None) -> CheckForm:
    if bounced and bounced.typed.get("round") != duty.name:
        bounced = None
    prefix = f"{duty.name}-"
    inputs = [
        *(_input(prefix, name, "decimal", reading.required) for name, reading in duty.round.readings.items()),
        _input(prefix, "done_on", "date", True, clock.today().isoformat()),
        _input(prefix, "remarks", "long", longest=1000),
    ]
    typed = bounced.typed if bounced else {}
    items = [(f"defect_{item}", gettext(ITEMS[item]), f"defect_{item}" in typed) for item in duty.round.items]
    return CheckForm(items, [it.retyped(bounced) for it in inputs], bounced is not None)


def _findings(check: Check) -> list[str]:
    return [
        *(f"{gettext(READINGS[name].label)}: {value:g}" for name, value in check.readings.items()),
        *(_("Not in order: %(item)s") % {"item": gettext(ITEMS[item])} for item in check.defects),
        *filter(None, [check.remarks]),
    ]

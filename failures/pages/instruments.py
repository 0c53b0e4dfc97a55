"""The instruments of a person's sections, and each one's record."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from failures.maintenance import due, fields, readings, recording
from failures.maintenance.schedule import ITEMS, READINGS, ROUNDS
from failures.models import Check, InstrumentRecord
from failures.models.records import READERS
from failures.pages.step_forms import Bounced, Input, TableForm, posted
from failures.steps import SE
from interlock import INSTRUMENTS
from register import clock
from register.errors import NotFound, Rejected
from register.models import Section
from register.sections import permissions
from register.web.access import page_for, staff_of

PAGE = 20


def _input(name: str, required: bool = False, **options: Any) -> Input:
    return Input(fields.FIELDS[name], fields.reader(name), required=required, **options)


class ParticularsForm(TableForm):
    def __init__(self, record: InstrumentRecord | None, bounced: Bounced | None) -> None:
        inputs = {it: _input(it, it == "make", initial=str(getattr(record, it, "") or "")) for it in fields.PARTICULARS}
        super().__init__(inputs, "", bounced if bounced and "round" not in bounced.typed else None)


class CheckForm(TableForm):
    def __init__(self, duty: due.Duty, instrument: str, bounced: Bounced | None) -> None:
        inputs = {f"defect_{item}": _input(f"defect_{item}") for item in duty.round.items}
        for name, reading in duty.round.readings.items():
            allowed = reading.range_for(instrument)
            inputs[name] = _input(name, reading.required, help_text=readings.range_in_words(allowed) if allowed else "")
        inputs |= {"done_on": _input("done_on", initial=clock.today().isoformat()), "remarks": _input("remarks")}
        own = bounced if bounced and bounced.typed.get("round") == duty.name else None
        super().__init__(inputs, f"{duty.name}-", own)

    @property
    def items(self) -> list[BoundField]:
        return [it for it in self if it.name.startswith("defect_")]

    @property
    def inputs(self) -> list[BoundField]:
        return [it for it in self if not it.name.startswith("defect_")]


@page_for(*READERS)
@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    shown = Paginator(due.standings(staff), PAGE).get_page(request.GET.get("page"))
    sections = Section.objects.filter(pk__in={it.section_id for it in shown}).select_related("up_from", "up_to")
    found = {(it.section.id, it.station.code): it for it in due.instruments(staff, list(sections))}
    instruments = [found[it.section_id, it.station] for it in shown]
    return render(request, "failures/instruments.html", {"instruments": instruments, "page": shown})


@page_for(*READERS)
def page(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    staff, bounced = staff_of(request), None
    section = permissions.section_for(staff, section_id)
    if station not in section.ends:
        raise NotFound("no_such_instrument", _("That station is not an end of this section."))
    if request.method == "POST":
        try:
            write = recording.record_check if "round" in request.POST else recording.describe
            written = write(staff, section, station, posted(request))
        except Rejected as error:
            bounced = Bounced(posted(request), error)
        else:
            messages.success(request, _("Recorded."))
            for flag in readings.flags(getattr(written, "readings", {}), section.instrument):
                messages.warning(request, flag)
            return redirect(request.path)
    instrument = due.instruments(staff, [section])[section.ends.index(station)]
    made = Check.objects.filter(section=section, station=station).order_by("-done_on", "-pk")
    checks = Paginator(made, PAGE).get_page(request.GET.get("page"))
    context = {
        "instrument": instrument,
        "type": gettext(INSTRUMENTS[section.instrument].label),
        "bounced": bounced,
        "duties": [
            (it, CheckForm(it, section.instrument, bounced), staff.role in it.round.roles) for it in instrument.duties
        ],
        "particulars": ParticularsForm(instrument.record, bounced) if staff.role in SE else None,
        "page": checks,
        "checks": [
            (check, ROUNDS[check.round].label, _findings(check), readings.flags(check.readings, section.instrument))
            for check in checks
        ],
    }
    return render(request, "failures/instrument.html", context, status=bounced.error.status if bounced else 200)


def _findings(check: Check) -> list[str]:
    return [
        *(f"{gettext(READINGS[name].label)}: {value:g}" for name, value in check.readings.items()),
        *(_("Not in order: %(item)s") % {"item": gettext(ITEMS[item])} for item in check.defects),
        *filter(None, [check.remarks]),
    ]

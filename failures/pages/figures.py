from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from failures import figures
from failures.maintenance import due
from failures.models import Failure
from failures.models.records import READERS
from failures.pages import charts
from register import clock
from register.errors import Malformed
from register.sections import permissions
from register.web.access import page_for, staff_of
from register.web.fields import DayField

LONGEST = timedelta(days=3660)
PAGE = {"gear": 8, "causes": 8, "repeats": 3}


class Period(forms.Form):
    since = DayField(label=gettext_lazy("From"), required=False)
    until = DayField(label=gettext_lazy("To"), required=False)


@page_for(*READERS)
def page(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    first, last = _period(request)
    failures, sections = Failure.objects.seen_by(staff), staff.sections()
    if chosen := request.GET.get("section", ""):
        chosen = permissions.section_for(staff, chosen).id
        failures, sections = failures.filter(section=chosen), sections.filter(pk=chosen)
    found = figures.of(failures, sections, first, last)
    drawn = [
        charts.monthly(_("By month"), found.by_month),
        charts.ranked(_("By cause"), found.by_cause),
        charts.ranked(_("By section or station"), found.by_place),
    ]
    choices = {"sections": staff.sections().values_list("pk", flat=True), "chosen": chosen}
    lists: dict[str, list[Any]] = {"gear": found.gear_rows, "causes": found.cause_rows, "repeats": found.repeats}
    standings = [it for it in due.standings(staff) if chosen in ("", it.section_id)]
    context = {
        **choices,
        **{name: Paginator(rows, PAGE[name]).get_page(request.GET.get(name)) for name, rows in lists.items()},
        "figures": found,
        "charts": drawn,
        "since": first,
        "until": last,
        "maintenance": {
            "instruments": sum(bool(it.overdue) for it in standings),
            "checks": sum(it.overdue for it in standings),
            "out_of_range": sum(it.out_of_range for it in standings),
            "unrecorded": sum(not it.recorded for it in standings),
        },
    }
    return render(request, "failures/figures.html", context)


def _period(request: HttpRequest) -> tuple[date, date]:
    """By default, this month and the eleven before it."""
    form = Period(request.GET)
    for name, problems in form.errors.items():
        raise Malformed(name, str(problems[0]), label=form[name].label)
    last = max(min(form.cleaned_data["until"] or clock.today(), clock.today()), date(2000, 1, 1))
    first = form.cleaned_data["since"] or (date(last.year - 1, last.month, 1) + timedelta(days=32)).replace(day=1)
    if not last - LONGEST <= first <= last:
        raise Malformed("since", _("must be before the period's end, and within ten years of it"), label=_("From"))
    return first, last

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from interlock.station import RULES
from office.inspection import notable, outstanding
from office.models import OFFICERS
from office.timeline import attempts, entries, station_logs
from office.timeline.items import Item
from office.timeline.scope import choices, stations_of
from register import clock, parsers
from register.errors import Malformed
from register.models import Attempt, Entry, Section, StationAttempt, StationEntry
from register.web.access import page_for, staff_of

USUAL_DAYS = 30
IN_A_PART = 10


class Part(NamedTuple):
    name: str
    heading: str
    page: "Page[Any]"
    items: list[Item]


@page_for(*OFFICERS)
def station(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"asked": {name: request.GET.get(name, "") for name in ("station", "since", "until")}}
    try:
        if "station" in request.GET:
            context |= _inspection(request)
    except Malformed as error:
        context["problem"] = error.on_a_page
    if "parts" not in context:
        context["choices"] = choices(staff_of(request))
    return render(request, "office/inspection/station.html", context, status=400 if "problem" in context else 200)


def _inspection(request: HttpRequest) -> dict[str, Any]:
    staff = staff_of(request)
    codes, sections = stations_of(staff, request.GET["station"], "station", _("Station"))
    if len(codes) > 1:
        raise Malformed("station", _("must be one station's code"), label=_("Station"))
    code, until = codes[0], _day(request, "until", _("To"), clock.today())
    since = _day(request, "since", _("From"), until - timedelta(days=USUAL_DAYS - 1))
    if until < since:
        raise Malformed("until", _("is before the first day"), label=_("To"))
    return {
        "station": sections[0].station(code),
        "sections": sections,
        "asked": {"station": code, "since": since.isoformat(), "until": until.isoformat()},
        "outstanding": outstanding.at(staff, code, sections, clock.now()),
        "parts": _parts(request, code, sections, since, until),
    }


def _day(request: HttpRequest, name: str, label: str, usual: date) -> date:
    try:
        return parsers.day(request.GET[name]) if parsers.plain(request.GET.get(name, "")) else usual
    except ValueError as error:
        raise Malformed(name, str(error), label=label) from None


def _parts(request: HttpRequest, code: str, sections: list[Section], since: date, until: date) -> list[Part]:
    """Each is of what was recorded in the period, newest first. Remarks are of any date."""
    start, end = clock.span(since, until)
    ever = sorted((it for section in sections for it in notable.of(section) if it.station == code), reverse=True)
    recent = [it for it in ever if start <= it.recorded_at < end]
    lists = {
        "late": (_("Late entries"), [it.pk for it in recent if it.late]),
        "corrections": (_("Corrections"), [it.pk for it in recent if it.action == notable.CORRECTION]),
        "handovers": (_("Handovers"), [it.pk for it in recent if it.action in notable.HANDOVERS]),
        "remarks": (_("Earlier remarks, of any date"), [it.pk for it in ever if it.action == notable.REMARK]),
    }

    def page_of(name: str, rows: Any) -> "Page[Any]":
        return Paginator(rows, IN_A_PART).get_page(request.GET.get(name))

    pages = {name: page_of(name, keys) for name, (_heading, keys) in lists.items()}
    items = _items(sections, [key for page in pages.values() for key in page])
    parts = [Part(name, lists[name][0], page, [items[key] for key in page]) for name, page in pages.items()]
    refused = Attempt.objects.filter(section__in=sections, station=code, recorded_at__gte=start, recorded_at__lt=end)
    page = page_of("refused", refused.order_by("-pk"))
    parts.insert(2, Part("refused", _("Refused attempts"), page, [attempts.item_of(it) for it in page]))
    # The station's own steps, without the arrivals and departures that are copied from its sections.
    own = StationEntry.objects.filter(log=code, at__gte=start, at__lt=end, action__in=RULES)
    page = page_of("log", own.order_by("-seq"))
    parts.append(Part("log", _("The station's log"), page, station_logs.items_of(list(page))))
    at_station = StationAttempt.objects.filter(log=code, recorded_at__gte=start, recorded_at__lt=end)
    page = page_of("log_refused", at_station.order_by("-pk"))
    heading = _("Refused in the station's log")
    return [*parts, Part("log_refused", heading, page, [station_logs.attempt_item(it) for it in page])]


def _items(sections: list[Section], keys: Sequence[int]) -> dict[int, Item]:
    return {it.key: it for it in entries.items_of(sections, list(Entry.objects.filter(pk__in=keys)))}

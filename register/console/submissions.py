"""Recording what a step's form sends, and answering in words for the person who sent it."""

from math import inf
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from interlock.fields import FIELDS
from interlock.state import CLEARED
from register import clock, parsers
from register.console.desk import Desk
from register.errors import Malformed, Refused, Rejected
from register.help.links import card_url
from register.models import Entry
from register.sections import recording, surroundings
from register.sections.presentation import Seen
from register.templatetags.citations import cited
from register.web.access import page_for, staff_of

_NOT_FIELDS = ("csrfmiddlewaretoken", "expires", "day", "clock", "happening_now", "confirmed")


@page_for()
@require_POST
def record(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    try:
        expires = _expires(request.POST, inf)
        if doubt := _doubt(request, section_id, station):
            return JsonResponse({"code": "out_of_order", "message": doubt, "confirm": _("It has left")}, status=409)
        return _recorded(recording.record(staff_of(request), section_id, _request(request.POST), expires))
    except Rejected as error:
        field = "clock" if error.field == "at" else error.field
        told = {"code": error.code, "message": in_words(error), "field": field, "now": clock.now().timestamp()}
        card = card_url(request.POST.get("action", ""), error.code) if isinstance(error, Refused) else ""
        return JsonResponse({**told, "card": card}, status=error.status)


@page_for()
@require_safe
def outcome(request: HttpRequest, section_id: str, station: str) -> HttpResponse:
    """What became of a submission whose answer was lost. Asking records nothing."""
    staff, asked = staff_of(request), request.GET
    section = Desk.at(staff, section_id, station).section
    found = recording.outcome(staff, section.id, _uuid(asked.get("id", "")), _expires(asked, -inf))
    if isinstance(found, Entry):
        return _recorded(found)
    told = (
        f"{found.told} ({cited(found.rule)})" if found else _("It was not recorded. Send it again if it still holds.")
    )
    card = card_url(found.action, found.code) if found else ""
    return JsonResponse({"message": told, "absent": not found, "card": card}, status=409)


def in_words(error: Rejected) -> str:
    """The error's message, with the field's label in place of its name, or with the paragraph that refuses it."""
    if not isinstance(error, Malformed):
        return f"{error.message} ({cited(error.rule)})" if error.rule else error.message
    labels = {"at": _("Time in the paper book"), "late_reason": _("Why these entries are late"), "line": _("Line")}
    label = _(FIELDS[error.field].label) if error.field in FIELDS else labels.get(error.field, error.field)
    return f"{label}: {error.problem}"


def _doubt(request: HttpRequest, section_id: str, station: str) -> str:
    """A train that leaves a station which it has not reached is questioned once, and then recorded."""
    form = request.POST
    if form.get("action") not in surroundings.DEPARTURES or form.get("station") != station or "confirmed" in form:
        return ""
    desk = Desk.at(staff_of(request), section_id, station)
    moves = (move for line in desk.state.lines for move in line.moves)
    # A request that is sent again finds its train in the section, and so gets its first answer.
    leaving = (it.train for it in moves if it.stage == CLEARED and it.origin == station and not it.is_shunt)
    train = form.get("train", "")
    rear = surroundings.not_yet_reached(desk.section, station, train) if train in leaving else ""
    return rear and _("%(train)s is not recorded as out of %(section)s.") % {"train": train, "section": rear}


def _recorded(entry: Entry) -> JsonResponse:
    seen = Seen(entry, None)
    names = {"step": " · ".join(filter(None, (seen.label, entry.train))), "time": seen.time}
    return JsonResponse({"message": _("Recorded at %(time)s: %(step)s") % names}, status=201)


def _request(form: QueryDict) -> dict[str, Any]:
    lists = {name for name in form if name in FIELDS and FIELDS[name].kind == "choices"}
    data = {name: form.getlist(name) if name in lists else form[name] for name in form if name not in _NOT_FIELDS}
    if "clock" in form:
        data["at"] = _paper_time(form.get("day", ""), form.get("clock", ""))
    return data


def _paper_time(day: str, time: str) -> str:
    try:
        on = parsers.day(day)
    except ValueError:
        raise Malformed("at", _("needs the date at the top of the page")) from None
    try:
        return parsers.time_on(on, time).isoformat()
    except ValueError as error:
        raise Malformed("at", str(error)) from None


def _expires(form: QueryDict, usual: float) -> float:
    try:
        return float(form.get("expires", usual))
    except ValueError:
        raise Malformed("expires", _("must be a number")) from None


def _uuid(text: str) -> UUID:
    try:
        return UUID(text)
    except ValueError:
        raise Malformed("id", _("must be a UUID")) from None

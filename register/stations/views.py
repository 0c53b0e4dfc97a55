"""The station's pages: its running lines and their steps, its PN log, and a train's journey."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from interlock.citations import OWN_POLICY
from interlock.station import RULES, Rule
from interlock.station.corrections import ACTION as CORRECT
from interlock.station.corrections import correctable
from interlock.station.fields import FIELDS
from register import clock, parsers
from register.book.selection import chosen_day
from register.console.submissions import in_words
from register.errors import Forbidden, Malformed, NotFound, Refused, Rejected
from register.help.links import station_card_url
from register.journal import envelope
from register.models import Role, Section, Station, StationEntry
from register.stations import glance, permissions, presentation, recording
from register.web.access import page_for, staff_of

_UNASKED = ("entry",)  # a button beside the thing itself names it


@dataclass
class StepForm:
    rule: Rule
    values: dict[str, str]
    choices: dict[str, dict[str, str]] = field(default_factory=dict)  # in place of a field's own
    id: str = field(default_factory=lambda: str(uuid4()))

    @property
    def label(self) -> str:
        return _(self.rule.label)

    @property
    def inputs(self) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "label": _(FIELDS[name].label),
                "kind": FIELDS[name].kind,
                "longest": FIELDS[name].longest,
                "choices": [(value, _(words)) for value, words in self.choices.get(name, FIELDS[name].choices).items()],
                "required": name in self.rule.required,
                "value": self.values.get(name, ""),
            }
            for name in (*self.rule.required, *self.rule.optional)
            if name not in _UNASKED
        ]


def chosen_station(request: HttpRequest) -> Station:
    staff = staff_of(request)
    first = staff.stations or staff.sections().values_list("up_from", flat=True)[:1]
    code = request.GET.get("station") or next(iter(first), "")
    try:
        return permissions.station_for(staff, parsers.station(code))
    except ValueError:
        raise NotFound("no_such_station", _("There is no such station.")) from None


def problem_of(error: Rejected) -> str:
    if isinstance(error, Malformed) and error.field in FIELDS:
        return f"{_(FIELDS[error.field].label)}: {error.problem}"
    return in_words(error)


@page_for()
@require_http_methods(["GET", "HEAD", "POST"])
def station(request: HttpRequest) -> HttpResponse:
    staff, here, problem, status = staff_of(request), chosen_station(request), None, 200
    if request.method == "POST":
        try:
            _tell(request, _record(request, here.code))
            return redirect(f"{reverse('station')}?station={here.code}")
        except Forbidden:
            raise
        except Rejected as error:
            problem, status = error, error.status
    log, sections, day = permissions.log_of(here.code), permissions.sections_at(here.code), chosen_day(request)
    context = glance.context(here.code)
    forms = _forms(request.POST, bool(log.lines), context["glance"])
    correction = _correction(request, here.code)
    context |= {
        "station": here,
        "steps": staff.role == Role.STATION_MASTER,
        "in_charge": permissions.is_in_charge(staff, here.code, sections),
        "forms": forms,
        "correction": correction,
        "bounced": request.POST.get("action", ""),
        "card": _card(request.POST.get("action", ""), problem),
        "books": _books(here.code, sections, day),
        "problem": problem and problem_of(problem),
        "at_fault": problem and problem.field,
        "neighbours": sorted({it.layout.other(here.code) for it in sections}),
        "time_check_due": glance.time_check_due(here.code, log.yard, sections, clock.now()),
        "day": day,
        "rows": presentation.day_at(here.code, day),
    }
    return render(request, "register/stations/station.html", context, status=status)


def _card(action: str, problem: Rejected | None) -> str:
    return station_card_url(action, problem.code) if problem and problem.rule else ""


def _books(code: str, sections: list[Section], day: date) -> list[tuple[str, str]]:
    """The name and address of each printed register that the station keeps beside its sections'."""
    if day > clock.today():
        return []
    books = [(_("Station register"), reverse("api-station-register-pdf", args=[code, day]))]
    for section in sections:
        for gate in (it.name for it in section.gates if it.station == code):
            name = f"{_('Gate %(gate)s') % {'gate': gate}} · {section.id}"
            books.append((name, reverse("api-gate-register-pdf", args=[section.id, gate, day])))
        url = reverse("api-caution-register-pdf", args=[code, section.id, f"{day:%Y-%m}"])
        books.append((f"{_('Caution order register')} · {section.id}", url))
    return books


def _correction(request: HttpRequest, code: str) -> StepForm | None:
    """The form for the entry whose Correct link was followed, or whose correction was refused."""
    bounced = request.POST.get("action") == CORRECT
    seq = request.POST.get("entry", "") if bounced else request.GET.get("correct", "")
    named = seq.isascii() and seq.isdigit() and len(seq) < 10
    entry = StationEntry.objects.filter(log=code, seq=seq, action__in=RULES).first() if named else None
    if entry is None:
        return None
    typed = {name: request.POST.get(name, "") for name in request.POST} if bounced else {}
    fields = {name: FIELDS[name].label for name in correctable(RULES[entry.action])}
    return StepForm(RULES[CORRECT], typed | {"entry": seq}, {"field": fields})


def _forms(sent: QueryDict, has_lines: bool, shown: dict[str, Any]) -> list[StepForm]:
    forms, trains = [], {"nominate": shown["without_a_line"], "place_train": shown["unplaced"]}
    for rule in RULES.values():
        on_a_line = "running_line" in rule.required or rule.action == "withdraw_nomination"
        if rule.changes_charge or "entry" in rule.required or (on_a_line and not has_lines):
            continue
        suggested = {"train": trains[rule.action][0]} if trains.get(rule.action) else {}
        typed = {name: sent.get(name, "") for name in sent}
        forms.append(StepForm(rule, typed if sent.get("action") == rule.action else suggested))
    return forms


def _record(request: HttpRequest, code: str) -> StationEntry:
    data = {name: request.POST[name] for name in request.POST if name not in ("csrfmiddlewaretoken", "seen")}
    if "seen" in request.POST and request.POST["seen"] != str(permissions.log_of(code).seq):
        sent = envelope.Envelope(code, "", data)
        # A button that frees a line must not act on what the Station Master has not seen.
        if not StationEntry.objects.filter(request_id=sent.id).exists():
            raise Refused(
                "changed", _("The lines have changed since this page was drawn. Look again."), rule=OWN_POLICY
            )
    return recording.record(staff_of(request), code, data)


def _tell(request: HttpRequest, entry: StationEntry) -> None:
    row = presentation.row_of(entry)
    step = " · ".join(filter(None, (row.label, row.train, row.place)))
    messages.success(request, _("Recorded at %(time)s: %(step)s") % {"time": row.time, "step": step})


@page_for()
@require_safe
def lines(request: HttpRequest) -> HttpResponse:
    """The partial alone, or 204 while the version that a page shows still stands."""
    context = glance.context(chosen_station(request).code)
    if request.GET.get("version") == context["glance"]["version"]:
        return HttpResponse(status=204)
    steps = "steps" in request.GET and staff_of(request).role == Role.STATION_MASTER
    return render(request, "register/stations/glance.html", context | {"steps": steps})


@page_for()
@require_safe
def pn_log(request: HttpRequest) -> HttpResponse:
    here, day = chosen_station(request), chosen_day(request)
    numbers = presentation.private_numbers(staff_of(request), here.code, day)
    return render(request, "register/stations/pn_log.html", {"station": here, "day": day, "numbers": numbers})


@page_for()
@require_safe
def train(request: HttpRequest) -> HttpResponse:
    typed, day = request.GET.get("train", "").strip(), chosen_day(request)
    context: dict[str, Any] = {"train": typed[:40], "day": day}
    try:
        name = parsers.train(typed) if typed else ""
    except ValueError as error:
        return render(request, "register/stations/train.html", context | {"problem": str(error)})
    rows = presentation.journey(staff_of(request), name, day) if name else []
    return render(request, "register/stations/train.html", context | {"train": name, "rows": rows})

"""Handing over, or taking charge of, all of a station's instruments in one go (BWM 6.5, SR 14.07)."""

from dataclasses import dataclass, field
from uuid import uuid4

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from interlock import hazards
from interlock.rules.duty import outstanding
from register import clock
from register.console import picking
from register.console.desk import Desk, desks_at
from register.console.dials import STAGES, WORKINGS
from register.console.notes import caution_in_full
from register.console.questions import Question, line_in_words
from register.console.steps import step_named
from register.console.submissions import in_words
from register.durability import standby
from register.errors import Rejected
from register.help.links import card_url
from register.models import Role
from register.sections import dangers, recording, running_times
from register.sections.works import unit_in_words
from register.web import stations
from register.web.access import page_for, staff_of


@dataclass
class Relief:
    """One section's part of the page."""

    desk: Desk
    action: str
    sent: QueryDict
    problem: str = ""
    refused_field: str = ""
    card: str = ""  # of the rule that refused it
    id: str = field(default_factory=lambda: str(uuid4()))

    @property
    def prefix(self) -> str:
        return f"{self.desk.section.id}."

    @cached_property
    def questions(self) -> list[Question]:
        step = step_named(self.desk, {"action": self.action})
        asked = [it for it in step.usual_questions if it.name != "reason"] if step else []
        for question in asked:
            question.value = self.sent.get(self.prefix + question.name, "")
        return asked

    @property
    def needs_reason(self) -> bool:
        return any(it.action == self.action and "reason" in it.offer.needs for it in self.desk.options)

    @property
    def instrument(self) -> str:
        return _(self.desk.layout.instrument.label)

    @property
    def outstanding(self) -> list[str]:
        state = self.desk.state
        # The cautions are worded from the state, which knows their reasons.
        items = [self._in_words(**item) for item in outstanding(state._replace(cautions=()))]
        standing = dict.fromkeys(it for on_a_line in self.desk.dangers.values() for it in on_a_line)
        disconnected = hazards.of_kind(standing, hazards.DISCONNECTED, hazards.LSS_DISCONNECTED)
        return [*items, *map(dangers.in_words, disconnected), *map(caution_in_full, state.cautions)]

    def record(self) -> None:
        data = {it.name: it.value for it in self.questions}
        data |= {"action": self.action, "station": self.desk.station, "reason": self.sent.get("reason", "")}
        try:
            recording.record(self.desk.staff, self.desk.section.id, {**data, "id": self.sent.get(self.prefix + "id")})
        except Rejected as error:
            self.problem, self.refused_field = in_words(error), error.field
            self.card = card_url(self.action, error.code) if error.rule else ""

    def _in_words(self, what: str, line: str, detail: str) -> str:
        units = self.desk.state.line(line).units if line and what in STAGES else []
        if unit := next((it for it in units if it.train == detail), None):
            text = unit_in_words(unit)
        elif what == "line_block" and (end := running_times.block_end(self.desk.state.line(line))):
            text = f"{_('Block until %(time)s') % {'time': clock.hhmm(end)}}: {detail}"
        elif what == "authority":
            text = f"{detail}, {_('On written authority')}"
        elif what == "unacknowledged":
            text = _("%(signal)s is not acknowledged") % {"signal": self.desk.seen[int(detail)].label}
        elif what == "suspended":
            text = _(WORKINGS[detail])
        elif what == "hazard":
            text = _(hazards.LABELS[detail])
        elif what in STAGES:
            text = f"{detail}, {_(STAGES[what])}"
        else:
            names = {"danger": _("Danger signal"), "line_block": _("Line block"), "station_order": _("Shunting order")}
            text = f"{names.get(what, what)}: {detail}"
        return f"{line_in_words(self.desk, line)}: {text}" if line else text


@page_for(Role.STATION_MASTER)
@require_http_methods(["GET", "HEAD", "POST"])
def relieve(request: HttpRequest, action: str) -> HttpResponse:
    staff, leaving = staff_of(request), action == "hand_over"
    station = picking.station_for(request)
    if not station:
        return picking.ask(request)
    desks = [desk for desk in desks_at(staff, station) if desk.in_charge == leaving]
    reliefs = [Relief(desk, action, request.POST) for desk in desks]
    if request.method == "POST":
        # A repeated request may find its entries already made, though the standby has not confirmed them.
        standby.require()
        for relief in reliefs:
            if relief.prefix + "chosen" in request.POST:
                relief.record()
        if not any(relief.problem for relief in reliefs):
            return _done(request, station, leaving)
        reliefs = [it for it in reliefs if it.problem]
    context = {"station": station, "reliefs": reliefs, "leaving": leaving, "reason": request.POST.get("reason", "")}
    context["needs_reason"] = any(relief.needs_reason for relief in reliefs)
    context["asks_reason"] = any(relief.refused_field == "reason" for relief in reliefs)
    return render(request, "register/console/handover.html", context)


def _done(request: HttpRequest, station: str, leaving: bool) -> HttpResponse:
    staff = staff_of(request)
    if leaving and not stations.charges_of(staff):
        logout(request)
        messages.success(request, _("Handed over. The relieving Station Master signs in here and takes charge."))
        return redirect(f"{reverse('sign-in')}?next={reverse('take-charge')}")
    return redirect(f"{reverse('console')}?station={station}")

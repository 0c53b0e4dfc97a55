"""One failure: the Station Master's part and S&T's, its history and its messages. Every step is posted here."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext

from failures import recording, replay, steps
from failures.gear import LSS
from failures.messages import delivery_status, inbox
from failures.models import Event, Failure
from failures.models.records import READERS
from failures.pages import cards
from failures.pages.step_forms import Bounced, posted
from interlock import actions_where
from interlock.causes import CAUSES
from interlock.fields import FIELDS as REGISTER_FIELDS
from register import clock
from register.errors import Rejected
from register.models import Entry
from register.web.access import page_for, staff_of

_WORDED = {**REGISTER_FIELDS, **steps.FIELDS}
_SHOWN_ELSEWHERE = ("gear", "kind", "occurred_at", "entry")


class Line(NamedTuple):
    """An event, in words."""

    label: str
    happened: datetime
    recorded_at: datetime | None  # if that was not the same minute
    data: replay.Body
    values: list[tuple[str, str]]


@page_for(*READERS)
def page(request: HttpRequest, failure_id: int) -> HttpResponse:
    staff, bounced = staff_of(request), None
    failure = recording.failure_for(staff, failure_id)
    if request.method == "POST":
        try:
            event = recording.record(staff, failure_id, cards.with_remedy(posted(request)))
        except Rejected as error:
            bounced = Bounced(posted(request), error)
            failure.refresh_from_db()
        else:
            messages.success(request, f"{failure.number}: {gettext(steps.DONE[event.action])}")
            return redirect("failures" if request.POST.get("next") == "home" else failure)
    sent = list(delivery_status.with_deliveries(failure.messages.order_by("-pk")))
    inbox.mark_read(staff, [message.pk for message in sent])
    card = cards.card(staff, failure, bounced)
    context = {
        "failure": failure,
        "card": card,
        "bounced": bounced,
        "unsaved": bounced and not any(it.is_open for it in (*card.next_steps, *card.other_steps)),
        "history": [_line(event) for event in failure.events.order_by("seq")],
        "sent": [(message, delivery_status.unreached(message)) for message in sent],
        "ticketed": trains_on_tickets(failure) if staff.role in steps.SM else [],
    }
    return render(request, "failures/record.html", context, status=bounced.error.status if bounced else 200)


def trains_on_tickets(failure: Failure) -> list[str]:
    """The trains that left on a written authority during the failure, and are not yet listed as detained."""
    if not failure.entry_seq:
        return []
    tickets = Entry.objects.filter(
        section=failure.section_id,
        seq__gt=failure.entry_seq,
        at__range=(failure.failed_at, failure.closed_at or clock.now()),
        action__in=actions_where(lambda rule: rule.may_detain_train),
        **({"station": failure.station_id} if failure.gear == LSS else {}),
    )
    listed = {it["train"] for it in failure.detained}
    return [
        train for train in dict.fromkeys(tickets.order_by("seq").values_list("train", flat=True)) if train not in listed
    ]


def _line(event: Event) -> Line:
    happened, recorded = replay.happened(event.data), datetime.fromisoformat(event.data["recorded_at"])
    later = recorded if clock.whole_minute(recorded) != clock.whole_minute(happened) else None
    return Line(gettext(steps.DONE[event.action]), happened, later, event.data, list(_values(event)))


def _values(event: Event) -> Iterator[tuple[str, str]]:
    for name, value in event.data["fields"].items():
        if name in _WORDED and name not in _SHOWN_ELSEWHERE:
            field = _WORDED[name]
            if name == "cause":
                value = gettext(CAUSES[value].label)
            elif name == "field":
                value = gettext(_WORDED[value].label) if value in _WORDED else value
            elif field.kind == "choice" and name != "failure_class":
                value = gettext(field.choices.get(value, value))
            yield gettext(field.label), str(value)

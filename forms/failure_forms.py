"""Issues the failure register's forms, T/351 and the failure message, inside their event's transaction."""

from typing import Any

from django.dispatch import receiver
from django.utils import translation

from failures.models import Event
from failures.replay import happened
from failures.signals import form_amended, form_issued
from failures.steps import DONE
from forms import snapshots, versions
from forms.models import Form, Status
from forms.particulars import when
from forms.snapshots import Content
from register.models import Role, Station

_ENDS_THE_NOTICE = {
    "decline": Status.CANCELLED,
    "cancel_disconnection": Status.CANCELLED,
    "confirm_reconnection": Status.USED,
}


@receiver(form_issued)
def issue(event: Event, **signal: Any) -> None:
    failure, data = event.failure, event.data
    # A failure of other gear belongs to its station alone, even if the gear is in a section.
    section = failure.section if failure.is_block or "entry" in data else None
    content: Content = {"format": 1, "entries": {}, "corrections": [], "blanks": _blanks(event)}
    found_by: dict[str, Any] = {"station": data["station"], "section": section, "division_id": failure.division_id}
    if section and "entry" in data:  # so that a correction to that entry reaches the form
        entry = section.entries.get(seq=data["entry"]["seq"])
        content |= {"stations": snapshots.stations(section), "entries": {"followed": entry.data}}
        found_by |= {"seq": entry.seq, "run": entry.run, "train": entry.train}
    for issued in data["forms"]:
        versions.first(Form(**issued, **found_by, issued_at=event.at), content)


@receiver(form_amended)
def amend(event: Event, **signal: Any) -> None:
    data, action = event.data, event.action
    form = Form.objects.get(pk=data["amends"]["id"])
    content = form.latest().content
    signed = {"by": data["staff_name"], "when": when(happened(data))}
    blanks = {f"{action}_{name}": words for name, words in signed.items()} | {"awaits_consent": ""}
    status = _ENDS_THE_NOTICE.get(action, form.status)
    if action in _ENDS_THE_NOTICE:
        blanks |= {f"closing_{name}": words for name, words in signed.items()}
        blanks |= {"closing_how": DONE[action], "reason_reason": data["fields"].get("reason", "")}
    change = status if action in _ENDS_THE_NOTICE else "replied"
    versions.add(form, content | {"blanks": content["blanks"] | blanks}, status, change, event.at)


def _blanks(event: Event) -> dict[str, str]:
    data, message = event.data, event.data["message"]
    time, _, day = when(event.at).partition(" on ")
    with translation.override("en"):
        sender = f"{data['staff_name']}, {Role(data['role']).label}"
        gear = event.failure.gear_label
        addressees = ", ".join(str(Role(role).label) for role in message["to"])
    return {
        **{name: str(value) for name, value in data["fields"].items() if event.action == "ask_disconnection"},
        **({"gear_name": gear} if event.failure.planned else {}),
        "station": str(Station.objects.get(pk=data["station"])),
        "date": day,
        "time": time,
        "failure_number": f"None: planned work {data['number']}" if event.failure.planned else data["number"],
        "asked_by": data["staff_name"],
        "awaits_consent": "Yes" if event.action == "ask_disconnection" else "",
        "sender": sender,
        "addressees": addressees,
        "subject": message["subject"],
        "message": message["text"],
        "late": f"{when(data['recorded_at'])}: {data['late_reason']}" if "late_reason" in data else "",
    }

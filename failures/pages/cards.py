"""A failure with the steps that the reader may take on it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from failures import steps
from failures.models import Failure, Stage
from failures.pages.step_forms import Bounced, StepForm, form_of
from interlock.words import _
from register.models import Staff

# The steps that the record is waiting for, unlike those that may be added at any time.
_NEXT = (
    *("acknowledge", "attend", "certify", "rectify", "accept", "reject"),
    *("consent", "decline", "reconnect", "confirm_reconnection"),
)
_ORDER = {stage: place for place, stage in enumerate(Stage.values)}

# One press of any of these records the repair, so that nothing need be typed beside the track.
REMEDIES = {
    "repaired": _("Repaired and tested"),
    "replaced": _("Part replaced and tested"),
    "adjusted": _("Adjusted and tested"),
    "no_fault": _("Tested: no fault found"),
}


class Card(NamedTuple):
    failure: Failure
    next_steps: list[StepForm]
    other_steps: list[StepForm]
    remedies: Mapping[str, str]


def card(staff: Staff, failure: Failure, bounced: Bounced | None = None) -> Card:
    forms = [form_of(action, failure, bounced) for action in steps.available(staff, failure)]
    next_steps = [it for it in forms if it.action in _NEXT]
    return Card(failure, next_steps, [it for it in forms if it.action not in _NEXT], REMEDIES)


def outstanding(staff: Staff) -> list[Failure]:
    """A T/351 that awaits the Station Master is first for him. Then what needs S&T, by stage and oldest first."""
    answers = staff.role in steps.SM
    records = Failure.records.seen_by(staff).outstanding().select_related("station", "other_station")
    return sorted(
        records,
        key=lambda it: (not (answers and it.awaits_station_master), not it.needs_st, _ORDER[it.stage], it.failed_at),
    )


def open_cards(staff: Staff, failures: Iterable[Failure] | None = None) -> list[Card]:
    """With only the steps that each record is waiting for."""
    return [
        Card(it, [form_of(action, it) for action in steps.available(staff, it) if action in _NEXT], [], REMEDIES)
        for it in (outstanding(staff) if failures is None else failures)
    ]


def with_remedy(data: dict[str, str]) -> dict[str, str]:
    """Begins the action taken with the remedy whose button was pressed, followed by whatever was typed."""
    data = dict(data)
    if remedy := REMEDIES.get(data.pop("remedy", "")):
        data["action_taken"] = ". ".join(filter(None, [str(remedy), data.get("action_taken", "").strip()]))
    return data

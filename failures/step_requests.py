"""The fields of a step on a failure, read from its request."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from failures.steps import FIELDS, Step
from interlock.fields import Field
from register import clock, parsers
from register.journal import repeats
from register.journal.envelope import Envelope
from register.models import Staff

LATEST = timedelta(days=7)
MOST_MINUTES = 7 * 24 * 60


class Asked(Envelope):
    def __init__(self, staff: Staff, about: object, data: object) -> None:
        super().__init__(about, staff.staff_id, data)

    def fields(self, step: Step, *envelope: str) -> dict[str, Any]:
        self.only((*envelope, *step.required, *step.optional))
        names = (*step.required, *(name for name in step.optional if name in self.given))
        return {name: self.read(name, reader(name, step.fields[name])) for name in names}

    def answered(self, earlier: repeats.A | None) -> repeats.A | None:
        """`earlier` is what was written under this id, if anything."""
        return repeats.first_answer([earlier] if earlier else [], self.fingerprint)


def reader(name: str, field: Field) -> Callable[[Any], Any]:
    """The field's one validator, for the API and the pages alike."""
    return _SPECIAL.get(name) or (lambda value: parsers.READERS[field.kind](value, field))


def _past(value: object) -> str:
    now = clock.now()
    moment = parsers.moment(value, now)
    if not now - LATEST <= moment <= now + timedelta(minutes=5):
        raise ValueError(_("must be within the last 7 days"))
    return moment.isoformat()


def _minutes(value: object) -> int:
    minutes = int(parsers.digits(value))
    if minutes > MOST_MINUTES:
        raise ValueError(_("may be at most %(count)s") % {"count": MOST_MINUTES})
    return minutes


_SPECIAL: dict[str, Callable[[Any], Any]] = {
    "occurred_at": _past,
    "minutes": _minutes,
    "gear_name": lambda value: " ".join(parsers.text(value, FIELDS["gear_name"].longest).split()),
    "failure_class": lambda value: parsers.choice(
        value, [it.lower() for it in FIELDS["failure_class"].choices]
    ).upper(),
}

"""Reads what a page or a client sent, or names the field that is wrong."""

import hashlib
import json
from collections.abc import Callable, Collection, Mapping
from datetime import timedelta
from typing import Any, TypeVar
from uuid import UUID

from django.utils.translation import gettext as _

from failures.steps import FIELDS, Step
from interlock.citations import OWN_POLICY
from register import clock, parsers
from register.errors import Malformed, Refused
from register.models import Staff

T = TypeVar("T")
LATEST = timedelta(days=7)
MOST_MINUTES = 7 * 24 * 60


class Asked:
    """A request, less its blank fields."""

    def __init__(self, staff: Staff, about: object, data: object) -> None:
        if not isinstance(data, Mapping):
            raise Malformed("body", _("must be a JSON object"))
        self.given = {
            name: value for name, value in data.items() if not (value in (None, []) or not str(value).strip())
        }
        self.id = self.read("id", _uuid)
        sent = json.dumps([about, staff.staff_id, self.given], sort_keys=True)
        self.fingerprint = hashlib.sha256(sent.encode()).hexdigest()

    def read(self, name: str, read: Callable[[Any], T]) -> T:
        if name not in self.given:
            raise Malformed(name, _("is missing"), "missing")
        try:
            return read(self.given[name])
        except ValueError as error:
            raise Malformed(name, str(error)) from None

    def optional(self, name: str, read: Callable[[Any], T]) -> T | None:
        return self.read(name, read) if name in self.given else None

    def only(self, names: Collection[str]) -> None:
        """Dropping an unknown field in silence would lose something that was meant to be recorded."""
        for name in self.given:
            if name != "id" and name not in names:
                raise Malformed(ascii(name)[1:-1][:40], _("is not a field of this step"))

    def fields(self, step: Step, *envelope: str) -> dict[str, Any]:
        self.only((*envelope, *step.required, *step.optional))
        names = (*step.required, *(name for name in step.optional if name in self.given))
        return {name: self.read(name, _reader(name)) for name in names}

    def answered(self, earlier: T | None) -> T | None:
        """`earlier` is what was written under this id, if anything."""
        if earlier is not None and getattr(earlier, "fingerprint", "") != self.fingerprint:
            message = _("That id was used for another request. Send this one with a new id.")
            raise Refused("id_reused", message, field="id", rule=OWN_POLICY)
        return earlier


def _reader(name: str) -> Callable[[Any], Any]:
    field = FIELDS[name]
    return _SPECIAL.get(name) or (lambda value: parsers.READERS[field.kind](value, field))


def _uuid(value: object) -> UUID:
    try:
        return UUID(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(_("must be a UUID")) from None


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

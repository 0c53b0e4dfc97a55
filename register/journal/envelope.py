"""What a page or a client sent. Reading a field gives its value, or names the field that is wrong."""

import hashlib
import json
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar
from uuid import UUID

from django.utils.translation import gettext as _

from register.errors import Malformed

T = TypeVar("T")


class Envelope:
    """A request, less its blank fields. `about` names the log, so that an id cannot be used again for another."""

    def __init__(self, about: object, staff_id: str, data: object) -> None:
        if not isinstance(data, Mapping):
            raise Malformed("body", _("must be a JSON object"))
        self.about, self.staff_id = about, staff_id
        self.given = {name: value for name, value in data.items() if not _is_blank(value)}
        self.id = self.read("id", uuid)

    @property
    def fingerprint(self) -> str:
        """Of who sent what, to tell a retry from another request with the same id. Stored ones must still match."""
        return hashlib.sha256(json.dumps([self.about, self.staff_id, self.given], sort_keys=True).encode()).hexdigest()

    def read(self, name: str, read: Callable[[Any], T]) -> T:
        if name not in self.given:
            raise Malformed(name, _("is missing"), "missing")
        try:
            return read(self.given[name])
        except ValueError as error:
            raise Malformed(name, str(error)) from None

    def optional(self, name: str, read: Callable[[Any], T]) -> T | None:
        return self.read(name, read) if name in self.given else None

    def only(self, names: Collection[str], action: str = "") -> None:
        """Dropping an unknown field in silence would lose something that was meant to be recorded."""
        for name in self.given:
            if name != "id" and name not in names:
                problem = _("is not a field of %(action)s") if action else _("is not a field of this step")
                raise Malformed(ascii(name)[1:-1][:40], problem % {"action": action})


def uuid(value: object) -> UUID:
    try:
        return UUID(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(_("must be a UUID")) from None


def _is_blank(value: object) -> bool:
    return value is None or value == [] or (isinstance(value, str) and not value.strip())

"""A request that a page sent and the write path refused."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext, gettext_noop

from failures import steps
from failures.maintenance import fields as maintenance
from register.errors import Malformed, Rejected

_LABELS = {
    **{name: field.label for name, field in (maintenance.FIELDS | steps.FIELDS).items()},
    "station": gettext_noop("Station"),
    "section": gettext_noop("Section"),
}


class Bounced(NamedTuple):
    """What was sent, and why it was not recorded."""

    typed: Mapping[str, str]
    error: Rejected

    @property
    def message(self) -> str:
        """With the field's label in place of its name."""
        label = _LABELS.get(self.error.field)
        if label and isinstance(self.error, Malformed):
            return f"{gettext(label)}: {self.error.problem}"
        return self.error.message

    def problem(self, name: str) -> str:
        return self.error.problem if isinstance(self.error, Malformed) and self.error.field == name else ""

"""The record of who changed stations, sections, staff and their means of signing in."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from register.models.append_only import AppendOnly


class Change(AppendOnly):
    class Action(models.TextChoices):
        DIVISION_ADDED = "division_added", _("Division added")
        STATION_ADDED = "station_added", _("Station added")
        STATION_CHANGED = "station_changed", _("Station changed")
        STATION_REMOVED = "station_removed", _("Station removed")
        SECTION_ADDED = "section_added", _("Section added")
        SECTION_CHANGED = "section_changed", _("Section changed")
        SECTION_REMOVED = "section_removed", _("Section removed")
        STAFF_ADDED = "staff_added", _("Person added")
        STAFF_CHANGED = "staff_changed", _("Person changed")
        LINK_ISSUED = "link_issued", _("Password link issued")
        PASSWORD_SET = "password_set", _("Password set")
        UNLOCKED = "unlocked", _("Sign-in unlocked")
        TOKEN_ISSUED = "token_issued", _("Token issued")
        TOKEN_REVOKED = "token_revoked", _("Token revoked")

    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=40, blank=True)  # a staff ID; empty for a command on the server
    division = models.CharField(max_length=20)
    action = models.CharField(max_length=30, choices=Action)
    subject = models.CharField(max_length=40)  # a code, section id or staff ID
    values = models.JSONField(default=dict)  # name: [before, after]

    class Meta:
        indexes = [models.Index(fields=["division", "id"], name="change_division")]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.subject}" + (f" ({self.details})" if self.values else "")

    @property
    def details(self) -> str:
        return "; ".join(
            f"{name}: {_shown(after)}" if before is None else f"{name}: {_shown(before)} → {_shown(after)}"
            for name, (before, after) in self.values.items()
        )


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if isinstance(value, float):
        return f"{value:g}"
    return (" ".join(value) if isinstance(value, list) else str(value or "")) or "—"

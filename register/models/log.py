"""A section's log, the attempts that were refused a place in it, and the counters behind serial numbers."""

import json
from typing import Any

from django.db import models
from django.utils.functional import cached_property

from register.models.append_only import AppendOnly
from register.models.network import Section


class Entry(AppendOnly):
    """`body` is the record, and all that is hashed. Most other columns repeat parts of it for searching."""

    section = models.ForeignKey(Section, models.PROTECT, related_name="entries", db_index=False)
    seq = models.PositiveBigIntegerField()
    body = models.TextField()
    hash = models.CharField(max_length=64)

    # The body holds only a salted seal of the PN, so that it can be shown and checked while the PN is a secret.
    pn = models.CharField(max_length=2, blank=True)
    salt = models.CharField(max_length=32, blank=True)

    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)

    action = models.CharField(max_length=40)
    station = models.CharField(max_length=8)
    staff_id = models.CharField(max_length=40)
    line = models.CharField(max_length=6, blank=True)
    train = models.CharField(max_length=20, blank=True)
    run = models.PositiveBigIntegerField(default=0)  # the seq that began its movement
    repeats = models.PositiveBigIntegerField(default=0)  # the seq whose PN it makes public
    corrects = models.PositiveBigIntegerField(default=0)
    late = models.BooleanField(default=False)
    at = models.DateTimeField()
    recorded_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["section", "seq"], name="entry_seq")]
        indexes = [
            models.Index(fields=["section", "at"], name="entry_day"),
            models.Index(fields=["section", "run"], name="entry_run"),
            models.Index(fields=["train", "at"], name="entry_train"),
            models.Index(fields=["section", "repeats"], name="entry_repeats", condition=models.Q(repeats__gt=0)),
            models.Index(fields=["section", "corrects"], name="entry_corrects", condition=models.Q(corrects__gt=0)),
        ]

    def __str__(self) -> str:
        return f"{self.section_id} entry {self.seq}"

    @cached_property
    def data(self) -> dict[str, Any]:
        """The body. `register.sections.entry_body.body_of` describes it."""
        data: dict[str, Any] = json.loads(self.body)
        return data


class Attempt(AppendOnly):
    """A step that the rules refused. Any Private Number that it carried is left out."""

    section = models.ForeignKey(Section, models.PROTECT, related_name="attempts", db_index=False)
    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)
    after_seq = models.PositiveBigIntegerField()
    action = models.CharField(max_length=40)
    station = models.CharField(max_length=8)
    staff_id = models.CharField(max_length=40)
    line = models.CharField(max_length=6, blank=True)
    train = models.CharField(max_length=20, blank=True)
    fields = models.JSONField(default=dict)
    code = models.CharField(max_length=60)
    rule = models.CharField(max_length=60)
    field = models.CharField(max_length=40, blank=True)
    message = models.TextField()  # in English
    told = models.TextField()  # as it was answered, in the asker's language
    recorded_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["section", "recorded_at"], name="attempt_day")]

    def __str__(self) -> str:
        return f"{self.section_id}: {self.action} refused"


class Serial(models.Model):
    """The last number used in one of a station's books. Unlike a sequence it rolls back, so it leaves no gap."""

    station = models.CharField(max_length=8)
    book = models.CharField(max_length=40)
    last = models.PositiveBigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "book"], name="serial_book")]

    def __str__(self) -> str:
        return f"{self.station} {self.book}: {self.last}"

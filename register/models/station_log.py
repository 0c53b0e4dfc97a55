"""A station's own log, and the attempts that were refused a place in it."""

import json
from typing import Any

from django.db import models
from django.utils.functional import cached_property

from interlock.station import Yard
from register.models.append_only import AppendOnly


class StationLog(models.Model):
    """Its row is the lock on the log, and holds what that log has come to. A station has none until it needs one."""

    station = models.CharField(max_length=8, primary_key=True)
    station_class = models.CharField(max_length=1, default="B")
    running_lines = models.TextField(default="")  # their names in the order imported, with commas between

    # Only the write path sets these. Save with `update_fields`, or a stale copy would put them back.
    seq = models.PositiveBigIntegerField(default=0, editable=False)
    head = models.CharField(max_length=64, default="", editable=False)
    stored_state = models.TextField(default="{}", editable=False)

    def __str__(self) -> str:
        return self.station

    @property
    def lines(self) -> list[str]:
        return self.running_lines.split(",") if self.running_lines else []

    @property
    def yard(self) -> Yard:
        return Yard.load(json.loads(self.stored_state))


class StationEntry(AppendOnly):
    """`body` is the record, and all that is hashed. The other columns repeat parts of it for searching."""

    log = models.ForeignKey(StationLog, models.PROTECT, related_name="entries", db_index=False)
    seq = models.PositiveBigIntegerField()
    body = models.TextField()
    hash = models.CharField(max_length=64)
    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)
    action = models.CharField(max_length=40)
    train = models.CharField(max_length=20, blank=True)
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["log", "seq"], name="station_entry_seq")]
        indexes = [
            models.Index(fields=["log", "at"], name="station_entry_day"),
            models.Index(fields=["train", "at"], name="station_entry_train"),
        ]

    def __str__(self) -> str:
        return f"{self.log_id} station entry {self.seq}"

    @cached_property
    def data(self) -> dict[str, Any]:
        """The body. `register.stations.appending` describes it."""
        data: dict[str, Any] = json.loads(self.body)
        return data


class StationAttempt(AppendOnly):
    """A station's step that the rules refused."""

    log = models.ForeignKey(StationLog, models.PROTECT, related_name="attempts", db_index=False)
    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)
    after_seq = models.PositiveBigIntegerField()
    action = models.CharField(max_length=40)
    staff_id = models.CharField(max_length=40)
    train = models.CharField(max_length=20, blank=True)
    fields = models.JSONField(default=dict)
    code = models.CharField(max_length=60)
    rule = models.CharField(max_length=60)
    field = models.CharField(max_length=40, blank=True)
    message = models.TextField()  # in English
    told = models.TextField()  # as it was answered, in the asker's language
    recorded_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["log", "recorded_at"], name="station_attempt_day")]

    def __str__(self) -> str:
        return f"{self.log_id}: {self.action} refused"

"""A record of the S&T failure register (BWM 9.1), and the events that it is read from."""

import json
from datetime import datetime, timedelta
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from failures.gear import BLOCK, GEAR
from interlock.causes import CAUSES
from register import clock
from register.models import AppendOnly, Division, Role, Section, Staff, Station

READERS = tuple(role for role in Role.values if role != Role.ADMIN)


class Stage(models.TextChoices):
    REPORTED = "reported", _("Reported")
    ACKNOWLEDGED = "acknowledged", _("Acknowledged")
    ATTENDED = "attended", _("Attended")
    RECTIFIED = "rectified", _("Rectified")
    CLOSED = "closed", _("Closed")
    WITHDRAWN = "withdrawn", _("Reported in error")
    PLANNED = "planned", _("Planned work")
    NOT_DONE = "not_done", _("Not disconnected")


class Disconnection(models.TextChoices):
    ASKED = "asked", _("T/351 awaits the Station Master's consent")
    DISCONNECTED = "disconnected", _("Disconnected under T/351")
    RECONNECTED = "reconnected", _("Reconnected: awaits the Station Master's test")


class Failures(models.QuerySet["Failure"]):
    def at(self, *stations: str) -> "Failures":
        """What these stations' registers hold. A block failure is in those of both ends."""
        return self.filter(models.Q(station__in=stations) | models.Q(other_station__in=stations))

    def seen_by(self, staff: Staff) -> "Failures":
        if staff.role not in READERS:
            return self.none()
        return self.at(*staff.stations) if staff.stations else self.filter(division=staff.division_id)

    def open(self) -> "Failures":
        return self.filter(closed_at=None)

    def outstanding(self) -> "Failures":
        """Open, or resumed in the Train Signal Register with a T/351 still to be finished."""
        return self.filter(models.Q(closed_at=None) | models.Q(disconnection__gt=""))


class _Unplanned(models.Manager["Failure"]):
    def get_queryset(self) -> models.QuerySet["Failure"]:
        return super().get_queryset().filter(planned=False)


_FailuresOnly = _Unplanned.from_queryset(Failures)


class Failure(models.Model):
    """Its row is the lock on its events, and holds what they have come to. Only `failures.store` writes it.

    A planned disconnection takes the same T/351 steps, so it is kept here too. It is no failure: `objects` leaves it
    out, and only `records` has both.
    """

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")  # that reported it
    serial = models.PositiveBigIntegerField()  # gapless at that station, where planned work has a series of its own
    planned = models.BooleanField(default=False, db_default=False)
    other_station = models.ForeignKey(Station, models.PROTECT, related_name="+", null=True)  # of a block failure
    section = models.ForeignKey(Section, models.PROTECT, related_name="failures", null=True)
    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    entry_seq = models.PositiveBigIntegerField(default=0)  # of the section's entry that opened it, if one did

    gear = models.CharField(max_length=30)
    gear_name = models.CharField(max_length=60, blank=True)  # such as "S-12"
    causes = models.JSONField(default=list)  # names in `interlock.causes.CAUSES`; for a block failure only
    cause = models.CharField(max_length=40)  # the first of them that is the gear's fault, else the first, else `gear`
    details = models.TextField(blank=True)
    gear_fault = models.BooleanField()  # False keeps it out of S&T's figures
    needs_st = models.BooleanField()  # False while the Station Masters may resume by themselves
    failure_class = models.CharField(max_length=2, blank=True)
    late = models.BooleanField(default=False)

    stage = models.CharField(max_length=12, choices=Stage)
    failed_at = models.DateTimeField()
    reported_at = models.DateTimeField()
    reported_by = models.CharField(max_length=100)
    fault_at = models.DateTimeField(null=True)  # when the gear failed, which may be well into a suspension
    fault_reported_at = models.DateTimeField(null=True)
    raised = models.PositiveIntegerField(default=1)  # the last event that gave S&T something new to put right
    waiting_since = models.DateTimeField(null=True)  # for an acknowledgement that is still owed
    escalated_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=100, blank=True)
    attended_at = models.DateTimeField(null=True)
    attended_by = models.CharField(max_length=100, blank=True)
    rectified_at = models.DateTimeField(null=True)
    rectified_by = models.CharField(max_length=100, blank=True)
    cause_found = models.TextField(blank=True)
    action_taken = models.TextField(blank=True)
    closed_at = models.DateTimeField(null=True)  # accepted by the Station Master, or block working resumed
    closed_by = models.CharField(max_length=100, blank=True)
    detained = models.JSONField(default=list)  # [{train, minutes}]
    disconnection = models.CharField(max_length=12, choices=Disconnection, blank=True)
    notice_station = models.CharField(max_length=8, blank=True)  # that the last T/351 was given to
    notices = models.JSONField(default=list)  # each T/351, as {type, serial, id}

    seq = models.PositiveIntegerField(default=0)
    head = models.CharField(max_length=64, default="")

    objects = _FailuresOnly()
    records = Failures.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["station", "serial", "planned"], name="failure_serial"),
            models.UniqueConstraint(
                fields=["section", "entry_seq"], name="failure_entry", condition=models.Q(entry_seq__gt=0)
            ),
        ]
        indexes = [
            models.Index(fields=["division", "failed_at"], name="failure_time"),
            models.Index(fields=["division"], name="failure_open", condition=models.Q(closed_at=None)),
        ]

    def __str__(self) -> str:
        return f"{'disconnection' if self.planned else 'failure'} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("failure", args=[self.pk])

    @property
    def number(self) -> str:
        """The only number that a person is shown. A block failure bears it at both ends."""
        return f"{self.station_id}/{'D' if self.planned else 'F'}{self.serial}"

    @property
    def is_block(self) -> bool:
        return self.gear == BLOCK

    @property
    def status(self) -> str:
        return "closed" if self.closed_at else "open"

    @property
    def stations(self) -> list[str]:
        return [code for code in (self.station_id, self.other_station_id) if code]

    @property
    def place(self) -> str:
        return str(self.section_id if self.is_block else self.station_id)

    @property
    def gear_label(self) -> str:
        return f"{gettext(GEAR[self.gear].label)} {self.gear_name}".strip()

    @property
    def nature(self) -> str:
        """What the Station Master saw, in the reader's language."""
        return "; ".join(gettext(CAUSES[name].label) for name in self.causes) or self.details

    @property
    def restored_at(self) -> datetime | None:
        """When the gear was in order again."""
        return self.rectified_at or self.closed_at

    @property
    def duration(self) -> timedelta:
        """How long it was out of use, or has been so far. It is the difference of the two times as they are printed."""
        if self.planned and (self.disconnection == Disconnection.ASKED or self.stage == Stage.NOT_DONE):
            return timedelta()
        return max(clock.whole_minute(self.closed_at or clock.now()) - clock.whole_minute(self.failed_at), timedelta())

    @property
    def minutes_out_of_use(self) -> int:
        return self.duration // timedelta(minutes=1)

    @property
    def only_for_a_line_block(self) -> bool:
        """Such a suspension is part of the day's plan, and nothing has failed."""
        return set(self.causes) == {"line_block"}

    @property
    def awaits_station_master(self) -> bool:
        """Whether a T/351 is waiting for consent or for the test."""
        return self.disconnection in (Disconnection.ASKED, Disconnection.RECONNECTED)

    @property
    def minutes_lost(self) -> int:
        return sum(train["minutes"] for train in self.detained)

    def shows_to(self, staff: Staff) -> bool:
        """As `Failures.seen_by` has it."""
        if staff.role not in READERS:
            return False
        if staff.stations:
            return any(code in staff.stations for code in self.stations)
        return self.division_id == staff.division_id


class Event(AppendOnly):
    """`body` is the record, and all that is hashed. Each failure's events are chained as a section's entries are."""

    failure = models.ForeignKey(Failure, models.PROTECT, related_name="events", db_index=False)
    seq = models.PositiveIntegerField()
    body = models.TextField()
    hash = models.CharField(max_length=64)
    request_id = models.UUIDField(unique=True)  # of an event that follows an entry, the entry's own
    fingerprint = models.CharField(max_length=64)
    action = models.CharField(max_length=40)
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["failure", "seq"], name="failure_event_seq")]

    def __str__(self) -> str:
        return f"event {self.seq} of failure {self.failure_id}"

    @cached_property
    def data(self) -> dict[str, Any]:
        """The body. `failures.store` describes it."""
        data: dict[str, Any] = json.loads(self.body)
        return data

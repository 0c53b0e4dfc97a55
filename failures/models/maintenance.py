"""What is known of each block instrument, and the checks made on it. A section has an instrument at each end."""

from django.db import models

from register.models import AppendOnly, Section, Station


class Signed(AppendOnly):
    section = models.ForeignKey(Section, models.PROTECT, related_name="+")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+", db_index=False)
    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)
    staff_id = models.CharField(max_length=40)
    staff_name = models.CharField(max_length=100)
    recorded_at = models.DateTimeField()

    class Meta:
        abstract = True


class InstrumentRecord(Signed):
    """The latest one stands; the earlier ones are its history."""

    make = models.CharField(max_length=100)
    serial_number = models.CharField(max_length=40, blank=True)
    installed_on = models.DateField(null=True)
    overhauled_on = models.DateField(null=True)

    def __str__(self) -> str:
        return f"instrument of {self.section_id} at {self.station_id}"


class Check(Signed):
    """One round of `failures.maintenance.schedule`, made on one day."""

    round = models.CharField(max_length=30)
    done_on = models.DateField()
    defects = models.JSONField(default=list)  # the round's items that were not in order
    readings = models.JSONField(default=dict)
    remarks = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.round} check of {self.section_id} at {self.station_id}"

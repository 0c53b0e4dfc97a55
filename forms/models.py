"""Issued forms, their versions, and the index of stored PDFs."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from failures.models.records import READERS
from failures.signals import MESSAGE, NOTICE
from register.models import AppendOnly, Division, Section, Staff


class Status(models.TextChoices):
    VALID = "valid", _("Valid")
    BARRED = "barred", _("Not to be used")  # by a danger, or while its cancellation is being agreed
    USED = "used", _("Used")
    CANCELLED = "cancelled", _("Cancelled")


class FormQuerySet(models.QuerySet["Form"]):
    def seen_by(self, staff: Staff) -> "FormQuerySet":
        """A section's forms are open to both its ends, as its entries are."""
        own = models.Q(station__in=staff.stations) if staff.stations else models.Q(division=staff.division_id)
        forms = self.filter(models.Q(section__in=staff.sections()) | own)
        return forms if staff.role in READERS else forms.exclude(type__in=(NOTICE, MESSAGE))


class Form(models.Model):
    """What a form is found by. What it says is in its versions; `status` and `version` repeat the latest."""

    id = models.UUIDField(primary_key=True)
    type = models.CharField(max_length=40)
    serial = models.PositiveBigIntegerField()
    station = models.CharField(max_length=8)
    division = models.ForeignKey(Division, models.PROTECT, related_name="+", db_index=False)
    section = models.ForeignKey(Section, models.PROTECT, null=True, related_name="forms", db_index=False)
    seq = models.PositiveBigIntegerField(default=0)  # the entry that issued it, if one did
    run = models.PositiveBigIntegerField(default=0)
    train = models.CharField(max_length=20, blank=True)
    issued_at = models.DateTimeField()
    status = models.CharField(max_length=10, choices=Status, default=Status.VALID)
    version = models.PositiveIntegerField(default=1)

    objects = FormQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "type", "serial"], name="form_serial")]
        indexes = [
            models.Index(fields=["section", "seq"], name="form_entry"),
            models.Index(fields=["section", "run"], name="form_run"),
            models.Index(fields=["issued_at"], name="form_day"),
            models.Index(fields=["train", "issued_at"], name="form_train"),
        ]

    def __str__(self) -> str:
        return f"{self.type} No. {self.serial} of {self.station}"

    def latest(self) -> "Version":
        return self.versions.get(number=self.version)


class Version(AppendOnly):
    """All that one printing of a form says. `forms.snapshots` describes `content`, which never holds a secret PN."""

    form = models.ForeignKey(Form, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    status = models.CharField(max_length=10, choices=Status)
    change = models.CharField(max_length=20)  # issued, replied, pn_repeated, corrected, or the new status
    seq = models.PositiveBigIntegerField(default=0)  # the entry that made it
    at = models.DateTimeField()
    content = models.JSONField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["form", "number"], name="form_version")]

    def __str__(self) -> str:
        return f"{self.form_id} version {self.number}"


class Stored(models.Model):
    """A finished PDF. The row is written after the file, so half a file is never served."""

    key = models.CharField(max_length=200, primary_key=True)
    edition = models.CharField(max_length=100, blank=True)  # of a register: how far its log had got
    name = models.CharField(max_length=250)
    sha256 = models.CharField(max_length=64)
    made_at = models.DateTimeField(db_index=True)
    fetched = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.key

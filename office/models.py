"""What the office keeps. Flags are read from the logs, which stay the record."""

from uuid import uuid4

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from interlock.layout import LINE_NAMES
from office import exception_kinds
from register.models import AppendOnly, Division, Role, Section, Staff

OFFICERS = (Role.DRM_OFFICE, Role.INSPECTOR)
FINDERS = (*OFFICERS, Role.STATION_MASTER)


class FlagStatus(models.TextChoices):
    """How far a line of the report has been dealt with."""

    OPEN = "open", _("Not explained")
    EXPLAINED = "explained", _("Explained")
    CLOSED = "closed", _("Closed")


class Flags(models.QuerySet["Flag"]):
    def seen_by(self, staff: Staff) -> "Flags":
        if staff.stations:
            return self.filter(models.Q(section__in=staff.sections()) | models.Q(station__in=staff.stations))
        return self.filter(division=staff.division_id)

    def naming_a_station_of(self, staff: Staff) -> "Flags":
        """A Station Master's lines. The other end's refused attempts are not among them."""
        return self.filter(station__in=staff.stations)

    def with_status(self, status: str) -> "Flags":
        notes = Note.objects.filter(flag=models.OuterRef("key"))
        closed = models.Exists(notes.filter(action=Note.Action.CLOSE))
        if status == FlagStatus.EXPLAINED:
            return self.filter(~closed, key__in=Note.objects.values("flag"))
        return self.filter(closed if status == FlagStatus.CLOSED else ~models.Exists(notes))

    def gravest_first(self, *then: str) -> "Flags":
        places = (models.When(kind=kind, then=place) for place, kind in enumerate(exception_kinds.KINDS))
        return self.order_by(models.Case(*places), *then)

    def counts(self) -> dict[str, int]:
        """By kind, with every kind in its order."""
        found = dict(self.order_by().values_list("kind").annotate(models.Count("pk")))
        return {kind: found.get(kind, 0) for kind in exception_kinds.KINDS}


class Flag(models.Model):
    """One line of an exception report. None is added to a day, or changed, while that day's report is in force."""

    key = models.CharField(max_length=100, unique=True)  # names its cause, so reading a log twice flags nothing twice
    division = models.ForeignKey(Division, models.PROTECT, related_name="+", db_index=False)
    section = models.ForeignKey(Section, models.PROTECT, related_name="+", null=True, db_index=False)
    day = models.DateField()
    kind = models.CharField(max_length=20)
    at = models.DateTimeField()
    station = models.CharField(max_length=8)
    staff_id = models.CharField(max_length=40, blank=True)
    line = models.CharField(max_length=6, blank=True)
    train = models.CharField(max_length=20, blank=True)
    seq = models.PositiveBigIntegerField(null=True)
    entry_day = models.DateField(null=True)  # the register page that shows it; a late entry's is not `day`
    wording = models.CharField(max_length=30)
    blanks = models.JSONField(default=dict)

    objects = Flags.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["day", "division", "kind"], name="flag_day"),
            models.Index(fields=["station", "day"], name="flag_station"),
        ]

    def __str__(self) -> str:
        return self.key

    @property
    def label(self) -> str:
        return str(exception_kinds.KINDS[self.kind].label)

    @property
    def grave(self) -> bool:
        return exception_kinds.KINDS[self.kind].grave

    @property
    def line_name(self) -> str:
        return gettext(LINE_NAMES[self.line]) if self.line else ""

    @property
    def time(self) -> str:
        return exception_kinds.time_on(self.day, self.at)

    @property
    def text(self) -> str:
        return exception_kinds.in_words(self.wording, self.blanks)

    @property
    def status(self) -> FlagStatus:
        """Prefetch `notes` for a list."""
        actions = {note.action for note in self.notes.all()}
        return (
            FlagStatus.CLOSED if Note.Action.CLOSE in actions else FlagStatus.EXPLAINED if actions else FlagStatus.OPEN
        )


class Note(AppendOnly):
    """A station's explanation of a line, or an officer's closing of it."""

    class Action(models.TextChoices):
        EXPLAIN = "explain", _("Explained")
        CLOSE = "close", _("Closed")

    # By key, because the lines of a withdrawn report are made afresh under the same keys.
    flag = models.ForeignKey(Flag, models.DO_NOTHING, to_field="key", db_constraint=False, related_name="notes")
    action = models.CharField(max_length=10, choices=Action)
    text = models.TextField()
    staff_id = models.CharField(max_length=40)
    staff_name = models.CharField(max_length=100)
    role = models.CharField(max_length=20)
    at = models.DateTimeField()
    request_id = models.UUIDField(unique=True)
    fingerprint = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["flag"], condition=models.Q(action="close"), name="closed_once")]

    def __str__(self) -> str:
        return f"{self.flag_id}: {self.action}"


class Bookmark(models.Model):
    """How far a section's log has been read for exceptions."""

    section = models.OneToOneField(Section, models.PROTECT, primary_key=True, related_name="+")
    since = models.DateField()  # the first day watched
    day = models.DateField()  # the first day that is not yet closed
    seq = models.PositiveBigIntegerField(default=0)
    attempt = models.PositiveBigIntegerField(default=0)
    memory = models.JSONField(default=dict)  # the watch's, at `seq`
    read_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.section_id} read to {self.seq}"


class Reports(models.QuerySet["Report"]):
    def in_force(self) -> "Reports":
        return self.filter(withdrawal=None)


class Report(AppendOnly):
    """A division's exception report for a finished day, as issued. Its lines are that day's flags."""

    division = models.ForeignKey(Division, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    edition = models.PositiveIntegerField(default=1, db_default=1)  # a later one follows a withdrawal
    issued_at = models.DateTimeField()
    checklist = models.PositiveSmallIntegerField(default=1, db_default=1)  # see `exception_kinds.CHECKLIST`

    objects = Reports.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["division", "day", "edition"], name="report_edition")]

    def __str__(self) -> str:
        return f"{self.division_id} {self.day}"

    def looked_for(self, kind: str) -> bool:
        return exception_kinds.KINDS[kind].checklist <= self.checklist


class Withdrawal(AppendOnly):
    """Of a report for a day that had not ended, as the clock showed once it was set back."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="withdrawal")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.report} withdrawn"


class Export(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        BUILDING = "building", _("Being built")
        READY = "ready", _("Ready")
        FAILED = "failed", _("Failed")

    id = models.UUIDField(primary_key=True, default=uuid4)
    staff = models.ForeignKey(Staff, models.PROTECT, related_name="+")
    scope = models.JSONField()  # the requester's post, division and stations when it was asked for
    content = models.CharField(max_length=20)
    format = models.CharField(max_length=4)
    query = models.JSONField()
    language = models.CharField(max_length=10)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    file = models.CharField(max_length=200, blank=True)
    size = models.PositiveBigIntegerField(default=0)
    asked_at = models.DateTimeField()
    expires_at = models.DateTimeField(null=True)  # set when it is ready or has failed

    def __str__(self) -> str:
        return f"export {self.pk}"

    @property
    def pending(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.BUILDING)

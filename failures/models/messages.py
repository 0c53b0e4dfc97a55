"""A message, and its way to each person by each channel."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from failures.models.records import Failure
from register.models import Division, Section, Staff, Station


class Message(models.Model):
    class Kind(models.TextChoices):
        SUSPENSION = "suspension", _("Block working suspended")
        IRREGULARITY = "irregularity", _("Irregularity or accident")
        LSS_FAILURE = "lss_failure", _("Last Stop Signal failed")
        GEAR_FAILURE = "gear_failure", _("Gear failed")
        ESCALATION = "escalation", _("Not acknowledged")
        DISCONNECTION = "disconnection", _("T/351 notice")
        PLANNED_WORK = "planned_work", _("Planned work")
        RECTIFICATION = "rectification", _("Rectified")
        RESUMPTION = "resumption", _("Block working resumed")
        CLOSURE = "closure", _("Failure closed")
        LOW_TOKENS = "low_tokens", _("Tokens low")
        DANGER = "danger", _("Danger signal")

    source_id = models.UUIDField()  # the id of the event or entry that sent it
    kind = models.CharField(max_length=20, choices=Kind)
    failure = models.ForeignKey(Failure, models.PROTECT, related_name="messages", null=True)
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")  # that it is sent from
    section = models.ForeignKey(Section, models.PROTECT, related_name="+", null=True)
    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    sender = models.CharField(max_length=40, blank=True)  # a staff ID; none for an escalation
    subject = models.CharField(max_length=200)
    text = models.TextField()
    sms_variables = models.JSONField(null=True)  # for its kind's registered template
    form_id = models.UUIDField(null=True)
    created_at = models.DateTimeField()
    addressed_at = models.DateTimeField(null=True)  # when it was put in the inboxes
    telephoned_at = models.DateTimeField(null=True)
    telephoned_by = models.CharField(max_length=100, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source_id", "kind"], name="message_source")]
        indexes = [
            models.Index(fields=["station", "created_at"], name="message_time"),
            models.Index(fields=["id"], name="message_unaddressed", condition=models.Q(addressed_at=None)),
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def still_going(self) -> bool:
        """Whether some channel has yet to take it, or has failed to."""
        return any(it.status not in (it.Status.SENT, it.Status.NO_ADDRESS) for it in self.deliveries.all())


class Delivery(models.Model):
    class Channel(models.TextChoices):
        INBOX = "inbox", _("Inbox")
        SMS = "sms", _("SMS")
        EMAIL = "email", _("E-mail")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RETRYING = "retrying", _("Not sent yet: trying again")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Not sent")
        UNCONFIRMED = "unconfirmed", _("May have been sent: not confirmed")
        NO_ADDRESS = "no_address", _("Not sent: no address")

    message = models.ForeignKey(Message, models.PROTECT, related_name="deliveries", db_index=False)
    staff = models.ForeignKey(Staff, models.PROTECT, related_name="+", db_index=False)
    post = models.CharField(max_length=20)  # the role that it was sent to this person for
    channel = models.CharField(max_length=10, choices=Channel)
    status = models.CharField(max_length=12, choices=Status)
    tries = models.PositiveIntegerField(default=0)
    unconfirmed = models.PositiveIntegerField(default=0, db_default=0)  # tries that may have reached the person
    refusals = models.PositiveIntegerField(default=0, db_default=0)  # tries that the gateway's own words refused
    pulse = models.PositiveIntegerField(null=True)  # counts up while a worker is sending it
    error = models.CharField(max_length=200, blank=True)
    silent_at = models.DateTimeField(null=True)  # when its channel last kept it waiting in vain
    sent_at = models.DateTimeField(null=True)
    read_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["message", "staff", "channel"], name="delivery_once")]
        indexes = [
            models.Index(fields=["staff", "channel", "id"], name="delivery_inbox"),
            models.Index(fields=["status", "channel", "staff", "message"], name="delivery_queue"),
            models.Index(fields=["silent_at"], name="delivery_silent", condition=models.Q(silent_at__isnull=False)),
        ]

    def __str__(self) -> str:
        return f"message {self.message_id} by {self.channel}"

    @property
    def status_label(self) -> str:
        if self.status == self.Status.RETRYING and self.unconfirmed:
            return gettext("May have been sent: trying again")
        return self.get_status_display()

"""The tables of any log that has none of its own, and the seals that wait for a place in one."""

from django.db import models

from register.models.append_only import AppendOnly


class Journal(models.Model):
    """Its row is the lock on one log, and says where that log ends."""

    name = models.CharField(max_length=60, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0)
    head = models.CharField(max_length=64, default="")

    def __str__(self) -> str:
        return self.name


class JournalRecord(AppendOnly):
    journal = models.ForeignKey(Journal, models.PROTECT, related_name="records", db_index=False)
    seq = models.PositiveBigIntegerField()
    body = models.TextField()
    hash = models.CharField(max_length=64)
    subject = models.CharField(max_length=100, blank=True)  # repeats the body's, for searching

    class Meta:
        constraints = [models.UniqueConstraint(fields=["journal", "seq"], name="journal_seq")]
        indexes = [models.Index(fields=["subject", "journal"], name="journal_subject")]

    def __str__(self) -> str:
        return f"{self.journal_id} record {self.seq}"


class PendingSeal(models.Model):
    """The digest of a row of evidence, from that row's own transaction until the next checkpoint."""

    subject = models.CharField(max_length=100, db_index=True)
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"seal of {self.subject}"

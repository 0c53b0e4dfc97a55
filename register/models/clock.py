"""The server's clock gives every entry its time, so each jump of it is part of the record."""

from datetime import timedelta

from django.db import models

from register.models.append_only import AppendOnly


class ClockStep(AppendOnly):
    """At one moment the clock read `before`, and then `after`."""

    before = models.DateTimeField()
    after = models.DateTimeField()
    # Set when the clock went back into time that it had skipped: it had been ahead since it read this.
    ahead_since = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"clock step of {self.size.total_seconds():+.0f} s"

    @property
    def size(self) -> timedelta:
        return self.after - self.before


class ClockReading(models.Model):
    """The latest look at the clock of one server, since it was last started."""

    boot = models.CharField(max_length=100, unique=True)
    time = models.DateTimeField()
    uptime = models.FloatField()  # in seconds; nobody can set it
    # The last stretch that the clock passed over unwatched, in a step or while the service was stopped.
    skipped_from = models.DateTimeField(null=True)
    skipped_to = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.boot} at {self.time}"

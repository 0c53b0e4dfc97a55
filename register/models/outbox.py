from django.db import models


class Job(models.Model):
    """A row of the outbox: background work, committed with whatever called for it and deleted once it is done."""

    kind = models.CharField(max_length=60)
    lane = models.CharField(max_length=10)
    key = models.CharField(max_length=200, null=True, unique=True)  # noqa: DJ001 - null, so that keyless jobs can repeat
    payload = models.JSONField(default=dict)
    due_at = models.DateTimeField()  # a worker's lease pushes it forward, so a dead worker's job falls due again
    tries = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        indexes = [models.Index(fields=["lane", "due_at"], name="job_due")]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

from django.db import models


class Counter(models.Model):
    id = models.CharField(max_length=17, primary_key=True)
    seq: int = models.BigIntegerField(default=0)  # type: ignore[assignment]

    def __str__(self) -> str:
        return f"{self.id} at {self.seq}"


class Row(models.Model):
    counter = models.ForeignKey(Counter, models.PROTECT)
    seq = models.BigIntegerField()
    body = models.JSONField()

    def __str__(self) -> str:
        return f"row {self.seq}"

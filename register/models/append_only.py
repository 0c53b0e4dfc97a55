from django.db import models


class AppendOnly(models.Model):
    """Rows that the database itself refuses to change or remove. `register.triggers` guards every subclass."""

    class Meta:
        abstract = True

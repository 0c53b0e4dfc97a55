"""Writes a form's versions, each with the job that prints it, in the caller's transaction."""

from datetime import datetime

from forms import documents
from forms.models import Form, Version
from forms.snapshots import Content


def first(form: Form, content: Content) -> None:
    form.save(force_insert=True)
    _write(form, content, "issued", form.issued_at, form.seq)


def add(form: Form, content: Content, status: str, change: str, at: datetime, seq: int = 0) -> None:
    form.status, form.version = status, form.version + 1
    form.save(update_fields=["status", "version"])
    _write(form, content, change, at, seq)


def _write(form: Form, content: Content, change: str, at: datetime, seq: int) -> None:
    version = Version.objects.create(
        form=form, number=form.version, status=form.status, change=change, seq=seq, at=at, content=content
    )
    documents.order(version)

"""Keeps PDFs in Django's file storage. Any of them can be made again, so a lost or damaged one is just absent."""

import hashlib
import re
import secrets
from contextlib import suppress

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.utils import timezone

from forms.models import Stored


def fetch(key: str, edition: str = "") -> bytes | None:
    stored = Stored.objects.filter(key=key, edition=edition).first()
    if stored is None or not re.fullmatch(rf"{re.escape(_prefix(key, edition))}\w+\.pdf", stored.name):
        return None
    try:
        with default_storage.open(stored.name) as file:
            content: bytes = file.read()
    except FileNotFoundError:
        return None
    return content if hashlib.sha256(content).hexdigest() == stored.sha256 else None


def keep(key: str, content: bytes, edition: str = "") -> None:
    """Each write has a file of its own, so two workers never write to the same one. The last row written wins."""
    name = default_storage.save(f"{_prefix(key, edition)}{secrets.token_hex(8)}.pdf", ContentFile(content))
    row = Stored(key, edition, name, hashlib.sha256(content).hexdigest(), timezone.now())
    columns = ["edition", "name", "sha256", "made_at", "fetched"]
    Stored.objects.bulk_create([row], update_conflicts=True, unique_fields=["key"], update_fields=columns)
    _clear(key, but=Stored.objects.filter(key=key).values_list("name", flat=True).first())


def _prefix(key: str, edition: str) -> str:
    """A file's name says what it is, so an edit to the index cannot pass off one PDF as another."""
    return f"{key}/{hashlib.sha256(edition.encode()).hexdigest()[:16]}-" if edition else f"{key}/"


def discard(rows: QuerySet[Stored]) -> None:
    for stored in rows:
        _clear(stored.key)
        stored.delete()


def _clear(key: str, but: str | None = None) -> None:
    """Removes earlier editions, and whatever a worker that died left behind."""
    with suppress(FileNotFoundError):
        for file in default_storage.listdir(key)[1]:
            if f"{key}/{file}" != but:
                default_storage.delete(f"{key}/{file}")

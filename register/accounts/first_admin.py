"""The link with which a new installation gets its first administrator.

It stores nothing until it is used, because a backup can be restored only into an empty database.
"""

from django.conf import settings
from django.core import signing
from django.urls import reverse

from register.models import Change, Role, Staff

_PURPOSE = "first"


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="first administrator", sep=".")


def is_awaited() -> bool:
    """Whether nobody has ever been an administrator. The changes are read too, so a used link never works again."""
    appointed = Change.objects.filter(values__role__1=Role.ADMIN.value)
    return not (Staff.objects.filter(role=Role.ADMIN).exists() or appointed.exists())


def link() -> str:
    return settings.BASE_URL + reverse("admin-first", args=[_signer().sign(_PURPOSE)])


def admits(token: str) -> bool:
    try:
        _signer().unsign(token, max_age=settings.PASSWORD_RESET_TIMEOUT)
    except signing.BadSignature:
        return False
    return is_awaited()

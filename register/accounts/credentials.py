"""Gives and takes away a person's means of getting in. Each act is recorded; `by` is None for a command."""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from register.accounts import lockout
from register.models import Change, Staff, Token


@transaction.atomic  # so that the row and its seal appear together
def note(action: str, staff: Staff, by: Staff | None, **values: object) -> None:
    Change.objects.create(
        by=by.staff_id if by else "",
        division=staff.division_id,
        action=action,
        subject=staff.staff_id,
        values={name: [None, value] for name, value in values.items()},
    )


def password_link(staff: Staff, by: Staff | None = None) -> str:
    """Good until a password is set or the person signs in. It leaves the old password alone until it is used."""
    note(Change.Action.LINK_ISSUED, staff, by)
    parts = [urlsafe_base64_encode(str(staff.pk).encode()), default_token_generator.make_token(staff)]
    return settings.BASE_URL + reverse("set-password", args=parts)


def unlock(staff: Staff, by: Staff | None = None) -> None:
    lockout.clear(staff)
    note(Change.Action.UNLOCKED, staff, by)


def issue_token(staff: Staff) -> str:
    key = Token.issue(staff)
    note(Change.Action.TOKEN_ISSUED, staff, None, number=Token.objects.get(digest=Token.digest_of(key)).pk)
    return key


@transaction.atomic
def revoke_tokens(staff: Staff, by: Staff | None = None, *, number: int | None = None) -> int:
    numbers = [it.pk for it in staff.tokens.filter(revoked_at=None) if number in (None, it.pk)]
    staff.tokens.filter(pk__in=numbers).update(revoked_at=timezone.now())
    for revoked in numbers:
        note(Change.Action.TOKEN_REVOKED, staff, by, number=revoked)
    return len(numbers)


def withdraw(staff: Staff, by: Staff | None) -> None:
    """For somebody leaving service: no password, link, sign-in or token of theirs works again, even if they return."""
    staff.set_unusable_password()
    staff.save(update_fields=["password"])
    revoke_tokens(staff, by)

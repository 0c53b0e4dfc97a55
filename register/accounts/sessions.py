"""A sign-in lasts longer than any shift after the last thing its holder did, and then it ends."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from register.models import Role, Staff, prepared

LASTS = timedelta(hours=16)
RENEWED_EVERY = timedelta(hours=1)


class SessionStore(db.SessionStore):
    """The row says when a sign-in ends. The cookie outlives it, so that renewal is one UPDATE that may safely fail."""

    ends_at: datetime | None = None  # known once the row has been read

    def _get_session_from_db(self) -> Any:
        found = prepared.where(Session, "session_key = %s", [self.session_key]) if self._is_plain_key() else []
        row = next((it for it in found if it.expire_date > timezone.now()), None)
        if row is None:
            self._session_key = None
        self.ends_at = row.expire_date if row else None
        return row

    def _is_plain_key(self) -> bool:
        """A cookie can hold anything, and PostgreSQL refuses a NUL."""
        return bool(self.session_key) and str(self.session_key).isprintable()

    def get_expiry_date(self, **kwargs: Any) -> datetime:
        return timezone.now() + LASTS

    def renew(self) -> None:
        with suppress(DatabaseError):  # the request itself has been answered, and the next one will try again
            self.model.objects.filter(pk=self.session_key).update(expire_date=self.get_expiry_date())


def renewal(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        session: Any = request.session
        # A call with a token never reads the session, so it stops at the first test.
        due = session.ends_at and session.ends_at - timezone.now() < LASTS - RENEWED_EVERY
        if due and response.status_code < 500 and _at_work(request):
            session.renew()
        return response

    return middleware


def _at_work(request: HttpRequest) -> bool:
    """A page that polls by itself proves nothing, unless it is the console of the Station Master in charge."""
    staff = request.user
    if not isinstance(staff, Staff):
        return False
    if request.method == "POST" or request.headers.get("Accept", "").startswith("text/html"):
        return True
    if staff.role != Role.STATION_MASTER:
        return False
    return any(end.in_charge == staff.staff_id for section in staff.sections() for end in section.state.ends)

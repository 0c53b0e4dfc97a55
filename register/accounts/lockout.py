"""How django-axes counts wrong passwords, so that a stranger's guesses cannot keep a Station Master from his work.

Only a sign-in is ever refused, never a console that is open. Guesses are counted for each staff ID and client address,
and those from a terminal where that person has signed in before are counted apart, since stations may share an address.
"""

from collections.abc import Mapping
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.models import Session
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from register import parsers
from register.accounts.sessions import LASTS
from register.models import Staff, prepared
from register.signals import clock_stepped

TRIES, TRIES_AT_OWN_TERMINAL = 5, 20
TERMINAL_COOKIE = "terminal"
_REMEMBERED = 20  # people to a terminal
_COOKIE_AGE = 365 * 24 * 3600


class Backend(AxesStandaloneBackend, ModelBackend):
    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> Any:
        AxesStandaloneBackend.authenticate(self, request, *args, **credentials)  # raises if locked out
        return ModelBackend.authenticate(self, request, *args, **credentials)

    def get_user(self, user_id: int) -> Staff | None:
        return next((it for it in prepared.where(Staff, "id = %s", [user_id]) if it.is_active), None)


def client_address(request: HttpRequest) -> str | None:
    """Each trusted proxy appends its own client to X-Forwarded-For. What stands before that could be made up."""
    peer = request.META.get("REMOTE_ADDR") or "127.0.0.1"  # a Unix socket has no address
    address = None
    with suppress(ValueError):
        for hop in [peer, *reversed(request.headers.get("X-Forwarded-For", "").split(","))]:
            address = ip_address(hop.strip().partition("%")[0])
            if not any(address in network for network in settings.TRUSTED_PROXIES):
                break
    return str(address) if address else None


def counted_as(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    staff_id = parsers.plain((credentials or {}).get("username") or "").upper()
    return f"own:{staff_id}" if staff_id in _regulars(request) else f"other:{staff_id}"


def tries_allowed(request: HttpRequest, credentials: Mapping[str, Any] | None) -> int:
    return TRIES_AT_OWN_TERMINAL if counted_as(request, credentials).startswith("own:") else TRIES


def remember_terminal(request: HttpRequest, response: HttpResponse, staff: Staff) -> None:
    regulars = list(dict.fromkeys([staff.staff_id.upper(), *_regulars(request)]))[:_REMEMBERED]
    secure = settings.SESSION_COOKIE_SECURE
    response.set_signed_cookie(
        TERMINAL_COOKIE, "|".join(regulars), max_age=_COOKIE_AGE, secure=secure, httponly=True, samesite="Lax"
    )


def _regulars(request: HttpRequest) -> list[str]:
    signed = request.get_signed_cookie(TERMINAL_COOKIE, default="")
    return signed.split("|") if signed else []


def clear(staff: Staff) -> None:
    AccessAttempt.objects.filter(username__in=[f"{it}:{staff.staff_id.upper()}" for it in ("own", "other")]).delete()


@receiver(clock_stepped)
def _forget_the_future(**signal: Any) -> None:
    """Guesses and sign-ins that were timed by a clock which ran ahead would last until it came round again."""
    now = timezone.now()
    AccessAttempt.objects.filter(attempt_time__gt=now).delete()
    Session.objects.filter(expire_date__gt=now + LASTS).update(expire_date=now + LASTS)

"""The push process's database reads. A `Line` is one thread with one connection, however many consoles listen."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth import get_user
from django.db import Error, connection
from django.http import HttpRequest
from django.utils.translation import gettext as _

from register.errors import Forbidden, Rejected
from register.models import Section, Staff

T = TypeVar("T")


class NotSignedIn(Rejected):
    status = 401


class Line:
    def __init__(self, name: str, patience: float) -> None:
        self._thread, self._patience = ThreadPoolExecutor(1, name), patience

    async def ask(self, read: Callable[..., T], *args: Any) -> T:
        """Raises a database `Error`, or `TimeoutError`."""
        async with asyncio.timeout(self._patience):
            return await asyncio.get_running_loop().run_in_executor(self._thread, _reconnecting, read, *args)


def _reconnecting(read: Callable[..., T], *args: Any) -> T:
    try:
        return read(*args)
    except Error:  # the server may have restarted since this connection was opened
        connection.close()
        return read(*args)


def seqs_of(section_ids: list[str]) -> dict[str, int]:
    # The query runs even with nobody listening, because its answer also shows that the database is up.
    return dict(Section.objects.filter(pk__in=section_ids or [""]).order_by().values_list("id", "seq"))


def seqs_for(session_key: str, section_ids: list[str]) -> dict[str, int]:
    """The sections named, or with none all that the session's holder may see. Raises a `Rejected`."""
    return admit(session_key, section_ids)[0]


def admit(session_key: str, section_ids: list[str]) -> tuple[dict[str, int], list[str]]:
    """The same as `seqs_for`, with the holder's own stations."""
    request = HttpRequest()
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    staff = get_user(request)
    if not isinstance(staff, Staff):
        raise NotSignedIn("not_authenticated", _("Sign in first."))
    sections = staff.sections().filter(pk__in=section_ids) if section_ids else staff.sections()
    seqs = dict(sections.values_list("id", "seq"))
    if not seqs.keys() >= set(section_ids):
        raise Forbidden("not_your_section", _("That section is not at your stations or in your division."))
    return seqs, staff.stations

"""How a page keeps up with the register: it sends the version that it shows, and gets 204 until that changes."""

import hashlib
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from register import clock
from register.durability import standby
from register.models import Section
from register.web.access import staff_of

# A misheard Private Number changes the offers without adding an entry.
_CHANGING = ("id", "seq", "misheard")


def context(request: HttpRequest, sections: Iterable[Section], feed_url: str, stale_at: datetime) -> dict[str, Any]:
    rows = [tuple(getattr(section, name) for name in _CHANGING) for section in sections]
    push_url = settings.PUSH_URL and f"{settings.PUSH_URL}?sections={','.join(row[0] for row in rows)}"
    return {
        "version": _version(rows),
        "stale_at": f"{stale_at.timestamp():.3f}",
        "now": f"{clock.now().timestamp():.3f}",
        "feed_url": feed_url,
        "push_url": push_url,
    }


def answer(request: HttpRequest, sections: QuerySet[Section], draw: Callable[[], HttpResponse]) -> HttpResponse:
    # With no standby nothing can be recorded, and the latest entries may be unconfirmed: the page must say so.
    standby.require()
    unchanged = request.GET.get("version") == _version(sections.order_by().values_list(*_CHANGING))
    return stamped(request, HttpResponse(status=204) if unchanged else draw())


def stamped(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    response["X-Now"] = f"{clock.now().timestamp():.3f}"  # a terminal's own clock may be wrong
    response["X-Staff"] = str(staff_of(request).pk)
    return response


def _version(rows: Iterable[tuple[Any, ...]]) -> str:
    return hashlib.sha256(repr(sorted(rows)).encode()).hexdigest()[:16]

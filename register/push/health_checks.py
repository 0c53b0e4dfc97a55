"""Asks the web services whether they answer, once for all consoles, so that each console need not."""

import asyncio
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

from django.conf import settings

PATIENCE_SECONDS = 1
LONGEST_QUEUE_SECONDS = 20
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Prober:
    """A late answer to an earlier question counts too: it shows a service that is busy, not dead.

    Otherwise a backlog would send every console to polling, and the polling would keep the backlog for ever.
    """

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(1 + LONGEST_QUEUE_SECONDS * len(settings.PUSH_WEB_URLS), "push-probe")
        self._answered = asyncio.Event()

    async def any_serving(self) -> bool:
        """Whether a service says that it is ready between now and a second from now."""
        self._answered.clear()
        for url in settings.PUSH_WEB_URLS:
            asyncio.get_running_loop().run_in_executor(self._threads, _is_ready, url).add_done_callback(self._heard)
        with suppress(TimeoutError):
            await asyncio.wait_for(self._answered.wait(), PATIENCE_SECONDS if settings.PUSH_WEB_URLS else 0)
        return self._answered.is_set()

    def _heard(self, ready: "asyncio.Future[bool]") -> None:
        if ready.result():
            self._answered.set()


def _is_ready(url: str) -> bool:
    try:
        with _direct.open(f"{url}/readyz", timeout=LONGEST_QUEUE_SECONDS):
            return True
    except (OSError, HTTPException):
        return False

"""Asks the web services whether they answer, once for all consoles, so that each console need not."""

import asyncio
import urllib.request
from http.client import HTTPException

from django.conf import settings

PATIENCE_SECONDS = 1
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


async def any_serving() -> bool:
    return any(await asyncio.gather(*(asyncio.to_thread(_is_ready, url) for url in settings.PUSH_WEB_URLS)))


def _is_ready(url: str) -> bool:
    try:
        with _direct.open(f"{url}/readyz", timeout=PATIENCE_SECONDS):
            return True
    except (OSError, HTTPException):
        return False

"""The ASGI application: one event stream for each console."""

import asyncio
import json
import random
import re
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qs

from django.conf import settings
from django.db import Error
from django.http import parse_cookie
from django.utils.translation import gettext as _

from register.errors import Malformed, Rejected
from register.push import database, feed
from register.push.hub import Hub, Listener

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

PATIENCE_SECONDS = 20  # the wait for the database, which is long when every console reconnects at once
PINGS = {it: f"event: ping\ndata: {json.dumps({'serving': it})}\n\n" for it in (True, False)}
_SECTION_ID = re.compile(r"[A-Z0-9_-]{1,30}")
_HEADERS = [(b"cache-control", b"no-store"), (b"x-content-type-options", b"nosniff"), (b"x-accel-buffering", b"no")]


class Unavailable(Rejected):
    status = 503

    def __init__(self) -> None:
        super().__init__("unavailable", _("Changes cannot be pushed just now. Poll for them."))


class Push:
    def __init__(self) -> None:
        self.hub = Hub()
        self._line = database.Line("push-admit", PATIENCE_SECONDS)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._live(receive, send)
        try:
            if not self.hub.is_open:
                raise Unavailable
            if scope["path"] == "/readyz":
                return await _answer(send, 200, {"ready": True})
            await self._stream(_session_key(scope), _section_ids(scope), receive, send)
        except Rejected as error:
            await _answer(send, error.status, error.as_json())

    async def _live(self, receive: Receive, send: Send) -> None:
        await receive()
        feeding = asyncio.create_task(feed.keep_feeding(self.hub))
        await send({"type": "lifespan.startup.complete"})
        await receive()
        feeding.cancel()
        await send({"type": "lifespan.shutdown.complete"})

    async def _admit(self, session_key: str, section_ids: list[str]) -> tuple[dict[str, int], list[str]]:
        try:
            admitted = await self._line.ask(database.admit, session_key, section_ids)
        except (Error, TimeoutError) as error:
            raise Unavailable from error
        if not self.hub.is_open:
            raise Unavailable
        return admitted

    async def _stream(self, session_key: str, section_ids: list[str], receive: Receive, send: Send) -> None:
        seqs, stations = await self._admit(session_key, section_ids)
        with self.hub.listening(seqs, stations) as listener:
            watches = [asyncio.create_task(it) for it in (_hung_up(receive), self._lapsed(session_key, list(seqs)))]
            for watch in watches:
                watch.add_done_callback(lambda _watch: listener.close())
            try:
                await _tell(listener, send)
            finally:
                for watch in watches:
                    watch.cancel()

    async def _lapsed(self, session_key: str, section_ids: list[str]) -> None:
        """Returns once the person has signed out or may no longer see one of the sections."""
        with suppress(Rejected):
            while True:
                # Spread out, since consoles connect together after a restart.
                await asyncio.sleep(settings.PUSH_RECHECK_SECONDS * random.uniform(0.5, 1))
                await self._admit(session_key, section_ids)


async def _tell(listener: Listener, send: Send) -> None:
    await _start(send, 200, b"text/event-stream")
    while await listener.roused.wait() and not listener.closed:
        listener.roused.clear()
        seqs, listener.untold = listener.untold, {}
        events = [f"data: {json.dumps({'section': section, 'seq': seq})}\n\n" for section, seq in seqs.items()]
        while listener.news:
            station, about = listener.news.pop().split(" ")
            events.append(f"event: station\ndata: {json.dumps({'station': station, 'about': about})}\n\n")
        if listener.ping_due:
            events.append(PINGS[listener.serving])
            listener.ping_due = False
        # This waits while the console's socket is full.
        await send({"type": "http.response.body", "body": "".join(events).encode(), "more_body": True})
    await send({"type": "http.response.body"})


async def _hung_up(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


async def _start(send: Send, status: int, content_type: bytes) -> None:
    headers = [(b"content-type", content_type), *_HEADERS]
    await send({"type": "http.response.start", "status": status, "headers": headers})


async def _answer(send: Send, status: int, content: Message) -> None:
    await _start(send, status, b"application/json")
    await send({"type": "http.response.body", "body": json.dumps(content).encode()})


def _session_key(scope: Message) -> str:
    cookies = "; ".join(value.decode("latin-1") for name, value in scope["headers"] if name == b"cookie")
    key = parse_cookie(cookies).get(settings.SESSION_COOKIE_NAME, "")
    return key if key.isprintable() else ""


def _section_ids(scope: Message) -> list[str]:
    named = ",".join(parse_qs(scope["query_string"].decode("latin-1")).get("sections", []))
    section_ids = [it for it in named.upper().split(",") if it]
    if not all(map(_SECTION_ID.fullmatch, section_ids)):
        raise Malformed("sections", _("must be section ids with commas between"))
    return section_ids

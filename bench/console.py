"""An open console with no browser. It asks for what link.js, today.js and ticker.js ask for, and when they do."""

import asyncio
import random
import re
import time
from collections.abc import Callable
from contextlib import aclosing, closing, suppress
from pathlib import Path

import register
from bench.client import Client

_SCRIPTS = Path(register.__file__).parent / "static/register/console"
_PAUSES = {
    name: int(ms) / 1000
    for script in ("link.js", "today.js", "ticker.js")
    for name, ms in re.findall(r"const (\w+)_MS = (\d+)", (_SCRIPTS / script).read_text())
}
_VERSION = re.compile(rb'data-version="(\w+)" data-stale-at="([\d.]+)"')
_SEQ = re.compile(rb'id="([A-Z-]+)-head"[^>]* data-seq="(\d+)"')


class Console:
    def __init__(self, client: Client, station: str, session: str, saw: Callable[[str, str, int], None]) -> None:
        """`saw` is told the station, the section and the seq whenever the page has been sent afresh."""
        self.client, self.station, self.cookie, self.saw = client, station, f"Cookie: sessionid={session}", saw
        self.seqs: dict[str, int] = {}
        self.version, self.stale_at = "", 0.0
        self.requests, self.pings = 0, 0
        self._ask_at = self._answered_at = self._pinged_at = self._banner_at = 0.0
        self._roused, self._book_changed = asyncio.Event(), asyncio.Event()

    async def work(self, pushed: bool) -> None:
        """Until it is cancelled. `refresh` must have been awaited once."""
        # As if it had been opened some time ago: a railway's consoles do not all start together.
        self._answered_at = time.time() - random.uniform(0, _PAUSES["LONGEST_QUIET"])
        self._banner_at = time.time() + random.uniform(0, _PAUSES["QUIET_BANNER"]) * pushed
        self._ask_at = time.time() + random.uniform(0, _PAUSES["POLL"]) + pushed * _PAUSES["LONGEST_QUIET"]
        self._book_changed.clear()
        with closing(self.client):
            async with asyncio.TaskGroup() as tasks:
                for loop in (self._follow(), self._draw_book(), self._draw_banner(pushed)):
                    tasks.create_task(loop)
                if pushed:
                    tasks.create_task(self._listen())

    async def refresh(self) -> None:
        shown = self.version if time.time() < self.stale_at else ""
        page = await self._get(f"/console/feed?station={self.station}&late=0&version={shown}")
        self._answered_at = time.time()
        if found := _VERSION.search(page):
            self.version, self.stale_at, self._banner_at = found[1].decode(), float(found[2]), 0
            seqs = {section.decode(): int(seq) for section, seq in _SEQ.findall(page)}
            if next(iter(seqs.items())) not in self.seqs.items():
                self._book_changed.set()
            self.seqs = seqs
            for section, seq in seqs.items():
                self.saw(self.station, section, seq)

    async def _follow(self) -> None:
        while True:
            while (pause := self._ask_at - time.time()) > 0 and not self._roused.is_set():
                with suppress(TimeoutError):
                    async with asyncio.timeout(min(pause, _PAUSES["POLL_WITH_PUSH"])):
                        await self._roused.wait()
            self._roused.clear()
            await self.refresh()
            heard = time.time() - self._pinged_at < _PAUSES["STREAM_SILENCE"]
            self._ask_at = time.time() + _PAUSES["POLL_WITH_PUSH" if heard else "POLL"]

    async def _listen(self) -> None:
        async with aclosing(self.client.events(f"/push?sections={','.join(self.seqs)}", self.cookie)) as events:
            async for event in events:
                if event.startswith(b"event: ping"):
                    self._pinged(b"true" in event)
                elif self.pings:  # those before the first ping only repeat what `refresh` has just fetched
                    self._roused.set()
        raise RuntimeError(f"the stream of {self.station} ended")

    def _pinged(self, serving: bool) -> None:
        self.pings, self._pinged_at = self.pings + 1, time.time()
        soon = self._pinged_at + _PAUSES["POLL_WITH_PUSH"]
        vouched = serving and self._pinged_at - self._answered_at < _PAUSES["LONGEST_QUIET"]
        self._ask_at = min(soon, self.stale_at if vouched else self._ask_at)

    async def _draw_book(self) -> None:
        """Of its first section."""
        while await self._book_changed.wait():
            await asyncio.sleep(_PAUSES["LULL"])
            self._book_changed.clear()
            await self._get(f"/console/{next(iter(self.seqs))}/{self.station}/register")

    async def _draw_banner(self, pushed: bool) -> None:
        await asyncio.sleep(random.uniform(0, _PAUSES["BANNER"]))
        while True:
            if time.time() >= self._banner_at:
                self._banner_at = time.time() + _PAUSES["QUIET_BANNER"] * pushed
                await self._get("/failures/banner")
            await asyncio.sleep(_PAUSES["BANNER"])

    async def _get(self, path: str) -> bytes:
        self.requests += 1
        status, content = await self.client.ask(path, self.cookie)
        if status not in (200, 204):
            raise RuntimeError(f"{path} answered {status}")
        return content

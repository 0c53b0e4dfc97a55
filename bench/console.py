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
VERSION = re.compile(rb'data-version="([^"]+)"(?: data-stale-at="([\d.]+)")?')
_GOOD_UNTIL = re.compile(rb'data-section="([A-Z-]+)" data-good-until="([\d.]+)"')
_SEQ = re.compile(rb'id="([A-Z-]+)-head"[^>]* data-seq="(\d+)"')
_ROWS = re.compile(rb'data-rows-of="([A-Z-]+)"')


class Console:
    """It has been open for some time, so it holds today's rows of each of its sections."""

    def __init__(self, client: Client, station: str, session: str, saw: Callable[[str, str, int], None]) -> None:
        """`saw` is told the station, the section and the seq of each panel that has been sent."""
        self.client, self.station, self.cookie, self.saw = client, station, f"Cookie: sessionid={session}", saw
        self.seqs: dict[str, int] = {}
        self.version = ""
        self.requests, self.pings = 0, 0
        self._good_until: dict[bytes, float] = {b"": 0}  # of each panel, and of the page
        self._stale_books: set[str] = set()
        self._ask_at = self._answered_at = self._pinged_at = 0.0
        self._roused, self._book_changed = asyncio.Event(), asyncio.Event()

    @property
    def stale_at(self) -> float:
        return min(self._good_until.values())

    async def work(self, pushed: bool) -> None:
        """Until it is cancelled. `refresh` must have been awaited once."""
        # A railway's consoles do not all start together.
        self._answered_at = time.time() - random.uniform(0, _PAUSES["LONGEST_QUIET"])
        self._ask_at = time.time() + random.uniform(0, _PAUSES["POLL"]) + pushed * _PAUSES["LONGEST_QUIET"]
        self._stale_books.clear()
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
        if found := VERSION.search(page):
            self.version = found[1].decode()
            self._good_until |= {section: float(time) for section, time in _GOOD_UNTIL.findall(page)}
            self._good_until |= {b"": float(found[2])} if found[2] else {}
            seqs = {section.decode(): int(seq) for section, seq in _SEQ.findall(page)}
            self._stale_books |= {it for it, _ in seqs.items() - self.seqs.items()}
            self._stale_books -= {it.decode() for it in _ROWS.findall(page)}
            if self._stale_books:
                self._book_changed.set()
            self.seqs |= seqs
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
        """A row that did not come with its panel is fetched, as if its section's tab were the one in view."""
        while await self._book_changed.wait():
            await asyncio.sleep(_PAUSES["LULL"])
            self._book_changed.clear()
            while self._stale_books:
                await self._get(f"/console/{self._stale_books.pop()}/{self.station}/register")

    async def _draw_banner(self, pushed: bool) -> None:
        """No failure is open."""
        pause = _PAUSES["QUIET_BANNER" if pushed else "BANNER"]
        await asyncio.sleep(random.uniform(0, pause))
        while True:
            await self._get("/failures/banner")
            await asyncio.sleep(pause)

    async def _get(self, path: str) -> bytes:
        self.requests += 1
        status, content = await self.client.ask(path, self.cookie)
        if status not in (200, 204):
            raise RuntimeError(f"{path} answered {status}")
        return content

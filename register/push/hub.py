"""Which console listens to which section, and what each has yet to be told. It lives in one event loop."""

import asyncio
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager

AGAIN = 0  # sent in place of a seq when the section has changed with no new entry
_PINGED_TOGETHER = 25
_PING_PAUSE, _PING_SPREAD = 0.025, 0.9  # the most seconds between two groups, and from the first to the last


def topic(station: str, about: str) -> str:
    """The name under which a station's news is published. No section's id has a space."""
    return f"{station} {about}"


class Listener:
    """It keeps only the latest seq of each section, so one that reads slowly takes no more memory."""

    def __init__(self) -> None:
        self.untold: dict[str, int] = {}
        self.news: set[str] = set()  # topics
        self.ping_due = True
        self.serving = False  # whether a web service answered just before the ping
        self.closed = False
        self.roused = asyncio.Event()

    def close(self) -> None:
        self.closed = True
        self.roused.set()


def _ping(listeners: list[Listener], serving: bool) -> None:
    for listener in listeners:
        listener.ping_due, listener.serving = True, serving
        listener.roused.set()


class Hub:
    def __init__(self) -> None:
        self.is_open = False
        self.seqs: dict[str, int] = {}  # of the sections that someone listens to
        self._listeners: set[Listener] = set()
        self._by_section: dict[str, set[Listener]] = {}
        self._by_station: defaultdict[str, set[Listener]] = defaultdict(set)

    @contextmanager
    def listening(self, seqs: dict[str, int], stations: Collection[str] = ()) -> Iterator[Listener]:
        """`seqs` has the sections to listen to, as they stood a moment ago."""
        listener = Listener()
        listener.roused.set()
        self._listeners.add(listener)
        for section in seqs:
            self._by_section.setdefault(section, set()).add(listener)
            listener.untold[section] = self.seqs.setdefault(section, seqs[section])
        for station in stations:
            self._by_station[station].add(listener)
        self.advance(seqs)
        try:
            yield listener
        finally:
            self._listeners.remove(listener)
            for station in stations:
                self._by_station[station].discard(listener)
            for section in seqs:
                self._by_section[section].remove(listener)
                if not self._by_section[section]:
                    del self._by_section[section], self.seqs[section]

    def advance(self, seqs: dict[str, int]) -> None:
        """Keeps the highest seq of each section, because several processes publish and may do so out of order."""
        for section, seq in seqs.items():
            if seq > self.seqs.get(section, seq):
                self.seqs[section] = seq
                self._tell(section)

    def hear(self, news: dict[str, int]) -> None:
        self.advance(news)
        for section, seq in news.items():
            if seq == AGAIN and section in self.seqs:
                self._tell(section)
            for listener in self._by_station.get(section.partition(" ")[0], ()):
                listener.news.add(section)
                listener.roused.set()

    def _tell(self, section: str) -> None:
        for listener in self._by_section[section]:
            listener.untold[section] = self.seqs[section]
            listener.roused.set()

    def ping(self, serving: bool) -> None:
        """Many consoles are pinged a few at a time, or an entry would wait until all of them had been."""
        listeners, loop = list(self._listeners), asyncio.get_running_loop()
        pause = min(_PING_PAUSE, _PING_SPREAD * _PINGED_TOGETHER / (len(listeners) or 1))
        _ping(listeners[:_PINGED_TOGETHER], serving)
        for turn, first in enumerate(range(_PINGED_TOGETHER, len(listeners), _PINGED_TOGETHER), 1):
            loop.call_later(turn * pause, _ping, listeners[first : first + _PINGED_TOGETHER], serving)

    def shut(self) -> None:
        """Sends every console back to polling."""
        self.is_open = False
        for listener in self._listeners:
            listener.close()

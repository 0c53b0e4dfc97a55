"""Consoles that stay open through the whole stack, while trains run.

An entry is timed from just before it is sent until the other end's console holds the markup that shows it.
"""

import asyncio
import gc
import itertools
import random
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from time import perf_counter, process_time
from typing import NamedTuple

from bench import processes
from bench.client import Client
from bench.console import Console
from bench.railway import Railway
from bench.traffic import Dialogue
from tests.support.stack import Stack

ENTRIES_A_SECTION = 0.01  # each second: about 100 trains a day
STEP_SECONDS = 3  # between the steps of one train
CONNECTIONS = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND usename = 'tsr'"


class Run(NamedTuple):
    delays: list[float]  # one for each entry
    seconds: float
    requests: int  # of the consoles
    cpu_seconds: dict[str, float]
    connections: int

    def cpu_an_entry(self, name: str) -> float:
        return self.cpu_seconds[name] / len(self.delays)


class Shift:
    def __init__(self, railway: Railway, stack: Stack, sessions: dict[str, str], dialogues: list[Dialogue]) -> None:
        """`dialogues` are those of the sections between the stations that have a session."""
        self.railway, self.stack = railway, stack
        self.consoles = [Console(self._client(), *it, self._saw) for it in sessions.items()]
        self.rate = ENTRIES_A_SECTION * len(sessions)
        self._dialogues = dialogues
        self._delays: list[float] = []
        self._unseen: dict[tuple[str, str], dict[int, float]] = {}  # by far end and section

    @asynccontextmanager
    async def open(self, pushed: bool) -> AsyncIterator[None]:
        async with asyncio.TaskGroup() as tasks:
            for first in range(0, len(self.consoles), 8):
                await asyncio.gather(*(it.refresh() for it in self.consoles[first : first + 8]))
            working = []
            for console in self.consoles:
                working.append(tasks.create_task(console.work(pushed)))
                await asyncio.sleep(0.005 * pushed)
            while pushed and not all(it.pings for it in self.consoles):
                await asyncio.sleep(0.1)
            gc.freeze()  # or this process's own pauses would be counted against the product
            yield
            for task in working:
                task.cancel()

    async def run(self, seconds: float) -> Run:
        self._delays = []
        asked, used, began = sum(it.requests for it in self.consoles), self._cpu_seconds(), perf_counter()
        await self._run_trains(seconds)
        connections = self.railway.site.sql(CONNECTIONS, self.railway.database)[0][0]
        async with asyncio.timeout(120):
            while any(self._unseen.values()):
                await asyncio.sleep(0.05)
        spent = {name: now - used[name] for name, now in self._cpu_seconds().items()}
        requests = sum(it.requests for it in self.consoles) - asked
        return Run(self._delays, perf_counter() - began, requests, spent, connections)

    async def _run_trains(self, seconds: float) -> None:
        sections = itertools.cycle(random.sample(self._dialogues, len(self._dialogues)))

        async def run(ends_at: float) -> None:
            with closing(self._client()) as client:
                dialogue, due = next(sections), perf_counter() + random.uniform(0, min(seconds, STEP_SECONDS))
                while due < ends_at:
                    await asyncio.sleep(due - perf_counter())
                    far_end = dialogue.section.replace(dialogue.request()["station"], "").strip("-")
                    self._unseen.setdefault((far_end, dialogue.section), {})[dialogue.seq + 1] = perf_counter()
                    await client.enter(dialogue, self.stack.tokens)
                    dialogue = next(sections) if dialogue.at_rest else dialogue
                    due += STEP_SECONDS * random.uniform(0.5, 1.5)

        ends_at = perf_counter() + seconds
        await asyncio.gather(*(run(ends_at) for _ in range(max(1, round(self.rate * STEP_SECONDS)))))

    def _saw(self, station: str, section: str, seq: int) -> None:
        unseen = self._unseen.get((station, section), {})
        self._delays += [perf_counter() - unseen.pop(it) for it in list(unseen) if it <= seq]

    def _client(self) -> Client:
        return Client(self.stack.port, self.stack.tls)

    def _cpu_seconds(self) -> dict[str, float]:
        def of(word: str) -> float:
            return processes.cpu_seconds(*(it.pid for it in self.stack.processes if word in it.args))

        postmaster = int((self.railway.site.postgres.data / "postmaster.pid").read_text().split()[0])
        ours = {"web": of("gunicorn"), "push": of("push"), "workers": of("worker"), "nginx": of("stderr")}
        return {**ours, "PostgreSQL": processes.cpu_seconds(postmaster), "the consoles themselves": process_time()}

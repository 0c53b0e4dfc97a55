"""A console open at every station, through the whole stack, while trains run.

An entry is timed from just before it is sent until the other end's console holds the markup that shows it.
"""

import asyncio
import random
import resource
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from time import perf_counter, process_time

from bench import history, processes, serving
from bench.client import Client
from bench.console import Console
from bench.figures import Figure, ms, percentile, spread
from bench.railway import Railway
from bench.site import Site
from bench.traffic import Dialogue
from tests.support.stack import Stack

ENTRIES_A_SECTION = 0.01  # each second: about 100 trains a day
STEP_SECONDS = 3  # between the steps of one train
TRAINS_SHOWN = 25  # enough to fill the register under the dials
CONNECTIONS = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND usename = 'tsr'"
SHIPPED_CONNECTIONS = 24  # docs/deploy.md counts them


@dataclass
class Shift:
    railway: Railway
    stack: Stack
    sessions: dict[str, str]
    sections: Iterator[Dialogue]  # in the order that trains come to them
    rate: float
    delays: list[float] = field(default_factory=list)
    unseen: dict[tuple[str, str], dict[int, float]] = field(default_factory=dict)  # by far end and section
    requests: float = 0  # a second
    cores: dict[str, float] = field(default_factory=dict)
    connections: int = 0

    async def work(self, seconds: float, pushed: bool) -> None:
        consoles = [Console(self._client(), *it, self._saw) for it in self.sessions.items()]
        async with asyncio.TaskGroup() as tasks:
            for first in range(0, len(consoles), 8):
                await asyncio.gather(*(it.refresh() for it in consoles[first : first + 8]))
            working = []
            for console in consoles:
                working.append(tasks.create_task(console.work(pushed)))
                await asyncio.sleep(0.005 * pushed)
            while pushed and not all(it.pings for it in consoles):
                await asyncio.sleep(0.1)
            asked, used, began = sum(it.requests for it in consoles), self._cpu_seconds(), perf_counter()
            await self._run_trains(seconds)
            spent = perf_counter() - began
            self.requests = (sum(it.requests for it in consoles) - asked) / spent
            self.cores = {name: (now - used[name]) / spent for name, now in self._cpu_seconds().items()}
            self.connections = self.railway.site.sql(CONNECTIONS, self.railway.database)[0][0]
            async with asyncio.timeout(60):
                while any(self.unseen.values()):
                    await asyncio.sleep(0.1)
            for task in working:
                task.cancel()

    async def _run_trains(self, seconds: float) -> None:
        async def run(ends_at: float) -> None:
            with closing(self._client()) as client:
                dialogue, due = next(self.sections), perf_counter() + random.uniform(0, min(seconds, STEP_SECONDS))
                while due < ends_at:
                    await asyncio.sleep(due - perf_counter())
                    far_end = dialogue.section.replace(dialogue.request()["station"], "").strip("-")
                    self.unseen.setdefault((far_end, dialogue.section), {})[dialogue.seq + 1] = perf_counter()
                    await client.enter(dialogue, self.stack.tokens)
                    dialogue = next(self.sections) if dialogue.at_rest else dialogue
                    due += STEP_SECONDS * random.uniform(0.5, 1.5)

        ends_at = perf_counter() + seconds
        await asyncio.gather(*(run(ends_at) for _ in range(max(1, round(self.rate * STEP_SECONDS)))))

    def _saw(self, station: str, section: str, seq: int) -> None:
        unseen = self.unseen.get((station, section), {})
        self.delays += [perf_counter() - unseen.pop(it) for it in list(unseen) if it <= seq]

    def _client(self) -> Client:
        return Client(self.stack.port, self.stack.tls)

    def _cpu_seconds(self) -> dict[str, float]:
        def of(word: str) -> float:
            return processes.cpu_seconds(*(it.pid for it in self.stack.processes if word in it.args))

        postmaster = int((self.railway.site.postgres.data / "postmaster.pid").read_text().split()[0])
        ours = {"web": of("gunicorn"), "push": of("push"), "workers": of("worker"), "nginx": of("stderr")}
        return {**ours, "PostgreSQL": processes.cpu_seconds(postmaster), "the consoles themselves": process_time()}


def measure(site: Site) -> list[Figure]:
    scale, most_files = site.scale, resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    railway = history.at_work(site, scale.consoles - 1, min(TRAINS_SHOWN, scale.trains_a_day))
    sessions = {it: railway.signed_in(it).cookies["sessionid"].value for it in railway.stations}
    dialogues, rate = railway.dialogues(), ENTRIES_A_SECTION * scale.consoles
    sections = iter(random.sample(dialogues, len(dialogues)))
    with serving.whole_stack(railway) as stack:
        railway.connection.close()
        pushed, polling = (Shift(railway, stack, sessions, sections, rate) for _ in range(2))
        asyncio.run(pushed.work(scale.console_seconds, pushed=True))
        asyncio.run(polling.work(scale.console_seconds / 6, pushed=False))
        memory = processes.peak_megabytes(next(it.pid for it in stack.processes if "push" in it.args))
    return [
        Figure(
            f"The other end sees an entry, with {scale.consoles:,} consoles and {rate:g} entries a second",
            spread(pushed.delays, 95),
            f"polling alone: p95 {ms(percentile(polling.delays, 95))}",
            "p95 under 500 ms",
            percentile(pushed.delays, 95) < 0.5,
        ),
        Figure(
            "Database connections of the whole stack",
            str(pushed.connections),
            f"polling alone: {polling.connections}",
            f"none for a console, so at most the services' own {SHIPPED_CONNECTIONS}",
            pushed.connections <= SHIPPED_CONNECTIONS,
        ),
        Figure("The consoles' requests a second", f"{pushed.requests:.0f}", f"polling alone: {polling.requests:.0f}"),
        Figure("Cores used", ", ".join(f"{name} {cores:.2f}" for name, cores in pushed.cores.items())),
        Figure("The push process's peak memory", f"{memory:.0f} MB"),
    ]

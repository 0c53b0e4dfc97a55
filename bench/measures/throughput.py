"""Entries a second over HTTP, beside the bare view. Each has one gunicorn as shipped, and the same requests."""

import asyncio
import copy
from dataclasses import dataclass
from statistics import median
from time import perf_counter

from bench import history, processes, serving
from bench.bare.serving import bare_stack
from bench.client import Client
from bench.figures import Figure, median_and_range, ms
from bench.site import Site
from bench.traffic import Dialogue
from tests.support.stack import Stack

CLIENTS = 8


@dataclass
class Side:
    stack: Stack
    dialogues: list[Dialogue]
    entries: int = 0
    seconds: float = 0
    cpu_seconds: float = 0

    def send(self, entries: int) -> None:
        client = Client(self.stack.web_ports[0])
        asyncio.run(serving.flat_out(client, self.dialogues, self.stack.tokens, entries, CLIENTS))

    def take_turn(self, entries: int) -> float:
        web = self.stack.processes[0].pid
        used, began = processes.cpu_seconds(web), perf_counter()
        self.send(entries)
        seconds = perf_counter() - began
        self.seconds += seconds
        self.cpu_seconds += processes.cpu_seconds(web) - used
        self.entries += entries
        return seconds

    def __str__(self) -> str:
        return f"{self.entries / self.seconds:,.0f}, with {ms(self.cpu_seconds / self.entries)} of gunicorn's CPU each"


def measure(site: Site) -> list[Figure]:
    scale = site.scale
    railway = history.at_work(site, scale.sections)
    dialogues = railway.dialogues()
    with railway.stack() as stack, bare_stack(railway) as bare_view:
        sides = product, bare = Side(stack, dialogues), Side(bare_view, copy.deepcopy(dialogues))
        for side in sides:
            side.stack.start_web(side.stack.web_ports[0])
        for side in sides:
            side.stack.await_ready(side.stack.web_ports[0])
            side.send(scale.entries_a_round)
        rounds = [[side.take_turn(scale.entries_a_round) for side in sides] for _ in range(scale.rounds)]
    ratios = [theirs / ours for ours, theirs in rounds]
    target = f"at least 1.0 times; is {median_and_range(ratios, '{:.2f}'.format)}"
    name = f"Entries a second, {CLIENTS} clients, {scale.sections} sections"
    return [Figure(name, str(product), f"bare view {bare}", target, median(ratios) >= 1)]

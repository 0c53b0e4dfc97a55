"""Entries at a steady rate through the whole stack, beside the bare view behind the same nginx.

Each is sent when it falls due, whether or not the last was answered, and is timed from then. So a stall counts against
every entry that it holds up.
"""

import asyncio
import copy
from contextlib import closing
from time import perf_counter

from bench import history, serving
from bench.bare.serving import bare_stack
from bench.client import Client
from bench.figures import Figure, percentile, spread
from bench.scale import Scale
from bench.site import Site
from bench.traffic import Dialogue
from tests.support.stack import Stack


def measure(site: Site) -> list[Figure]:
    railway = history.at_work(site, site.scale.sections)
    dialogues = railway.dialogues()
    with bare_stack(railway) as stack:
        for port in stack.web_ports:
            stack.start_web(port)
        stack.start_nginx()
        for port in stack.web_ports:
            stack.await_ready(port)
        bare = asyncio.run(_steady(stack, copy.deepcopy(dialogues), site.scale))
    with serving.whole_stack(railway) as stack:
        product = asyncio.run(_steady(stack, dialogues, site.scale))
    name, met = f"Entry latency at {site.scale.steady_rate} a second", percentile(product, 99) < 0.1
    return [Figure(name, spread(product, 99), f"bare view {spread(bare, 99)}", "p99 under 100 ms", met)]


async def _steady(stack: Stack, dialogues: list[Dialogue], scale: Scale) -> list[float]:
    turns = [asyncio.Lock() for _ in dialogues]

    async def enter(count: int, due: float) -> float:
        place = count % len(dialogues)
        async with turns[place]:
            await client.enter(dialogues[place], stack.tokens)
        return perf_counter() - due

    with closing(Client(stack.port, stack.tls)) as client:
        await serving.flat_out(client, dialogues, stack.tokens, scale.entries_a_round, clients=8)
        began, sent = perf_counter(), []
        for count in range(round(scale.steady_rate * scale.steady_seconds)):
            due = began + count / scale.steady_rate
            await asyncio.sleep(due - perf_counter())
            sent.append(asyncio.create_task(enter(count, due)))
        return await asyncio.gather(*sent)

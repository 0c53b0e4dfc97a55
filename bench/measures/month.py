"""A month of one station's register as a ZIP of daily PDFs, beside three days of it, built by the real worker."""

import statistics
from time import perf_counter

from bench import history, processes, serving
from bench.exports import Export
from bench.figures import Figure
from bench.site import Site
from register.outbox.queues import BULK
from tests.support.servers import wait_for

FEW_DAYS = 3


def measure(site: Site) -> list[Figure]:
    railway, days = history.stored(site), site.scale.days
    with serving.whole_stack(railway) as stack:
        worker = next(it.pid for it in stack.processes if BULK in it.args)

        def build(days: int) -> float:
            began = perf_counter()
            export = Export.of_registers(stack, days, section=railway.sections[0], station=railway.stations[0])
            if wait_for(lambda: (now := export.progress())["url"] and now["done"], "the ZIP", seconds=600) != days:
                raise RuntimeError(f"the ZIP does not hold {days} days")
            seconds = perf_counter() - began
            export.withdraw()  # only so many are kept for one person
            return seconds

        build(FEW_DAYS)  # it loads the fonts, which would flatter the ratio
        few_memory = processes.peak_megabytes(worker)
        # In turn, and for about as long each, so that a drift in the machine's speed falls on both.
        turns = [
            (statistics.mean(build(FEW_DAYS) for _ in range(site.scale.rounds)), build(days))
            for _ in range(1 + site.scale.rounds // 5)
        ]
        few, month = map(statistics.mean, zip(*turns, strict=True))
        memory = processes.peak_megabytes(worker)
    return [
        Figure(
            f"{days} days at {site.scale.trains_a_day} trains a day",
            f"{month:.2f} s",
            f"{FEW_DAYS} days: {few:.2f} s",
            f"at most 12 times; is {month / few:.1f}",
            month <= 12 * few,
        ),
        Figure("The worker's peak memory", f"{memory:.0f} MB", f"{few_memory:.0f} MB", "under 300 MB", memory < 300),
    ]

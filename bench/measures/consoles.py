"""A console open at every station: how soon the other end sees an entry, and what that costs."""

import asyncio
import copy
import resource
from statistics import median

from bench import history, processes, serving
from bench.bare.serving import bare_stack
from bench.figures import Figure, median_and_range, ms, percentile
from bench.measures.throughput import Side
from bench.shift import Run, Shift
from bench.site import Site

RUNS = 3
TRAINS_SHOWN = 25  # enough to fill the register under the dials
SHIPPED_CONNECTIONS = 24  # docs/deploy.md counts them


def measure(site: Site) -> list[Figure]:
    scale, most_files = site.scale, resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    railway = history.at_work(site, 2 * scale.consoles - 1, min(TRAINS_SHOWN, scale.trains_a_day))
    sessions = [(it, railway.signed_in(it).cookies["sessionid"].value) for it in railway.stations]
    dialogues = railway.dialogues()
    with serving.whole_stack(railway) as stack, bare_stack(railway) as bare_view:
        railway.connection.close()
        bare_view.start_web(bare_view.web_ports[0])
        bare_view.await_ready(bare_view.web_ports[0])
        bare, bare_costs = Side(bare_view, copy.deepcopy(dialogues)), []
        bare.send(scale.entries_a_round)

        async def work(consoles: int, pushed: bool, runs: int, seconds: float) -> list[Run]:
            shift, done = Shift(railway, stack, dict(sessions[:consoles]), dialogues[: consoles - 1]), []
            async with shift.open(pushed):
                for _ in range(runs):
                    done.append(await shift.run(seconds))
            return done

        def time_bare_view() -> None:
            for _ in range(RUNS):
                used = bare.cpu_seconds
                bare.take_turn(scale.entries_a_round)
                bare_costs.append((bare.cpu_seconds - used) / scale.entries_a_round)

        time_bare_view()
        usual = asyncio.run(work(scale.consoles, True, RUNS, scale.console_seconds))
        time_bare_view()
        doubled = asyncio.run(work(2 * scale.consoles, True, RUNS, scale.console_seconds))
        memory = processes.peak_megabytes(next(it.pid for it in stack.processes if "push" in it.args))
        (polling,) = asyncio.run(work(scale.consoles, False, 1, scale.console_seconds / 3))
    return [
        _cost(usual, median(bare_costs)),
        *_delays(scale.consoles, usual, doubled, polling),
        *_use_of_the_server(usual, doubled, polling),
        Figure("The push process's peak memory", f"{memory:.0f} MB"),
    ]


def _cost(runs: list[Run], bare: float) -> Figure:
    costs = [it.cpu_an_entry("web") for it in runs]
    times = [it / max(bare, 1e-6) for it in costs]
    return Figure(
        "Web CPU for an entry and its consoles",
        f"{median_and_range(costs, ms)}, or {median_and_range(times, '{:.1f}'.format)} times",
        f"the bare view, sent flat out: {ms(bare)}",
        "at most 8 times",
        median(times) <= 8,
    )


def _delays(consoles: int, usual: list[Run], doubled: list[Run], polling: Run) -> list[Figure]:
    def figure(count: int, runs: list[Run], baseline: str, target: str, met: bool) -> Figure:
        p95, p50 = (median_and_range([percentile(run.delays, it) for run in runs], ms) for it in (95, 50))
        measured = f"p95 {p95}, p50 {p50}, of {sum(len(it.delays) for it in runs):,} entries in {len(runs)} runs"
        return Figure(f"The other end sees an entry, with {count:,} consoles", measured, baseline, target, met)

    p95s = [[percentile(it.delays, 95) for it in runs] for runs in (usual, doubled)]
    alone = f"polling alone: p95 {ms(percentile(polling.delays, 95))}"
    return [
        figure(consoles, usual, alone, "p95 under 150 ms in each run", max(p95s[0]) < 0.15),
        figure(2 * consoles, doubled, "", "p95 under 300 ms, the median of the runs", median(p95s[1]) < 0.3),
    ]


def _use_of_the_server(usual: list[Run], doubled: list[Run], polling: Run) -> list[Figure]:
    def cores(runs: list[Run]) -> str:
        names = runs[0].cpu_seconds
        return ", ".join(f"{name} {median(it.cpu_seconds[name] / it.seconds for it in runs):.2f}" for name in names)

    connections = max(it.connections for it in (*usual, *doubled))
    return [
        Figure(
            "Database connections of the whole stack",
            str(connections),
            f"polling alone: {polling.connections}",
            f"none for a console, so at most the services' own {SHIPPED_CONNECTIONS}",
            connections <= SHIPPED_CONNECTIONS,
        ),
        Figure(
            "The consoles' requests a second",
            f"{median(it.requests / it.seconds for it in usual):.0f}",
            f"polling alone: {polling.requests / polling.seconds:.0f}",
        ),
        Figure("Cores used", cores(usual)),
        Figure("Cores used with twice the consoles", cores(doubled)),
    ]

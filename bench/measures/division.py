"""Each post's pages on the large demo and on the ordinary one, in turn, through Django's whole request cycle."""

import statistics

from bench import demos
from bench.demo_pages import PAGES, Timing
from bench.figures import Figure, ms
from bench.site import Site

AT_MOST = 2


def measure(site: Site) -> list[Figure]:
    with demos.large(site).reader() as large, demos.small(site).reader() as small:
        # The first visit loads templates and fonts, and fills whatever the page keeps in memory.
        first = {name: (large.timed(name), small.timed(name)) for name in PAGES}
        rounds = [{name: (large.timed(name), small.timed(name)) for name in PAGES} for _ in range(site.scale.rounds)]
    return [_figure(name, first[name], [it[name] for it in rounds]) for name in PAGES]


def _figure(name: str, first: tuple[Timing, Timing], turns: list[tuple[Timing, Timing]]) -> Figure:
    large, small = ([turn[side] for turn in turns] for side in (0, 1))
    ratio = statistics.median(it.seconds for it in large) / statistics.median(it.seconds for it in small)
    cpu = statistics.median(it.cpu_seconds for it in large) / statistics.median(it.cpu_seconds for it in small)
    return Figure(
        name,
        _in_words(large, first[0]),
        f"the ordinary demo: {_in_words(small, first[1])}",
        f"at most {AT_MOST} times; is {ratio:.2f}, and {cpu:.2f} by processor time",
        ratio <= AT_MOST,
    )


def _in_words(timings: list[Timing], first: Timing) -> str:
    seconds, last = [it.seconds for it in timings], timings[-1]
    return (
        f"{ms(statistics.median(seconds))} ({ms(min(seconds))} to {ms(max(seconds))}), "
        f"first visit {ms(first.seconds)}; {last.queries} queries, {last.size / 1000:,.0f} kB"
    )

"""The same requests on a register and on one ten times as long, in turn, through Django's whole request cycle."""

import statistics
from collections.abc import Callable
from datetime import timedelta
from time import perf_counter
from typing import Any

from bench import history
from bench.figures import Figure, ms
from bench.railway import Railway
from bench.site import Site
from bench.traffic import TRAIN
from forms import registers
from register import clock
from register.models import Entry
from register.sections import permissions


class Reader:
    """The Station Master between the first two sections."""

    def __init__(self, railway: Railway) -> None:
        self.railway, self.dialogue = railway, railway.dialogues()[0]
        self.station, self.section = railway.stations[1], railway.sections[0]
        self.browser, self.yesterday = railway.signed_in(self.station), clock.today() - timedelta(days=1)
        with railway.in_process():
            self.entries = Entry.objects.count()

    def entry(self) -> None:
        request = self.dialogue.request()
        token = {"Authorization": f"Token {self.railway.tokens[request['station']]}"}
        reply = self.browser.post(self.dialogue.route, request, "application/json", headers=token)
        self.dialogue.answered(_checked(reply, 201).json()["pn"])

    def console(self) -> None:
        _checked(self.browser.get("/console"))
        _checked(self.browser.get(f"/console/{self.section}/{self.station}/register"))

    def page(self) -> None:
        _checked(self.browser.get(f"/register?section={self.section}&station={self.station}&day={self.yesterday}"))

    def pdf(self) -> None:
        section = permissions.section_for(self.railway.staff[self.station], self.section)
        registers.register_pdf(section, self.station, self.yesterday)

    def timed(self, act: Callable[["Reader"], None]) -> tuple[float, int]:
        """The seconds and the number of queries."""
        queries = []

        def count(execute: Callable[..., Any], *query: Any) -> Any:
            queries.append(query)
            return execute(*query)

        with self.railway.in_process(), self.railway.connection.execute_wrapper(count):
            began = perf_counter()
            act(self)
            return perf_counter() - began, len(queries)


ACTS = {  # with how many go to a round
    "An entry": (Reader.entry, 2 * len(TRAIN)),
    "The console with its latest rows": (Reader.console, 3),
    "A day's register as a page": (Reader.page, 2),
    "A day's register as a PDF": (Reader.pdf, 1),
}


def measure(site: Site) -> list[Figure]:
    readers = short, long = Reader(history.stored(site)), Reader(history.stored(site, longer=True))
    figures = []
    for name, (act, times) in ACTS.items():
        for reader in readers * times:  # the first PDF also signs the register so far
            reader.timed(act)
        turns = [[reader.timed(act) for reader in readers] for _ in range(times * site.scale.rounds)]
        (base, base_queries), (seconds, queries) = map(_summary, zip(*turns, strict=True))
        figures.append(
            Figure(
                f"{name}, {long.entries:,} stored",
                f"{ms(seconds)}, {queries} queries",
                f"{short.entries:,} stored: {ms(base)}, {base_queries} queries",
                f"the same queries, and at most 1.2 times; is {seconds / base:.2f}",
                seconds <= 1.2 * base and queries == base_queries,
            )
        )
    size = site.sql("SELECT pg_total_relation_size('register_entry')", long.railway.database)[0][0]
    return [*figures, Figure("An entry on disk, with its indexes", f"{size / long.entries:,.0f} bytes")]


def _summary(timings: tuple[tuple[float, int], ...]) -> tuple[float, int]:
    return statistics.median(seconds for seconds, _ in timings), max(queries for _, queries in timings)


def _checked(reply: Any, status: int = 200) -> Any:
    if reply.status_code != status:
        raise RuntimeError(f"{reply.request['PATH_INFO']} answered {reply.status_code}")
    return reply

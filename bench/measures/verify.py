"""`tsr verify` as a command, start-up included, on a register and on one ten times as long."""

import time
from typing import NamedTuple

from bench import history, processes
from bench.figures import Figure
from bench.railway import Railway
from bench.site import Site
from register.checkpoints import signing
from register.models import Entry, Section


class Run(NamedTuple):
    entries: int
    rate: float
    megabytes: float


def measure(site: Site) -> list[Figure]:
    railways = history.stored(site), history.stored(site, longer=True)
    short, long = map(_verified, railways)
    with railways[0].in_process():
        began = time.perf_counter()
        for section in Section.objects.all():
            signing.head_after(section.id, None, section.seq)
        hashing = short.entries / (time.perf_counter() - began)
    return [
        Figure(
            f"Entries a second, of {long.entries:,}",
            f"{long.rate:,.0f}",
            f"only reading and hashing them {hashing:,.0f}",
            "at least 20,000",
            long.rate >= 20_000,
        ),
        Figure(
            "The largest process's peak memory",
            f"{long.megabytes:.0f} MB",
            f"{short.entries:,} entries: {short.megabytes:.0f} MB",
            f"constant, taken as at most 1.1 times; is {long.megabytes / short.megabytes:.2f}",
            long.megabytes <= 1.1 * short.megabytes,
        ),
    ]


def _verified(railway: Railway) -> Run:
    with railway.in_process():
        entries = Entry.objects.count()
    with railway.stack() as stack:
        began, megabytes = time.perf_counter(), 0.0
        command = stack.spawn("verify")
        while command.poll() is None:
            megabytes = max(megabytes, processes.peak_megabytes(command.pid))
            time.sleep(0.05)
        seconds, said = time.perf_counter() - began, stack.log.read_text()
    if command.returncode or not said.startswith(f"{entries} entries"):
        raise RuntimeError(f"the stored register does not hold: {said}")
    return Run(entries, entries / seconds, megabytes)

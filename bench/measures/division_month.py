"""The large demo's month as one order, built by the real worker while tickets are issued through the whole stack."""

import sqlite3
from contextlib import closing
from datetime import datetime, timedelta
from time import perf_counter, sleep

from bench import demos, processes
from bench.demos import Demo
from bench.exports import Export
from bench.figures import Figure, percentile, spread
from bench.measures.tickets import Paper
from bench.railway import OFFICER
from bench.site import Site
from register import clock
from register.outbox.queues import BULK
from tests.support.stack import Stack

SECTION = "ZZA-ZZB"  # added to the copy, so that the tickets meet none of the demo's trains
_SECTIONS = "division,up_from,up_from_name,up_to,up_to_name,instrument,km\nDEMO,ZZA,Near,ZZB,Far,double_line,8\n"
_STAFF = (
    "staff_id,name,role,division,stations\n"
    f"ZZA,SM Near,station_master,DEMO,ZZA\nZZB,SM Far,station_master,DEMO,ZZB\n{OFFICER},Officer,drm_office,DEMO,\n"
)
TICKETS_APART = 1.0  # seconds


def measure(site: Site) -> list[Figure]:
    demo = demos.large(site)
    with closing(_stack(site, demo)) as stack:
        stack.start()
        worker, month = next(it.pid for it in stack.processes if BULK in it.args), _month(demo)
        paper = Paper(stack, SECTION, in_charge=False)
        paper.wait_for_ticket()
        alone = [paper.wait_for_ticket() for _ in range(max(1, site.scale.tickets // 5))]
        figures = [Figure("Ticket to PDF", spread(alone, 95))]
        orders = {
            "Every PDF and spreadsheet": {"content": "everything"},
            "Every entry in one spreadsheet": {"content": "entries", "format": "xlsx"},
        }
        for name, order in orders.items():
            export = Export(stack, {**order, **month})
            figures += _watch(name, export, paper, worker, site.export_seconds, percentile(alone, 95))
            export.withdraw()
    return figures


def _stack(site: Site, demo: Demo) -> Stack:
    """On the demo's own SQLite file, where an export and a ticket also share the one write lock."""
    for command, rows in (("import_sections", _SECTIONS), ("import_staff", _STAFF)):
        (site.folder / "rows.csv").write_text(rows)
        demo.tsr(command, str(site.folder / "rows.csv"))
    stack = site.new_stack("")
    stack.env |= {
        "DATABASE_URL": f"sqlite:///{demo.folder / 'register.sqlite3'}",
        "TSR_FILES_DIR": str(demo.folder / "files"),
        "TSR_CHECKPOINT_DIR": str(demo.folder / "checkpoints"),
        "TSR_CHECKPOINT_KEY": (demo.folder / "checkpoint-key").read_text().strip(),
    }
    stack.tokens = dict(line.split() for line in demo.tsr("token", *SECTION.split("-"), OFFICER).splitlines())
    return stack


def _month(demo: Demo) -> dict[str, str]:
    with closing(sqlite3.connect(demo.folder / "register.sqlite3")) as database:
        [began] = database.execute("SELECT at FROM register_entry ORDER BY id LIMIT 1").fetchone()
    first = clock.day_of(datetime.fromisoformat(f"{began}Z"))
    return {"since": str(first), "until": str(min(first + timedelta(days=30), clock.today()))}


def _watch(name: str, export: Export, paper: Paper, worker: int, seconds: float, alone: float) -> list[Figure]:
    began, tickets, peaks = perf_counter(), list[float](), list[tuple[int, float]]()
    while not (now := export.progress())["url"] and perf_counter() - began < seconds:
        sleep(TICKETS_APART)
        waited = paper.wait_for_ticket()
        if now["status"] == export.progress()["status"] == "building":  # it was made wholly within the export
            tickets.append(waited)
            peaks.append((now["done"], processes.peak_megabytes(worker)))
    took, memory = perf_counter() - began, processes.peak_megabytes(worker)
    if not tickets:
        raise RuntimeError(f"{name}: no ticket was made while it was being built")
    outcome = f"all {now['total']:,} parts" if now["url"] else f"stopped at {now['done']:,} of {now['total']:,} parts"
    early = peaks[len(peaks) // 4]
    return [
        Figure(name, f"{outcome} in {took:.0f} s"),
        Figure(
            "The worker's peak memory",
            f"{memory:.0f} MB",
            f"at {early[0]:,} parts: {early[1]:.0f} MB",
            "under 300 MB",
            memory < 300,
        ),
        Figure(
            "Ticket to PDF meanwhile",
            spread(tickets, 95),
            f"{percentile(tickets, 95) / alone:.2f} times the p95 alone",
            "p95 under 1 s",
            percentile(tickets, 95) < 1,
        ),
    ]

"""Stores past traffic in bulk as the demo does, but from several processes and with PostgreSQL's COPY."""

import multiprocessing
import os
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.db import connection, transaction

from bench.railway import Railway
from bench.site import Site
from bench.traffic import TAKING_CHARGE, TRAIN, Dialogue
from register import clock
from register.models import Entry, Section
from register.sections import store
from tsr.demo.bulk import OpenLog

STORED_SECTIONS = 4
LONGER_BY = 10


def at_work(site: Site, sections: int, trains: int = 3) -> Railway:
    """Each section has passed some trains today, and stands at a different step of the next."""
    railway, now = Railway(site, sections), clock.now()
    began = max(now - timedelta(hours=6), clock.span(now.date())[0])
    fill(railway, [TAKING_CHARGE + trains * len(TRAIN) + it % len(TRAIN) for it in range(sections)], began, now)
    return railway


def stored(site: Site, longer: bool = False) -> Railway:
    """A few sections with a month's register each, or with ten times that at the same rate."""
    name = f"stored, longer: {longer}"
    if name not in site.kept:
        # A twenty-fourth more than the month, which at full scale makes it 100,000 entries.
        days = site.scale.days * 25 / 24 * (LONGER_BY if longer else 1)
        trains, now = round(days * site.scale.trains_a_day), clock.now()
        railway = site.kept[name] = Railway(site, STORED_SECTIONS)
        fill(railway, [TAKING_CHARGE + trains * len(TRAIN)] * STORED_SECTIONS, now - timedelta(days=days), now)
    return site.kept[name]


def fill(railway: Railway, lengths: list[int], began: datetime, ended: datetime) -> None:
    """`lengths` has the number of entries for each section."""
    railway.connection.close()  # a forked process must open its own
    places = range(len(lengths))
    count = min(os.cpu_count() or 1, len(lengths))
    shares = [{place: lengths[place] for place in places[first::count]} for first in range(count)]
    fork = multiprocessing.get_context("fork")
    processes = [fork.Process(target=_copy, args=(railway, share, began, ended), daemon=True) for share in shares]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
        if process.exitcode:
            raise RuntimeError("the history could not be stored")
    # What PostgreSQL would have done over the months, and must not be doing during a measure.
    railway.site.sql("VACUUM ANALYZE", railway.database)
    railway.site.sql("CHECKPOINT")


def _copy(railway: Railway, lengths: dict[int, int], began: datetime, ended: datetime) -> None:
    with railway.in_process(), transaction.atomic(), connection.cursor() as cursor:
        sections = Section.objects.in_bulk([railway.sections[place] for place in lengths])
        logs = [
            _log(railway, sections[railway.sections[place]], place, length, began, ended)
            for place, length in lengths.items()
        ]
        with cursor.copy(f"COPY register_entry ({', '.join(store.ENTRY_COLUMNS)}) FROM STDIN") as copy:
            # In turn, so that a section's entries lie scattered in the table as they would in service.
            for _ in range(max(lengths.values()) + 1):
                for entry in filter(None, [next(log, None) for log in logs]):
                    copy.write_row([getattr(entry, name) for name in store.ENTRY_COLUMNS])
        Section.objects.bulk_update(sections.values(), ["seq", "head", "stored_state"])


def _log(
    railway: Railway, section: Section, place: int, length: int, began: datetime, ended: datetime
) -> Iterator[Entry]:
    dialogue, log = Dialogue(section.id, place), OpenLog(section)
    for count in range(length):
        now, sent = began + (ended - began) * (count / length), dialogue.request()
        entry = log.next_entry(railway.staff[sent["station"]], sent, now)
        dialogue.answered(entry.pn)
        yield entry
    log.advanced()

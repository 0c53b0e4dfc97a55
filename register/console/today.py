"""Today's register under the dials."""

from typing import Any

from interlock import RULES
from register import clock
from register.console import phone_scripts
from register.console.desk import LATEST_ENTRIES, Desk
from register.sections import daybook


def latest(desk: Desk) -> dict[str, Any]:
    """The foot of the day's page."""
    rows = daybook.latest_rows(desk.section, desk.station, desk.now.date(), desk.staff)
    if phone_scripts.must_ask(desk):
        for seen in (seen for row in rows for seen in row.entries):
            seen.pn = None
    return _context(desk, rows[::-1])


def changed_since(desk: Desk, seq: int) -> dict[str, Any] | None:
    """The rows of the trains that have moved since, if no other row can have changed. Otherwise None.

    They are made from the entries that the panel has read, so an ordinary train's row costs no query.
    """
    state, last = desk.state, desk.section.seq
    if not 0 < last - seq <= LATEST_ENTRIES or state.failure or state.interrupted:
        return None
    new = [desk.seen[it].entry for it in range(seq + 1, last + 1)]
    runs = {it.run for it in new}
    whole = {move.run for line in state.lines for move in line.moves} | {new[-1].run}
    if 0 in runs or any(run not in whole and run <= last - LATEST_ENTRIES for run in runs):
        return None
    of_runs = {seq: it for seq, it in desk.seen.items() if it.entry.run in runs}
    for entry in new:
        in_its_row = not entry.corrects and (not entry.repeats or entry.repeats in of_runs)
        today = clock.day_of(entry.at) == desk.now.date()
        if not (RULES[entry.action].routine and in_its_row and today) or entry.late:
            return None
    return {**_context(desk, daybook.rows(desk.section, desk.station, of_runs.values())), "since": seq}


def _context(desk: Desk, rows: list[daybook.Row]) -> dict[str, Any]:
    return {"desk": desk, "section": desk.section, "station": desk.station, "rows": rows, "day": str(desk.now.date())}

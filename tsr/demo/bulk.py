"""Stores routine entries in bulk. The write path's own code decides and chains each; only the commits are spared.

No other app is told of such an entry, so it must be one that issues no form and concerns no failure or running line.
"""

from datetime import datetime
from typing import Any

from django.db import connection

from interlock import Decision, State, apply, codec, decide
from register.journal import chain
from register.models import Entry, Section, Staff
from register.sections import entry_body, entry_requests, recording, store


class OpenLog:
    """A section's log, held in memory. Nobody else may write to it meanwhile."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.state: State = section.state

    def next_entry(self, staff: Staff, sent: dict[str, Any], now: datetime) -> Entry:
        """The caller stores it."""
        section, state, layout = self.section, self.state, self.section.layout
        request = entry_requests.parse(sent, section.id, staff.staff_id)
        decision = decide(layout, state, recording.step_for(staff, section, state, request, now))
        if not isinstance(decision, Decision):
            raise RuntimeError(f"{section.id} refused {sent}: {decision.message()}")
        entry = recording.entry_for(staff, section, state, request, decision, now)
        self.state = apply(layout, state, entry_body.step_of(entry.data, entry.pn))
        section.seq, section.head = entry.seq, entry.hash
        return entry

    def advanced(self) -> Section:
        """The section's row as the write path would have left it."""
        self.section.stored_state = chain.canonical(codec.dump(self.state))
        return self.section


def keep(entries: list[Entry], logs: list[OpenLog]) -> None:
    adapt = connection.ops.adapt_datetimefield_value

    def row(entry: Entry) -> list[Any]:
        own = {"at": adapt(entry.at), "recorded_at": adapt(entry.recorded_at), "request_id": entry.request_id.hex}
        columns = vars(entry) | own
        return [columns[name] for name in store.ENTRY_COLUMNS]

    sections = [log.advanced() for log in logs]
    with connection.cursor() as cursor:
        cursor.executemany(store.INSERT_ENTRY.removesuffix(" RETURNING id"), [row(it) for it in entries])
        cursor.executemany(
            store.ADVANCE_SECTION, [[it.seq, it.head, it.stored_state, it.misheard, it.id] for it in sections]
        )

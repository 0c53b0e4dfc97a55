"""How the other apps learn of an entry."""

from typing import NamedTuple

from django.dispatch import Signal

from interlock import State
from register.models import Entry, Section


class Recorded(NamedTuple):
    section: Section  # as it stands after the entry
    entry: Entry
    before: State
    after: State


# Sent with `recorded` inside the entry's transaction, under the section's lock. A receiver that raises loses the
# Station Master the entry, and one that queries slows every train: write rows, and leave the work to the outbox.
entry_recorded = Signal()

# Sent with `attempt` in the same way, for a step that the rules refused.
attempt_kept = Signal()

# With `step`, inside the transaction that records a step of the server's clock.
clock_stepped = Signal()

# With `stations` and `about`, when something other than a section's entry changes what those stations' consoles show.
# `about` is "log" for a station's own log, or "failures" for the failure register.
station_changed = Signal()

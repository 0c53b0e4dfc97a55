"""Checks a section's log: its hash chain, and that replaying it gives the stored state."""

import json

from interlock import Layout, State, apply
from register import chain
from register.models import Section


def first_fault(section: Section) -> str:
    """What is wrong with the earliest entry that is wrong, or nothing if all holds."""
    head, state, seq = "", State.new(section.layout), 0
    for entry in section.entries.filter(seq__lte=section.seq).order_by("seq").iterator():
        seq += 1
        if entry.seq != seq:
            return f"entry {seq} is missing"
        head = chain.link(head, entry.body)
        if entry.hash != head:
            return f"entry {seq} does not match its hash"
        body = json.loads(entry.body)
        state = apply(Layout.of(*section.ends, *body["layout"]), state, chain.step_of(body, entry.pn))
    if (seq, head) != (section.seq, section.head):
        return f"entry {seq + 1} is missing"
    return "" if state == section.state else "the stored state differs from the replay"

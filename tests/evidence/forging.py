"""What someone who owns the database, and has read how entries are hashed, can do to section AAA-BBB."""

import json

from interlock import State, apply, codec
from register.journal import chain
from register.models import Section
from register.sections import entry_body


def rewritten(change=lambda body: None, keep=None):
    """Statements that change bodies or cut the log after `keep`, and leave a chain that is sound in itself."""
    section = Section.objects.get(pk="AAA-BBB")
    statements, head, state = [], "", State.new(section.layout)
    entries = list(section.entries.order_by("seq"))[:keep]
    for entry in entries:
        body = json.loads(entry.body)
        change(body)
        head = chain.link(head, chain.canonical(body))
        state = apply(section.layout, state, entry_body.step_of(entry.data, entry.pn))
        values = [chain.canonical(body), head, entry.pk]
        statements.append(("UPDATE register_entry SET body = %s, hash = %s WHERE id = %s", values))
    row = [len(entries), head, chain.canonical(codec.dump(state))]
    return [
        *statements,
        f"DELETE FROM register_entry WHERE section_id = 'AAA-BBB' AND seq > {len(entries)}",
        ("UPDATE register_section SET seq = %s, head = %s, stored_state = %s WHERE id = 'AAA-BBB'", row),
    ]


def in_entry(seq, **changes):
    return lambda body: body.update(changes) if body["seq"] == seq else None

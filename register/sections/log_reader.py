"""The one way to catch up with a section's log: read on from a stored position, with the state that it had there."""

from collections.abc import Iterator

from interlock import State, apply
from register.models import Section
from register.sections import entry_body, history
from register.signals import Recorded

BATCH = 500


def read_on(
    section: Section, seq: int = 0, state: State | None = None, *, most: int | None = None, with_pns: bool = True
) -> Iterator[Recorded]:
    """The entries after `seq`, at which the section stood in `state`. No cursor stays open, so the caller may write.

    Replaying needs to know that there was a PN but not which, so without `with_pns` the states hold no secret.
    """
    rest = section.entries.order_by("seq")
    if most is not None:
        rest = rest.filter(seq__lte=seq + most)
    while batch := list(rest.filter(seq__gt=seq)[:BATCH]):
        for entry in batch:
            then = history.fitted_as(section, entry)  # an instrument can be replaced
            before = state if state and seq else State.new(then.layout)
            step = entry_body.step_of(entry.data, entry.pn if with_pns else entry.pn and "00")
            seq, state = entry.seq, apply(then.layout, before, step)
            yield Recorded(then, entry, before, state)

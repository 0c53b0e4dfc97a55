"""What a console shows, as a string that it sends back, so that only the panels that have changed are drawn again.

    <the page>.<the station's log>.<seq>-<first panel>.<seq>-<second panel>...

Each part is a digest of all that its markup is drawn from, apart from the time.
"""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from register.console.desk import Desk
from register.models import Section
from register.sections import outside_facts
from register.sections.reads import StationRows

# The head stands for the state, and hashing it is cheaper.
_COLUMNS = [field.attname for field in Section._meta.fields if field.name != "stored_state"]


class Version(NamedTuple):
    page: str
    log: str
    panels: list[str]

    def __str__(self) -> str:
        return ".".join((self.page, self.log, *self.panels))

    def changed_since(self, shown: str) -> dict[int, int] | None:
        """The place of each panel that has changed, with the `seq` that was shown. None if the whole page has."""
        parts = shown.split(".")
        if parts[0] != self.page or len(parts) != len(self.panels) + 2:
            return None
        seqs = {place: it.partition("-")[0] for place, it in enumerate(parts[2:]) if it != self.panels[place]}
        return {place: int(seq) if seq.isascii() and seq.isdigit() else 0 for place, seq in seqs.items()}


def of(desks: list[Desk], rows: StationRows, elsewhere: Iterable[Section]) -> Version:
    """`elsewhere` has the sections at the person's other stations."""
    sections = [(desk.section.id, desk.section.instrument, desk.in_charge) for desk in desks]
    page = _digest(sections, rows.clock_step, [(it.id, it.seq, it.misheard) for it in elsewhere])
    return Version(page, _digest(rows.log), [f"{desk.section.seq}-{_panel(desk)}" for desk in desks])


def _panel(desk: Desk) -> str:
    section = desk.section
    return _digest(
        [getattr(section, name) for name in _COLUMNS],
        (section.up_from.name, section.up_to.name),
        outside_facts.hazards_in_a_failure(section, desk.state),
    )


def _digest(*values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=6).hexdigest()

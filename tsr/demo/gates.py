"""The demo's level crossing gates, and their gatemen."""

import json
from collections.abc import Iterable

from interlock.state import Gate, Movement
from register.models import Section


def stored(gates: Iterable[Gate]) -> str:
    return json.dumps([it._asdict() for it in gates])


def gatemans_pn(advice: int) -> str:
    """The number on his sheet for the entry that advised him. It is the same however often he is asked."""
    return str(10 + advice * 37 % 90)


def awaited(section: Section, move: Movement) -> dict[str, str]:
    """The gatemen who owe a Private Number for a movement, with the number that each will give."""
    advised = {it.advice: it.gate for it in move.exchanges if it.advice and not it.closed}
    under_a_pn = section.entries.filter(seq__in=advised).exclude(pn="").values_list("seq", flat=True) if advised else []
    return {advised[seq]: gatemans_pn(seq) for seq in under_a_pn}

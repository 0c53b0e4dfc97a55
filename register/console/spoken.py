"""The Private Numbers that a Station Master has given on a line, and has to say on the telephone."""

from typing import NamedTuple

from interlock.state import Line
from register.console.desk import Desk
from register.sections import permissions


class Spoken(NamedTuple):
    pn: str
    train: str
    gate: str = ""  # whose gateman is to hear it, in place of the far end


def to_say(desk: Desk, line: Line) -> list[Spoken]:
    """The first is the one that the dial shows: a gateman's, in the order of their steps, and else the newest."""
    spent = permissions.spent_pns(desk.section)
    exchanges = (it for move in line.moves for it in move.exchanges if it.advice and not it.closed)
    advised = [(it.advice, it.gate) for it in exchanges]
    given = sorted(((pn.entry, "") for pn in desk.pns_on(line) if pn.entry not in spent), reverse=True)
    found = ((desk.seen[seq], gate) for seq, gate in (*sorted(advised), *given))
    return [Spoken(it.pn, it.entry.train, gate) for it, gate in found if it.pn and it.entry.station == desk.station]

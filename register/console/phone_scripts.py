"""What a Station Master reads out over the telephone: a signal's words, and the last three trains."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock.rules.tickets import INDIRECT_MEANS
from interlock.state import Line
from register import clock
from register.console.desk import Desk
from register.sections.presentation import Seen


class Timing(NamedTuple):
    train: str
    origin: str
    left: str
    arrived: str
    pn: str = ""


def wording(seen: Seen) -> str:
    if message := seen.data.get("message"):
        return _("No. %(number)s: %(text)s") % message
    return "; ".join(f"{it.label}: {it.text}" for it in seen.values() if it.name not in ("train", "entry"))


def timings(desk: Desk, with_pns: bool = False) -> list[Timing]:
    return [
        Timing(
            it.train,
            it.origin,
            _time(it.left_at),
            _time(it.arrived_at),
            (desk.seen[it.pn_entry].pn or _("as noted")) if with_pns else "",
        )
        for it in desk.state.recent
    ]


def identity_to_prove(desk: Desk, line: Line) -> list[Timing]:
    """The trains whose Private Numbers the enquiring end reads out (BWM 9.8(i)(g))."""
    return timings(desk, with_pns=True) if _enquirers(desk, line) == {desk.station} and not must_ask(desk) else []


def must_ask(desk: Desk) -> bool:
    """Whether this end has to hear the last three Private Numbers and type them, and so must not be shown them."""
    return any(desk.far in _enquirers(desk, line) for line in desk.state.lines)


def _enquirers(desk: Desk, line: Line) -> set[str]:
    failure = desk.state.failure
    if failure is None or failure.means not in INDIRECT_MEANS:
        return set()
    return {move.asker for move in line.moves if move.paper == "enquired"}


def _time(seconds: float) -> str:
    return clock.hhmm(clock.from_epoch(seconds)) if seconds else "–"

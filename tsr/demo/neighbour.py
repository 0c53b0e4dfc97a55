"""The simulated Station Masters. They work every station that has no visitor, under the same rules as anybody."""

import logging
import threading
import time
from contextlib import suppress
from typing import Any

from django.db import close_old_connections

from interlock import RULES, Offer, State
from interlock.state import ENTERED, Movement
from register import clock
from register.errors import Rejected
from register.models import Section, Staff
from register.sections import permissions
from tsr.demo import division, visitors
from tsr.demo.desk import write
from tsr.demo.traffic import Traffic

log = logging.getLogger(__name__)

PAUSE = 1.0  # seconds before answering
# What they do of their own accord, the most pressing first.
STEPS = (
    *("acknowledge", "consent", "cancel", "permit_reset", "ask_line_clear", "give_line_clear", "reply_on_paper"),
    *("issue_token", "issue_ticket", "issue_order", "issue_conditional_ticket", "give_pn", "train_entering"),
    *("train_out", "shunt_complete", "return_engine", "ask_cancel", "enquire_on_paper", "enquire"),
)
_WORDS = {
    "proof": "tail_lamp",
    "loco_pilot": "Loco Pilot",
    "controller": "Section Controller",
    "reason": "Danger signal received",
    "return_by": "23:59",
    "token": "7",
}


class Neighbours:
    def __init__(self) -> None:
        self.staff = {code: Staff.objects.get(staff_id=division.simulated(code)) for code in division.STATIONS}
        self.traffic = Traffic()
        self.settled: dict[str, tuple[int, float]] = {}  # each section's seq, and since when

    def start(self) -> None:
        visitors.watch()
        threading.Thread(target=self._work, name="neighbours", daemon=True).start()

    def _work(self) -> None:
        while True:
            time.sleep(PAUSE / 2)
            try:
                close_old_connections()
                self.take_turn()
            except Exception:
                log.exception("A simulated Station Master failed")

    def take_turn(self) -> None:
        """Makes at most one entry in each section."""
        now = clock.now().timestamp()
        for section in Section.objects.filter(up_from__in=self.staff, up_to__in=self.staff):
            if self.settled.get(section.id, (-1, 0))[0] != section.seq:
                self.settled[section.id] = section.seq, now
            if now - self.settled[section.id][1] >= PAUSE:
                any(self._act(section, section.state, station, now) for station in section.ends)

    def _act(self, section: Section, state: State, station: str, now: float) -> bool:
        staff = self.staff[station]
        in_charge = state.ends[section.layout.side(station)].in_charge == staff.staff_id
        if visitors.at(station):
            return in_charge and self._try(section, station, action="hand_over", reason="For practice")
        if not in_charge:
            return self._try(section, station, action="take_charge", test="passed", reason="The visitor has left")
        waiting = self.traffic.ready(section, station, now)
        if not (waiting or state.awaited or any(line.moves or line.opening for line in state.lines)):
            return False
        offers = [it for it in permissions.offers(staff, section, state).get(station, ()) if it.action in STEPS]
        offers.sort(key=lambda it: STEPS.index(it.action))
        return any(self._take(section, state, station, offer, waiting, now) for offer in offers)

    def _take(self, section: Section, state: State, station: str, offer: Offer, waiting: str, now: float) -> bool:
        move = _movement(state, offer)
        sends = move is None and RULES[offer.action].is_enquiry
        if (sends and not waiting) or (move and not self._is_due(section, offer, move, now)):
            return False
        fields = {name: _say(name, state, offer, move) for name in offer.needs} | ({"train": waiting} if sends else {})
        if not self._try(section, station, action=offer.action, line=offer.line, **offer.given, **fields):
            return False
        if sends:
            self.traffic.offered(section, station)
        elif move and offer.action == "train_out" and move.purpose == "train":
            self.traffic.arrived(section, station, move.train)
        return True

    def _is_due(self, section: Section, offer: Offer, move: Movement, now: float) -> bool:
        if move.stage == ENTERED:
            return self.traffic.has_run(section, move, now)
        if offer.action == "train_entering":
            return not {"left_before_failure", "left_before_correction"} & set(offer.needs)
        if offer.action == "issue_token":
            return not move.token  # it stays on offer in case the wrong one was handed over
        if offer.action == "give_pn":
            return move.pn is None or move.pn.entry in permissions.spent_pns(section)
        return move.barred or move.misnamed if offer.action == "ask_cancel" else True

    def _try(self, section: Section, station: str, **request: Any) -> bool:
        with suppress(Rejected):  # the visitor may have got in first
            return bool(write(self.staff[station], section.id, station, **request))
        return False


def _movement(state: State, offer: Offer) -> Movement | None:
    moves = state.line(offer.line).moves if offer.line and "entry" not in offer.given else ()
    return next((move for move in moves if move.train == offer.given.get("train")), None)


def _say(name: str, state: State, offer: Offer, move: Movement | None) -> Any:
    """A simulated Station Master hears a Private Number by reading it from the state."""
    opening = state.line(offer.line).opening if offer.line else None
    if name == "train" and opening:
        return opening.engine if offer.action == "return_engine" else next(iter(opening.waiting), None)
    if name == "pn":
        signals = [it.pn for it in state.awaited if it.entry == offer.given.get("entry")]
        pn = signals[0] if signals else move.pn if move else opening.pn if opening else None
        return pn and pn.number
    if name == "last_pns":
        return [train.pn for train in state.recent]
    return move.token if name == "token" and move and move.token else _WORDS.get(name, True)

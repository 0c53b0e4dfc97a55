"""The simulated Station Masters. They work every station that no visitor has signed in to, under the same rules."""

import itertools
import logging
import threading
import time
from contextlib import suppress
from typing import Any

from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.db import close_old_connections

from interlock import Offer, State
from interlock.state import ENTERED, Movement
from register import clock, speaking
from register.errors import Rejected
from register.models import Section, Staff
from tsr.demo import division
from tsr.demo.desk import write

log = logging.getLogger(__name__)

PAUSE, RUNNING_TIME, BETWEEN_TRAINS = 1.0, 15, 60  # seconds: a practice train is quicker than a real one
ANSWERS = (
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
        self.visited = {division.HOME}
        self.trains = (str(number) for number in itertools.count(22601))
        self.next_train: dict[str, float] = {}  # by section
        self.settled: dict[str, tuple[int, float]] = {}  # each section's seq, and since when

    def start(self) -> None:
        user_logged_in.connect(self._signed_in, weak=False)
        user_logged_out.connect(self._signed_out, weak=False)
        threading.Thread(target=self._work, name="neighbours", daemon=True).start()

    def _signed_in(self, user: Staff, **signal: Any) -> None:
        self.visited.update(user.stations)
        self.next_train.clear()

    def _signed_out(self, user: Staff | None, **signal: Any) -> None:
        self.visited.difference_update(user.stations if user else ())

    def _work(self) -> None:
        while True:
            time.sleep(PAUSE / 2)
            try:
                close_old_connections()
                self.take_turn()
            except Exception:
                log.exception("A simulated Station Master failed")

    def take_turn(self) -> None:
        """At most one entry in each section."""
        now = clock.now().timestamp()
        for section in Section.objects.filter(up_from__in=self.staff, up_to__in=self.staff):
            if self.settled.get(section.id, (-1, 0))[0] != section.seq:
                self.settled[section.id] = section.seq, now
            if now - self.settled[section.id][1] >= PAUSE:
                any(self._act(section, section.state, station, now) for station in section.ends)

    def _act(self, section: Section, state: State, station: str, now: float) -> bool:
        staff = self.staff[station]
        in_charge = state.ends[section.layout.side(station)].in_charge
        if (station in self.visited) == (in_charge == staff.staff_id):
            duty = {"action": "hand_over"} if station in self.visited else {"action": "take_charge", "test": "passed"}
            return self._try(section, station, reason="Practice", **duty)
        if station in self.visited or not self._has_work(section, state):
            return False
        offers = [it for it in speaking.offers(staff, section, state).get(station, ()) if it.action in ANSWERS]
        for offer in sorted(offers, key=lambda it: ANSWERS.index(it.action)):
            move = _movement(state, offer)
            if self._is_due(section, state, offer, move, now):
                fields = {name: self._say(name, state, offer, move) for name in offer.needs}
                if self._try(section, station, action=offer.action, line=offer.line, **offer.given, **fields):
                    return True
        return False

    def _has_work(self, section: Section, state: State) -> bool:
        return bool(self.visited.intersection(section.ends) or state.awaited or any(it.moves for it in state.lines))

    def _is_due(self, section: Section, state: State, offer: Offer, move: Movement | None, now: float) -> bool:
        if move is None:
            return not offer.action.startswith("enquire") or self._sends_train(section, offer, now)
        if move.stage == ENTERED:
            return now - move.left_at >= RUNNING_TIME
        if offer.action == "train_entering":
            return "left_before_failure" not in offer.needs
        if offer.action == "give_pn":
            return move.pn is None or move.pn.entry in speaking.spent_pns(section)
        return move.barred if offer.action == "ask_cancel" else True

    def _sends_train(self, section: Section, offer: Offer, now: float) -> bool:
        """Only towards a visitor: the first Up train at once, and the others spread out."""
        first_after = {"up": 0, "down": BETWEEN_TRAINS, "single": 3 * BETWEEN_TRAINS}[offer.line]
        due = self.next_train.setdefault(section.id, now + first_after)
        if now < due or not self.visited.intersection(section.ends):
            return False
        self.next_train[section.id] = now + 3 * BETWEEN_TRAINS
        return True

    def _say(self, name: str, state: State, offer: Offer, move: Movement | None) -> Any:
        """A simulated Station Master hears a Private Number by reading it from the state."""
        opening = state.line(offer.line).opening if offer.line else None
        if name == "train" and opening and not offer.action.startswith("enquire"):
            return opening.engine if offer.action == "return_engine" else opening.waiting[0]
        if name == "train":
            return next(self.trains)
        if name == "pn":
            signals = [it.pn for it in state.awaited if it.entry == offer.given.get("entry")]
            pn = signals[0] if signals else move.pn if move else opening and opening.pn
            return pn and pn.number
        if name == "last_pns":
            return [train.pn for train in state.recent]
        return (name == "token" and move and move.token) or _WORDS.get(name, True)

    def _try(self, section: Section, station: str, **request: Any) -> bool:
        with suppress(Rejected):  # the visitor may have got in first
            return bool(write(self.staff[station], section.id, station, **request))
        return False


def _movement(state: State, offer: Offer) -> Movement | None:
    moves = state.line(offer.line).moves if offer.line and "entry" not in offer.given else ()
    return next((move for move in moves if move.train == offer.given.get("train")), None)

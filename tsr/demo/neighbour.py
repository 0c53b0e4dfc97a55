"""The simulated Station Masters. They work every station that has no visitor, under the same rules as anybody."""

import logging
import threading
import time
from contextlib import suppress
from typing import Any

from django.db import close_old_connections

from interlock import RULES, Offer, State
from interlock.rules import cautions
from interlock.rules.gates import exchange
from interlock.state import ASKED, CLEARED, ENTERED, UNIT, Movement
from register import clock
from register.errors import Rejected
from register.models import Section, Staff, Station, StationLog
from register.sections import permissions, running_times
from tsr.demo import division, gates, running_lines, upkeep, visitors
from tsr.demo.desk import write
from tsr.demo.traffic import Traffic

log = logging.getLogger(__name__)

PAUSE = 1.0  # seconds before answering
REST = 5.0  # seconds before looking again at a section with no visitor, where there was nothing to do
# What they do of their own accord, the most pressing first.
STEPS = (
    *("acknowledge", "consent", "cancel", "permit_reset", "gate_closed", "advise_gate"),
    *("ask_line_clear", "give_line_clear", "reply_on_paper", "permit_unit", "permit_following_trolley"),
    *("issue_token", "issue_ticket", "issue_order", "issue_conditional_ticket", "issue_unit_authority"),
    *("issue_following_permit", "give_pn", "issue_caution_order", "train_entering", "train_out", "shunt_complete"),
    *("return_engine", "ask_cancel", "lift_block", "resume", "enquire_on_paper", "enquire"),
)
_WORDS = {
    "proof": "tail_lamp",
    "loco_pilot": "Loco Pilot",
    "controller": "Section Controller",
    "reason": "Danger signal received",
    "return_by": "23:59",
    "token": "7",
    "certified_by": "SSE (Permanent Way)",
}


class Neighbours:
    def __init__(self) -> None:
        stations = {division.simulated(code): code for code in Station.objects.values_list("code", flat=True)}
        self.staff = {stations[it.staff_id]: it for it in Staff.objects.filter(staff_id__in=stations)}
        self.engineer = Staff.objects.get(staff_id="SE")
        self.with_lines = set(StationLog.objects.exclude(running_lines="").values_list("station", flat=True))
        self.traffic = Traffic()
        self.settled: dict[str, tuple[int, float]] = {}  # each section's seq, and since when
        self.rested: dict[str, float] = {}  # when each section was last found with nothing to do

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
        worked = Section.objects.filter(up_from__in=self.staff, up_to__in=self.staff, closed=False)
        due = []
        for name, seq, *ends in worked.values_list("id", "seq", "up_from", "up_to"):
            if self.settled.get(name, (-1, 0))[0] != seq:
                self.settled[name] = seq, now
                self.rested.pop(name, None)
            resting = now - self.rested.get(name, 0) < REST and not any(map(visitors.at, ends))
            if now - self.settled[name][1] >= PAUSE and not resting:
                due.append(name)
        for section in Section.objects.filter(pk__in=due):
            state = section.state
            if not any(self._act(section, state, station, now) for station in section.ends):
                self.rested[section.id] = now

    def _act(self, section: Section, state: State, station: str, now: float) -> bool:
        staff = self.staff[station]
        in_charge = state.ends[section.layout.side(station)].in_charge == staff.staff_id
        if visitors.at(station):
            return in_charge and self._try(section, station, action="hand_over", reason="For practice")
        if not in_charge:
            return self._try(section, station, action="take_charge", test="passed", reason="The visitor has left")
        waiting = self.traffic.ready(section, station, now)
        if _block_is_over(state) and not (state.failure and state.failure.certified):
            return self._try(section, station, self.engineer, action="certify", **upkeep.AFTER_A_BLOCK)
        if not (waiting or state.awaited or _block_is_over(state) or self._needs_a_step(section, state, now)):
            return False
        offers = [it for it in permissions.offers(staff, section, state).get(station, ()) if it.action in STEPS]
        offers.sort(key=lambda it: STEPS.index(it.action))
        return any(self._take(section, state, station, offer, waiting, now) for offer in offers)

    def _needs_a_step(self, section: Section, state: State, now: float) -> bool:
        moves = (move for line in state.lines for move in line.moves)
        if any(move.stage != ENTERED or self.traffic.has_run(section, move, now) for move in moves):
            return True
        return any(line.opening or (line.blocked and not line.moves) for line in state.lines)

    def _take(self, section: Section, state: State, station: str, offer: Offer, waiting: str, now: float) -> bool:
        move = _movement(state, offer)
        sends = move is None and RULES[offer.action].is_enquiry
        if (sends and not waiting) or (move and not self._is_due(section, state, station, offer, move, now)):
            return False
        if not _may_end_the_block(section, state, offer, now):
            return False
        if move and RULES[offer.action].gives_line_clear and move.purpose == "train" and station in self.with_lines:
            self._tidy(station)
            running_lines.nominate(self.staff[station], station, move.train)
        fields: dict[str, Any] = {name: _say(name, state, offer, move) for name in offer.needs}
        fields |= {"train": waiting} if sends else {}
        if not self._try(section, station, action=offer.action, line=offer.line, **offer.given, **fields):
            return False
        if sends:
            self.traffic.offered(section, station)
        elif move and offer.action == "train_out" and move.purpose == "train":
            self.traffic.arrived(section, station, move.train)
        return True

    def _tidy(self, station: str) -> None:
        states = (it.state for it in self.staff[station].sections())
        moving = {move.train for state in states for line in state.lines for move in line.moves}
        running_lines.tidy(self.staff[station], station, moving | self.traffic.standing_at(station))

    def _is_due(self, section: Section, state: State, station: str, offer: Offer, move: Movement, now: float) -> bool:
        if offer.action == "advise_gate":
            # The receiving end shuts the road only when it is asked for Line Clear.
            asked = move.origin == station or move.stage in (ASKED, CLEARED) or bool(move.paper)
            return asked and move.stage != ENTERED and not exchange(move, offer.given["gate"]).advice
        if offer.action == "gate_closed":
            return offer.given["gate"] in gates.awaited(section, move)
        if move.stage == ENTERED:
            comes_out_here = move.purpose != UNIT or move.clear_to == station
            return comes_out_here and self.traffic.has_run(section, move, now)
        if offer.action == "issue_caution_order":
            return move.stage == CLEARED and cautions.is_outdated(state, offer.line, move)
        if offer.action == "train_entering":
            return not any(name.startswith("left_before_") for name in offer.needs)
        if offer.action == "issue_token":
            return not move.token  # it stays on offer in case the wrong one was handed over
        if offer.action == "give_pn" or offer.action.startswith("permit_"):
            return move.pn is None or move.pn.entry in permissions.spent_pns(section)
        return move.barred or move.misnamed if offer.action == "ask_cancel" else True

    def _try(self, section: Section, station: str, by: Staff | None = None, **request: Any) -> bool:
        with suppress(Rejected):  # the visitor may have got in first
            return bool(write(by or self.staff[station], section.id, station, **request))
        return False


def _block_is_over(state: State) -> bool:
    """Whether the instrument is still suspended for a line block that has been lifted, and for nothing else."""
    only_for_a_block = state.failure is not None and state.failure.causes == ("line_block",)
    return only_for_a_block and not any(line.blocked for line in state.lines)


def _may_end_the_block(section: Section, state: State, offer: Offer, now: float) -> bool:
    """Where there is a visitor, lifting a block and resuming are left to the visitor."""
    if offer.action == "lift_block":
        line = state.line(offer.line)
        end = running_times.block_end(line)
        over = line.suspended or (end is not None and end.timestamp() <= now)
    elif offer.action == "resume":
        over = _block_is_over(state)
    else:
        return True
    return over and not any(map(visitors.at, section.ends))


def _movement(state: State, offer: Offer) -> Movement | None:
    moves = state.line(offer.line).moves if offer.line and "entry" not in offer.given else ()
    return next((move for move in moves if move.train == offer.given.get("train")), None)


def _say(name: str, state: State, offer: Offer, move: Movement | None) -> Any:
    """A simulated Station Master hears a Private Number by reading it from the state."""
    opening = state.line(offer.line).opening if offer.line else None
    if name == "train" and opening:
        return opening.engine if offer.action == "return_engine" else next(iter(opening.waiting), None)
    if name == "pn" and move and "gate" in offer.given:
        return gates.gatemans_pn(exchange(move, offer.given["gate"]).advice)
    if name == "pn":
        signals = [it.pn for it in state.awaited if it.entry == offer.given.get("entry")]
        pn = signals[0] if signals else move.pn if move else opening.pn if opening else None
        return pn and pn.number
    if name == "last_pns":
        return [train.pn for train in state.recent]
    return move.token if name == "token" and move and move.token else _WORDS.get(name, True)

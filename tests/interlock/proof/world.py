"""A section, its observer and its clock, with the checks that must hold at every step and in every state."""

from typing import NamedTuple

from interlock import Layout, Refusal, State, Step, apply, available, codec, decide, hazards
from interlock.state import CLEARED, ENTERED, End
from tests.interlock.closed_types import stray_words
from tests.interlock.proof import moves
from tests.interlock.proof.observer import HALF_HOUR, Observer, require

STATION_MASTERS = (Step("", "X", "SM-X"), Step("", "Y", "SM-Y"))
ENGINEER = Step("", "X", "SE", role="signal_engineer")
_ALARMS = (
    moves.Try("emergency", {"bell": "6-4"}),
    moves.Try("irregularity", {"kind": "entered_without_authority"}),
    moves.Try("suspend"),
)


class World(NamedTuple):
    layout: Layout
    state: State
    observer: Observer
    seq: int = 0
    clock: int = 0
    spent: frozenset = frozenset()
    doubting: bool = False  # whether a Line Clear may be said to have been given in error
    gates: tuple = ()

    @classmethod
    def new(cls, instrument, rule_book, doubting=False, gates=()):
        layout = Layout.of("X", "Y", instrument, rule_book)
        state = State.new(layout)._replace(ends=(End("SM-X"), End("SM-Y")))
        unprotected = tuple((it.name, it.station) for it in gates if not it.interlocked)
        observer = Observer(layout.instrument.lines, layout.instrument.has_tokens, unprotected)
        return cls(layout, state, observer, doubting=doubting, gates=gates)

    def now(self, who):
        at = self.clock
        # The entry that gave the Private Number stands in for the Line Clear's: the rules only compare the number.
        waiting = (it for line in self.state.lines for it in line.moves if it.stage == CLEARED and it.pn)
        given = tuple((it.run, it.pn.entry) for it in waiting) if self.doubting else ()
        return who._replace(
            seq=self.seq + 1,
            at=at,
            recorded_at=at,
            drawn=("11", "22"),
            spent_pns=self.spent,
            line_clears=given,
            gates=self.gates,
        )

    def waited(self):
        """Long enough for every time release and interval."""
        return self._replace(clock=self.clock + HALF_HOUR)

    def misheard(self):
        """Every Private Number that has yet to be repeated is misheard three times."""
        holders = (*self.state.awaited, *(move for line in self.state.lines for move in line.moves))
        return self._replace(spent=frozenset(it.pn.entry for it in holders if it.pn and not it.pn.repeated))

    def after(self, entry):
        observer, state = self.observer.after(entry), apply(self.layout, self.state, entry.step)
        for line in state.lines:
            track = observer.tracks[line.name]
            shown = sorted((move.train, move.stage == ENTERED) for move in line.moves if move.holds_line)
            claimed = sorted((train, it.inside) for train, it in track.claims)
            require(shown == claimed, "the dial differs from the entries")
            dangers = [it.entry for it in hazards.obstructions(line)]
            require(dangers == [it.entry for it in track.dangers], "the dangers differ from the entries")
            held = line.suspended, bool(line.danger), bool(line.blocked)
            require(held == (track.suspended, bool(track.dangers), track.blocked), "a hold differs from the entries")
            waiting = [move.purpose for move in line.moves if move.stage != ENTERED]
            require(len(waiting) < 2 or set(waiting) == {"unit"}, "two movements are being signalled")
        require([it.entry for it in state.cautions] == list(observer.cautions), "the cautions differ from the entries")
        return self._replace(state=state, observer=observer, seq=self.seq + 1)

    @property
    def at_rest(self):
        """Line Closed on the instrument, with nothing outstanding."""
        state = self.state
        busy = any(line.moves or line.hazards or line.blocked or line.suspended for line in state.lines)
        return not (busy or state.awaited or state.interrupted or state.single_line or state.station_orders)

    def entries(self, tries, lines, people=(*STATION_MASTERS, ENGINEER)):
        """Every try that is accepted, having checked that exactly those are on offer."""
        people, actions, accepted = [self.now(who) for who in people], {it.action for it in tries}, []
        untaken = {}
        for who in people:
            for offer in available(self.layout, self.state, who, actions):
                if offer.line in ("", *lines) or "entry" in offer.given:
                    untaken[_who(who), offer.action, offer.line, *offer.given.values()] = offer
        offers = untaken.copy()
        for step in moves.steps(self.state, tries, lines, people):
            answer, typed = moves.attempt(self.layout, self.state, step)
            if not isinstance(answer, Refusal):
                start, subject = (_who(step), step.action), step.fields.get("entry", answer.train)
                of_gate = (*start, answer.line, step.fields.get("gate"), *filter(None, [answer.train]))
                names = (*start, answer.line, subject), of_gate, (*start, answer.line), (*start, "")
                name = next((it for it in names if it in offers), None)
                require(name, f"{step.action} is accepted but not offered")
                gives_pn = offers[name].gives_pn or "under_pn" in step.fields
                require(answer.gives_pn == gives_pn, f"the offer of {step.action} is wrong about its PN")
                asked = (*offers[name].needs, *(it.field for it in offers[name].asks))
                unsaid = set(typed) - {*asked, *_after_a_choice(step, offers[name])}
                require(not unsaid, f"the offer of {step.action} does not ask for {unsaid}")
                untaken.pop(name, None)
                accepted.append(answer)
        require(not untaken, f"offered but refused: {list(untaken)}")
        return accepted

    def check(self):
        require(codec.load(codec.dump(self.state)) == self.state, "the state does not survive being stored")
        require(not stray_words(self.state), "a stage or purpose is not one of its type's words")
        off_duty = [self.now(who._replace(staff="relief")) for who in STATION_MASTERS]
        for step in moves.steps(self.state, _ALARMS, self.layout.instrument.lines, off_duty):
            require(not isinstance(decide(self.layout, self.state, step), Refusal), f"{step.action} cannot be recorded")


def _after_a_choice(step, offer):
    """An offer cannot ask for what depends on the value of another field."""
    if step.action == "gap":
        return "train", "from"
    return ("far_pn",) if "entry" in offer.needs else ()


def _who(step):
    return step.station, step.staff, step.heard


def told(step):
    """A step as a line of a counter-example."""
    if isinstance(step, str):
        return step
    fields = " ".join(f"{name}={it}" for name, it in step.fields.items() if it != "text")
    return f"{step.seq} {step.station}{' (heard)' * step.heard} {step.action} {step.line} {fields}"

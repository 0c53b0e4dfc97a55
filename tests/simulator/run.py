"""One run: a world and a register, with the moves played on them so far."""

import random
from collections import Counter
from itertools import accumulate
from typing import NamedTuple

from tests.simulator import books, procedures, safety
from tests.simulator.adapter import Refusal, Register
from tests.simulator.console import Console
from tests.simulator.moves import Event, Finding, Signal, say
from tests.simulator.procedures import station
from tests.simulator.procedures.signals import acknowledgement
from tests.simulator.world import ENDS, World

MOVES = 80
TOPICS_A_RUN = (4, 4, 8, 16)
TURNS = 1000  # most turns find nothing to do, or only what is refused
SECONDS_A_MOVE = 20


class Turn(NamedTuple):
    """Enough to play a move again, even when some of those before it are left out."""

    source: object
    key: tuple
    tag: int
    dice: int


def section_of(seed):
    """The double line has the most procedures, so it gets a third of the seeds."""
    instruments = ("double_line", *books.INSTRUMENTS)
    return instruments[seed % len(instruments)], books.RULE_BOOKS[seed // len(instruments) % 2]


class Run:
    def __init__(self, rules, seed):
        self.rules, self.seed = rules, seed
        self.world = World(*section_of(seed))
        self.console = Console(self.world, Register(rules, *section_of(seed)))
        self.turns, self.dialogue, self.refused = [], [], []
        self.counts = Counter()
        self.last_tag = 0
        for end in ENDS:
            self.play(say(end, "take_charge", test="passed"))
            self.world.on_duty[end] = True

    def wander(self, topics):
        """Plays random moves from a random few of the topics."""
        chance = random.Random(self.seed)
        topics = {"", *chance.sample(topics, min(len(topics), chance.choice(TOPICS_A_RUN)))}
        sources = [it for it in procedures.SOURCES if it.weight and it.topic in topics]
        weights = list(accumulate(it.weight * chance.choice((0.3, 1, 1, 3)) for it in sources))
        for source in chance.choices(sources, cum_weights=weights, k=TURNS):
            if source.trouble and self.world.is_overwhelmed():
                continue
            if self.take_turn(source, chance) and len(self.turns) == MOVES:
                return

    def take_turn(self, source, chance, allowed=None):
        """Tries a source's moves in random order until one goes through."""
        self.world.tag, self.world.dice = self.last_tag + 1, chance.getrandbits(24)
        moves = [it for it in source(self.world, self.console) if not allowed or allowed(it)]
        chance.shuffle(moves)
        return next((move for move in moves if self._play_turn(source, move)), None)

    def replay(self, turns):
        """A move that is no longer possible is passed over."""
        for turn in turns:
            self.world.tag, self.world.dice = turn.tag, turn.dice
            moves = turn.source(self.world, self.console)
            if move := next((it for it in moves if it.key == turn.key), None):
                self._play_turn(turn.source, move)

    def _play_turn(self, source, move):
        # The turn is kept before it is played, because a finding ends the run in the middle of it.
        self.turns.append(Turn(source, move.key, self.world.tag, self.world.dice))
        if not self.play(move):
            self.turns.pop()
            return False
        self.last_tag = self.world.tag
        return True

    def play(self, move):
        if isinstance(move, Event):
            self.counts["event", move.name] += 1
            self.dialogue.append((move, None, None))
            move.happen()
        elif not self._record(move):
            return False
        safety.check_shown(self.world, self.console)
        if self.world.yard:
            station.watch(self.world, self.console, move)
        self.refused.clear()
        self.world.now += SECONDS_A_MOVE
        return True

    def _record(self, statement):
        answer = self.console.send(statement)
        said = statement, self.console.typist(statement.station, statement.role, statement.own_terminal), answer
        is_refused = isinstance(answer, Refusal)
        self.counts["refused" if is_refused else "accepted", statement.action] += 1
        if is_refused and not statement.must:
            self.refused.append(said)
            return False
        self.dialogue.append(said)
        if is_refused:
            raise Finding(f"no true entry: {statement.must}", "The last statement is true, and was refused.")
        self._take_effect(statement, answer, heard=said[1][1])
        return True

    def _take_effect(self, statement, entry, heard):
        signal = Signal(self.world.tag, entry.seq, statement, entry.pn, {statement.station} if heard else set())
        if statement.action != "acknowledge":
            self.world.last_action = statement.action
        if statement.then:
            statement.then(entry)
        if entry.seq in self.console.awaited():
            self.world.signals[entry.seq] = signal
            if statement.answered_at_once:
                self.play(acknowledgement(self.world, entry.seq, signal).that(must=statement.must))
        elif statement.agreed:
            statement.agreed(signal)

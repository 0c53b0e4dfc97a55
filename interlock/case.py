"""One step laid against one state: what guards look at and what effects start from."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from interlock.layout import Layout
from interlock.state import ENTERED, End, Gate, Hazard, Line, Moment, Movement, Pn, Signal, State
from interlock.surroundings import AtStation

RULES_VERSION = 3  # raised whenever `apply` changes; an entry keeps the one that made it

ClockSteps = tuple[tuple[float, float], ...]  # what the clock read before and after each jump, the latest first


def on_this_clock(time: float, now: float, steps: ClockSteps) -> float:
    """An earlier time, as the clock would have given it if it had always been set as it is now.

    A time that the clock has shown twice is taken as the later, so that no wait is cut short.
    """
    shift = 0.0
    for before, after in steps:
        if after <= time <= now - shift:
            break
        shift += after - before
    return min(time + shift, now)


class Target(NamedTuple):
    """The earlier entry that a step names."""

    action: str
    station: str
    role: str
    line: str = ""
    train: str = ""
    run: int = 0
    staff: str = ""


class Step(NamedTuple):
    """What somebody asks to record. `apply` reads as far as `heard`, then `rules`, and a renaming's `target`."""

    action: str
    station: str
    staff: str
    seq: int = 0  # the number it will have
    line: str = ""
    fields: Mapping[str, Any] = {}
    pn: str = ""
    at: float = 0
    recorded_at: float = 0
    late: bool = False
    heard: bool = False  # recorded by the other end, because this one is kept on paper
    role: str = "station_master"
    drawn: tuple[str, ...] = ()  # two different random numbers, in case the step gives a PN
    spent_pns: frozenset[int] = frozenset()  # entries whose PN has been misheard too often
    target: Target | None = None
    clock_steps: ClockSteps = ()
    rules: int = RULES_VERSION
    elsewhere: tuple[Hazard, ...] = ()  # what the S&T failure register holds against this section
    line_clears: tuple[tuple[int, int], ...] = ()  # the run and the latest Line Clear entry of each train yet to leave
    gates: tuple[Gate, ...] = ()
    km_falls_up: bool = False  # whether an Up train meets the higher kilometre first
    stations: tuple[AtStation, ...] = ()  # what is known of each end that may give Line Clear


NO_LINE = Line("")
NO_MOVEMENT = Movement(0, "", "", "", stage="", purpose="")
NO_SIGNAL = Signal(0, "", "")


class Case:
    """`line`, `move` and `signal` are what the step is about, or the blanks above.

    A step that names no train is about the one that has yet to enter. Only a line block can hold two of those.
    """

    __slots__ = ("fields", "layout", "line", "move", "signal", "state", "station", "step")

    def __init__(self, layout: Layout, state: State, step: Step, signal: Signal = NO_SIGNAL) -> None:
        self.layout, self.state, self.step, self.signal = layout, state, step, signal
        self.station, self.fields = step.station, step.fields
        self.move = NO_MOVEMENT
        name = signal.line if signal.entry else step.line
        self.line = state.line(name) if name else NO_LINE
        train = self.fields.get("train")
        for move in self.line.moves:
            if signal.entry:
                if move.run == signal.run:
                    self.move = move
            elif move.train == train if train else self.move.stage in ("", ENTERED):
                self.move = move

    @property
    def other(self) -> str:
        return self.layout.other(self.station)

    @property
    def end(self) -> End:
        return self.state.ends[self.layout.side(self.station)]

    @property
    def train(self) -> str:
        return self.fields.get("train") or self.move.train or self.signal.train

    @property
    def moment(self) -> Moment:
        return Moment(self.step.at, self.step.recorded_at)

    @property
    def pn(self) -> Pn:
        """The Private Number that this step gives."""
        return Pn(self.step.pn, self.step.seq)

    @property
    def two_way(self) -> bool:
        """Whether trains use the line in both directions."""
        single_line = self.state.single_line
        return self.line.name == "single" or (single_line is not None and single_line.line == self.line.name)

    @property
    def others(self) -> list[Movement]:
        return [move for move in self.line.moves if move.run != self.move.run]

    def reported(self, kind: str) -> list[Hazard]:
        """The hazards of one kind on this step's line, or with no line on any."""
        lines = (self.line,) if self.line.name else self.state.lines
        found = (*(it for line in lines for it in line.hazards), *self.step.elsewhere)
        return [it for it in found if it.kind == kind]

    def seconds_since(self, moment: Moment) -> float:
        return self.step.at - self.start_of_wait(moment)

    def start_of_wait(self, moment: Moment) -> float:
        step = self.step
        if step.late and moment.at <= step.recorded_at:
            return moment.at
        # A live step counts from the recording, or a back-dated entry would cut the wait short.
        return on_this_clock(moment.recorded_at, step.recorded_at, step.clock_steps)

    def change_line(self, **changes: Any) -> State:
        return self.state.with_line(self.line._replace(**changes))

    def change_move(self, **changes: Any) -> State:
        changed = self.move._replace(**changes)
        return self.change_line(moves=tuple(changed if move is self.move else move for move in self.line.moves))

    def change_moves(self, lines: Iterable[str], change: Callable[[Movement], Movement]) -> State:
        state = self.state
        for line in map(state.line, lines):
            state = state.with_line(line._replace(moves=tuple(map(change, line.moves))))
        return state

    def change_end(self, **changes: Any) -> State:
        return self.state.with_end(self.layout.side(self.station), self.end._replace(**changes))

    def then(self, state: State) -> "Case":
        """The same step against a changed state, for an effect that has several parts."""
        return Case(self.layout, state, self.step, self.signal)

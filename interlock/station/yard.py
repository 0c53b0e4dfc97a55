"""What a station holds at one moment. All of it is immutable; times are epoch seconds."""

from typing import Any, Literal, NamedTuple

from interlock import codec
from interlock.words import _

LineState = Literal["clear", "nominated", "occupied", "blocked"]
LINE_STATES = {
    "clear": _("Line is clear"),
    "nominated": _("Nominated"),
    "occupied": _("Occupied"),
    "blocked": _("Blocked"),
}


class Block(NamedTuple):
    entry: int
    reason: str


class Nomination(NamedTuple):
    train: str
    obstructed: bool = False  # under a T/509
    gone: bool = False  # its train was signalled onward before its arrival was recorded


class RunningLine(NamedTuple):
    name: str
    blocks: tuple[Block, ...] = ()
    trains: tuple[str, ...] = ()
    nomination: Nomination | None = None
    voided: str = ""  # the train that lost its nomination here, and has had no other since
    last_at: float = 0

    @property
    def is_obstructed(self) -> bool:
        return bool(self.blocks or self.trains)

    @property
    def state(self) -> LineState:
        if self.is_obstructed:
            return "blocked" if self.blocks else "occupied"
        return "nominated" if self.nomination else "clear"

    @property
    def expected(self) -> str:
        return self.nomination.train if self.nomination else ""

    @property
    def train(self) -> str:
        return self.trains[0] if self.trains else "" if self.blocks else self.expected


class Paper(NamedTuple):
    """A form in a Loco Pilot's hands."""

    entry: int
    form: str
    train: str
    admits: bool = False  # it brings its train into the station; any other is used when the train leaves
    barred: bool = False


class Departure(NamedTuple):
    train: str
    line: str


class Yard(NamedTuple):
    lines: tuple[RunningLine, ...] = ()  # only those that an entry has named
    papers: tuple[Paper, ...] = ()
    departures: tuple[Departure, ...] = ()  # the latest, in case one was signalled in error
    time_checked: float = 0
    unplaced: tuple[str, ...] = ()  # trains that arrived with no line nominated, and so may stand on any
    sent_on: tuple[str, ...] = ()  # trains with no line, that were signalled onward before their arrival was recorded

    @classmethod
    def load(cls, data: dict[str, Any]) -> "Yard":
        kind: Any = cls
        yard: Yard = codec._reader(kind)(data)
        return yard

    def line(self, name: str) -> RunningLine:
        return next((it for it in self.lines if it.name == name), RunningLine(name))

    def kept_for(self, train: str) -> RunningLine | None:
        return next((it for it in self.lines if it.nomination and it.expected == train), None)

    def under(self, train: str) -> list[RunningLine]:
        """A line for each standing train of that name. Two rakes can bear one, as two goods trains often do."""
        return [line for line in self.lines for it in line.trains if it == train]

    def admitting(self, train: str) -> list[Paper]:
        return [it for it in self.papers if it.train == train and it.admits]

    @property
    def received(self) -> tuple[str, ...]:
        """The trains for which a clear line is kept."""
        return tuple(it.expected for it in self.lines if it.nomination and not it.is_obstructed)

    @property
    def changed_at(self) -> float:
        return max((it.last_at for it in self.lines), default=0)

    def change(self, name: str, **changes: Any) -> "Yard":
        others = (it for it in self.lines if it.name != name)
        lines = sorted((*others, self.line(name)._replace(**changes)), key=lambda it: it.name)
        return self._replace(lines=tuple(lines))

    def unexpect(self, train: str) -> "Yard":
        """The yard once no line is kept for a train, and none is owed to it."""
        lines = (
            it._replace(
                nomination=None if it.expected == train else it.nomination,
                voided="" if it.voided == train else it.voided,
            )
            for it in self.lines
        )
        return self._replace(lines=tuple(lines))

    def void(self, name: str) -> "Yard":
        """The yard once a line has a new obstruction, which no authority already written allows for."""
        train = self.line(name).expected
        if not train:
            return self
        papers = tuple(it._replace(barred=True) if it in self.admitting(train) else it for it in self.papers)
        return self.change(name, nomination=None, voided=train)._replace(papers=papers)

    def lift(self, train: str) -> "Yard":
        lines = (it._replace(trains=tuple(name for name in it.trains if name != train)) for it in self.lines)
        return self._replace(lines=tuple(lines))

    def stand(self, train: str, name: str) -> "Yard":
        """The yard with one more train on a line."""
        return self.void(name).change(name, trains=(*self.line(name).trains, train))

    def accounted_for(self, train: str) -> "Yard":
        return self._replace(unplaced=tuple(it for it in self.unplaced if it != train))

    def without_papers(self, train: str, admits: bool) -> "Yard":
        return self._replace(papers=tuple(it for it in self.papers if (it.train, it.admits) != (train, admits)))

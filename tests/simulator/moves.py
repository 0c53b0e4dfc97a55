"""The two kinds of move, and how a procedure declares its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

# When the search for a way back to normal working may use a source of moves.
NEVER, FIRST, IF_STUCK = range(3)


class Finding(Exception):
    """The register has failed a check. Findings of one `kind` are shown together."""

    def __init__(self, kind, detail):
        super().__init__(f"{kind}: {detail}")
        self.kind, self.detail = kind, detail


class Event(NamedTuple):
    """Something that happens whatever the register thinks."""

    name: str
    about: object  # tells it from others of that name
    words: str
    happen: Callable

    @property
    def key(self):
        return self.name, self.about


@dataclass(slots=True)
class Statement:
    """Something that a person tries to record."""

    station: str
    action: str
    line: str
    fields: dict
    about: object = None
    then: Callable | None = None  # given the entry, once it is accepted
    agreed: Callable | None = None  # once the other end has acknowledged it, or at once if it need not
    must: str = ""  # set if a refusal is a finding: what would then have no true entry
    role: str = "station_master"
    own_terminal: bool = False  # sent by that station's own SM, even if it keeps a paper book
    in_station_log: bool = False
    answered_at_once: bool = False
    false_of: object = None  # the train or hazard of which it is untrue
    words: str = ""  # what the reader of a dialogue needs to know besides

    @property
    def key(self):
        given = [name for name, value in self.fields.items() if value is not None]
        return self.station, self.action, self.line, self.about, self.fields.get("proof"), *given

    def that(self, **more):
        for name, value in more.items():
            setattr(self, name, value)
        return self


@dataclass
class Signal:
    """An accepted statement that the other end was asked to acknowledge."""

    tag: int
    seq: int
    statement: Statement
    pn: str
    heard_for: set  # the stations whose part in it was recorded by their neighbour
    taken_back: bool = False

    @property
    def is_false(self):
        """A release that was given too soon comes true when the line is clear after all."""
        thing = self.statement.false_of
        return bool(thing) and (self.taken_back or not thing.is_over_at(self.statement.station))


def say(station, action, line="", /, **fields):
    return Statement(station, action, line, fields)


def say_of(train, station, action, /, **fields):
    return Statement(station, action, train.line, {"train": train.name, **fields}, train.tag)


def setting(thing, **values):
    """An effect that only sets attributes."""

    def effect(*_):
        for name, value in values.items():
            setattr(thing, name, value)

    return effect


def source(weight, topic="", homeward=NEVER, trouble=False):
    """Marks a function that yields the moves now possible, given the world and the console.

    `weight` is how often a run turns to it. Each run takes only some topics, so that rare mixtures get their turn.
    `trouble` marks a source that can strike at any time, and so must be held back.
    """

    def mark(function):
        function.weight, function.topic, function.homeward, function.trouble = weight, topic, homeward, trouble
        return function

    return mark

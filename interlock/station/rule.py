"""The shape of a station's step, and of a row in its table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from interlock.station.yard import RunningLine, Yard


class Target(NamedTuple):
    """The earlier entry that a correction names."""

    action: str = ""
    line: str = ""
    train: str = ""  # as it stands after earlier corrections
    stands: bool = False  # no later entry has put a train of that name on a line


class Step(NamedTuple):
    """What somebody asks to record. `apply` reads as far as `target`."""

    action: str
    seq: int = 0
    fields: Mapping[str, Any] = {}
    at: float = 0
    target: Target = Target()
    late: bool = False
    station: str = ""
    in_charge: bool = True  # of any of the station's instruments
    has_lines: bool = True  # whether its running lines were imported
    class_a: bool = False
    with_line_clear: tuple[str, ...] = ()  # the trains that this station has given Line Clear, until they arrive
    ahead: Yard | None = None  # of the station that `for_station` names, if that has running lines


class Case(NamedTuple):
    yard: Yard
    step: Step

    @property
    def fields(self) -> Mapping[str, Any]:
        return self.step.fields

    @property
    def train(self) -> str:
        return str(self.fields.get("train", ""))

    @property
    def line(self) -> RunningLine:
        """The line that the step names, or else the one that is kept for its train."""
        if "running_line" in self.fields:
            return self.yard.line(self.fields["running_line"])
        return self.yard.kept_for(self.train) or RunningLine("")


Test = Callable[[Case], object]


def always(case: Case) -> bool:
    return True


def never(case: Case) -> bool:
    return False


class Guard(NamedTuple):
    code: str
    paragraph: str
    message: str
    holds: Test
    field: str = ""


def guard(paragraph: str, message: str, field: str = "") -> Callable[[Test], Guard]:
    """The test's name is the refusal's code, and so part of the API."""
    return lambda holds: Guard(holds.__name__, paragraph, message, holds, field)


@dataclass(frozen=True, slots=True)
class Rule:
    action: str
    label: str
    paragraph: str
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    guards: tuple[Guard, ...] = ()
    effect: Callable[[Case], Yard] = lambda case: case.yard
    changes: str = ""  # `effect` in words, for its card
    form: str = ""
    issues: Test = always  # when it has a form
    red: Test = never
    red_when: str = ""  # `red` in words, unless it is `always` or `never`
    in_train_signal_register: bool = False  # as well as in the station's own (SR 5.19.2)
    places_train: bool = False  # on a line, so a correction of its number is made there too
    any_station_master: bool = False  # not only one in charge
    uses_forms: bool = False  # a form that it ends was used, rather than cancelled
    changes_charge: bool = False  # so the same step is taken in each of the station's sections

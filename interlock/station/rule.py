"""The shape of a station's step, and of a row in its table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from interlock.station.yard import RunningLine, Yard


class Step(NamedTuple):
    """What somebody asks to record. `apply` reads as far as `at`."""

    action: str
    seq: int = 0
    fields: Mapping[str, Any] = {}
    at: float = 0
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
    form: Callable[[Case], str] = lambda case: ""
    red: Test = lambda case: False
    any_station_master: bool = False  # not only one in charge
    uses_forms: bool = False  # a form that it ends was used, rather than cancelled
    changes_charge: bool = False  # so the same step is taken in each of the station's sections

"""The shape of a row in the rule table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from interlock.case import Case
from interlock.layout import Layout
from interlock.state import Pn, State
from interlock.words import fill

Test = Callable[[Case], object]
Effect = Callable[[Case], State]

STATION_MASTER = ("station_master",)
ST_OFFICIALS = ("signal_engineer", "maintainer")


class Refusal(NamedTuple):
    code: str
    template: str
    blanks: Mapping[str, str]
    rule: str
    field: str = ""  # the typed value at fault, if one is
    misheard: int = 0  # the entry whose PN was repeated wrongly

    def message(self, translate: Callable[[str], str] = str) -> str:
        return fill(self.template, self.blanks, translate)


class Guard(NamedTuple):
    """A condition, and what the Station Master is told when it does not hold."""

    code: str
    paragraph: str
    message: str
    holds: Test
    field: str = ""  # set if it judges a typed value: such a guard never hides an action from `available`
    needed: Test | None = None  # when `field` cannot be left out
    blanks: Callable[[Case], Mapping[str, str]] | None = None


def guard(
    paragraph: str,
    message: str,
    *,
    field: str = "",
    needed: Test | None = None,
    blanks: Callable[[Case], Mapping[str, str]] | None = None,
) -> Callable[[Test], Guard]:
    """Makes a guard of a test. The test's name becomes the refusal's code, so it is part of the API."""
    return lambda holds: Guard(holds.__name__, paragraph, message, holds, field, needed, blanks)


def needs(field: str, paragraph: str, message: str) -> Callable[[Test], Guard]:
    """Makes a guard that demands `field` whenever the decorated test holds."""

    def make(when: Test) -> Guard:
        def holds(case: Case) -> object:
            return (case.step.pn if field == "pn" else case.fields.get(field)) or not when(case)

        return Guard(f"needs_{field}", paragraph, message, holds, field, needed=when)

    return make


class Particular(NamedTuple):
    """Something that the books want in an entry. The console asks for it; its absence is flagged, and never refused."""

    field: str
    when: Test
    only_with: tuple[str, ...] = ()  # another field, and the values of it that call for this one

    def is_omitted(self, case: Case) -> bool:
        given = case.step.pn or case.fields.get("under_pn") if self.field == "pn" else case.fields.get(self.field)
        called_for = not self.only_with or case.fields.get(self.only_with[0]) in self.only_with[1:]
        return bool(not given and called_for and self.when(case))


def pn_if_asked(case: Case) -> bool:
    """For a message whose PN may be left out: it has one if one is typed, or if `under_pn` asks for one to be drawn."""
    return bool(case.step.pn or case.fields.get("under_pn"))


def always(case: Case) -> bool:
    return True


def never(case: Case) -> bool:
    return False


def unchanged(case: Case) -> State:
    return case.state


def own_line(case: Case) -> tuple[str, ...]:
    return (case.line.name,) if case.line.name else ()


def every_line(case: Case) -> tuple[str, ...]:
    return case.layout.instrument.lines


def suspended_lines(case: Case) -> tuple[str, ...]:
    return tuple(line.name for line in case.state.lines if line.suspended)


@dataclass(frozen=True, slots=True)
class Rule:
    """One action. Anything that varies with the state is a function of the `Case`."""

    action: str
    label: str
    paragraph: str
    by: str  # for the reader; a guard enforces it
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    guards: tuple[Guard, ...] = ()
    effect: Effect = unchanged

    # What `available` tries it on: "movement", "line", "line_or_movement", "section", "signal" or "station_order".
    about: str = "movement"
    line_optional: bool = False
    lines: Callable[[Case], tuple[str, ...]] = own_line  # those it is an entry of, and holds while it waits
    fits: Callable[[Layout], bool] | None = None  # the instruments that have it; None for all
    roles: tuple[str, ...] = STATION_MASTER
    any_station_master: bool = False  # not only the one in charge
    begins_run: bool = False

    bells: tuple[str, ...] | Callable[[Case], tuple[str, ...]] = ()
    red: Test = never  # in addition to the reasons that hold for every action
    forms: Callable[[Case], tuple[str, ...]] | None = None
    gives_pn: Test = never
    particulars: tuple[Particular, ...] = ()
    repeats_pn: Callable[[Case], Pn | None] | None = None
    facts: Callable[[Case], Mapping[str, Any]] | None = None  # read from the state, and kept with the entry

    awaits: Test = never
    settle: Effect = unchanged  # the effect of its acknowledgement
    terms: tuple[str, ...] = ()  # the fields that `settle` needs
    never_alone: bool = False  # awaits the other end even during a total interruption
    withdrawable: bool = True  # by "signal given in error"
    # For a signal that acts before it is acknowledged: what it is about to change, kept among its terms; and how that
    # is put back if it is withdrawn. What holds the line comes back at once, and what frees it only when both agree.
    before: Callable[[Case], Mapping[str, object]] | None = None
    undo: Effect | None = None
    undo_when_agreed: Effect | None = None

    @property
    def on_a_line(self) -> bool:
        return self.about in ("movement", "line", "line_or_movement")

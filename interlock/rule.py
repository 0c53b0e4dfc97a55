"""The shape of a row in the rule table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from interlock.case import Case
from interlock.layout import Layout
from interlock.senders import By
from interlock.state import Pn, State
from interlock.words import fill

Test = Callable[[Case], object]
Effect = Callable[[Case], State]
# What `available` tries an action on.
Subject = Literal[
    "movement", "line", "line_or_movement", "section", "signal", "station_order", "gate_and_movement", "gate", "caution"
]
# The time columns of the register's page, in their order.
Column = Literal["enquired", "asked", "line_clear", "entered", "out"]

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
    exceptions: tuple[str, ...] = ()  # in words, for the card

    def unless(self, excused: Test, in_words: str) -> "Guard":
        """The same condition, with an exception to it."""
        holds = self.holds
        return self._replace(holds=lambda case: holds(case) or excused(case), exceptions=(*self.exceptions, in_words))

    def only_if(self, applies: Test, in_words: str) -> "Guard":
        """The same condition, for a row to which it does not always apply."""
        holds = self.holds
        return self._replace(
            holds=lambda case: not applies(case) or holds(case), exceptions=(*self.exceptions, in_words)
        )

    def citing(self, paragraph: str) -> "Guard":
        """The same condition, where another paragraph states it."""
        return self._replace(paragraph=paragraph)

    def demanding_when(self, needed: Test) -> "Guard":
        """The same condition, on a row where only `field` can meet it, so that the offer asks for that."""
        return self._replace(needed=needed)


def guard(
    paragraph: str,
    message: str,
    *,
    code: str = "",
    field: str = "",
    needed: Test | None = None,
    blanks: Callable[[Case], Mapping[str, str]] | None = None,
) -> Callable[[Test], Guard]:
    """Makes a guard of a test. The refusal's code is part of the API: it is the test's name, unless one is given."""
    return lambda holds: Guard(code or holds.__name__, paragraph, message, holds, field, needed, blanks)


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


@dataclass(frozen=True, slots=True)
class OneOf:
    """Bells or forms that the case chooses. A card lists all that are `possible`."""

    possible: tuple[str, ...]
    choose: Callable[[Case], tuple[str, ...]]

    def __call__(self, case: Case) -> tuple[str, ...]:
        return self.choose(case)


def only(form: str) -> OneOf:
    return OneOf((form,), lambda case: (form,))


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


class Turn(NamedTuple):
    """When a step on offer is put forward, rather than left in the menu. The lowest `place` comes first."""

    place: int
    when: Test = always


class Message(NamedTuple):
    """A numbered message to the other end (BWM 9.2, 9.4 to 9.8). It is part of the record, so it is not translated.

    BWM 6.11(c) note (vi) and (d) note (v) want one before a shunt begins, as well as after it.
    """

    text: str
    sent: Literal["always", "on_a_suspended_line", "before_a_shunt"] = "always"


SUSPENSION = "Block working between %(ends)s is suspended%(on_line)s from %(time)s: %(cause)s."


@dataclass(frozen=True, slots=True)
class Rule:
    """One action. Anything that varies with the state is a function of the `Case`."""

    action: str
    label: str
    paragraph: str
    by: By
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    guards: tuple[Guard, ...] = ()
    effect: Effect = unchanged
    changes: str = ""  # `effect` and `settle` in words, for its card

    about: Subject = "movement"
    line_optional: bool = False
    lines: Callable[[Case], tuple[str, ...]] = own_line  # those it is an entry of, and holds while it waits
    fits: Callable[[Layout], bool] | None = None  # the instruments that have it; None for all
    roles: tuple[str, ...] = STATION_MASTER
    any_station_master: bool = False  # not only the one in charge
    begins_run: bool = False

    bells: tuple[str, ...] | Callable[[Case], tuple[str, ...]] = ()
    red: Test = never  # in addition to the reasons that hold for every action
    red_when: str = ""  # `red` in words, unless it is `always` or `never`
    forms: OneOf | None = None
    gives_pn: Test = never
    particulars: tuple[Particular, ...] = ()
    repeats_pn: Callable[[Case], Pn | None] | None = None
    makes_public: Callable[[Case], int] | None = None  # the entry whose PN needs no secrecy once this is recorded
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

    # What kind of step it is. Other packages ask these, and keep no lists of actions.
    changes_charge: bool = False
    is_enquiry: bool = False
    offers_train: bool = False  # so the train that is approaching from the section in rear is suggested
    gives_line_clear_pn: bool = False  # the Private Number on which a Line Clear stands
    grants_cancellation: bool = False  # so its reason is the one given in the request to cancel
    arrival_of: Literal["", "train", "portion", "shunt"] = ""  # at a station
    strikes_off: bool = False  # takes a train off the line with no arrival
    may_follow_train: bool = False  # its authority then names the train ahead
    may_detain_train: bool = False  # its train is suggested as one that the failure detained
    told_to_failure_register: bool = False  # even when it neither suspends nor resumes block working
    in_gate_register: bool = False
    in_caution_register: Literal["", "begins", "ends"] = ""
    suspends_for: Callable[[Layout, Mapping[str, str]], str] | None = None  # the cause, from its fields and facts

    # How the register writes it.
    columns: tuple[Column, ...] = ()
    routine: bool = False  # its train's row says all there is to say, so it needs no remark
    pn_in_column: bool = False  # so a remark does not repeat it
    own_book_only: bool = False  # left off the other station's page, unless it is in red ink
    message: Message | None = None

    pressing: Turn | None = None  # the line waits for it
    ready: Turn | None = None  # nobody waits for it, but it is what comes next

    @property
    def gives_line_clear(self) -> bool:
        return "line_clear" in self.columns

    @property
    def takes_off_line(self) -> bool:
        """Whether its acknowledgement ends a movement that has entered."""
        return "out" in self.columns or self.strikes_off

    @property
    def on_a_line(self) -> bool:
        return self.about in ("movement", "line", "line_or_movement", "gate_and_movement")

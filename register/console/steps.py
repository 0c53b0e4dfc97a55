"""A step as a button and as a form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from interlock import GROUPS, RULES
from interlock.case import Case
from interlock.fields import PURPOSES
from register.console import phone_scripts
from register.console.approaching import Approaching
from register.console.desk import Desk, Option
from register.console.questions import Question, clock_question, line_in_words, live_question, questions_for
from register.sections.presentation import Seen
from register.sections.surroundings import GIVING
from register.sections.works import caution_in_words

LONGEST_UNDER_A_DIAL = 120  # the longest signal, in characters, that fits under a dial


@dataclass
class StepForm:
    desk: Desk
    options: list[Option]  # of one action; if there are several, the form asks which line
    approaching: list[Approaching] = field(default_factory=list)
    pressing: bool = False
    room: int = 0  # the space for questions under a dial, in half-rows

    @property
    def option(self) -> Option:
        return self.options[0]

    @cached_property
    def case(self) -> Case:
        return self.desk.case(self.option)

    @property
    def label(self) -> str:
        return _(self.option.rule.label)

    @property
    def subject(self) -> str:
        """The signal, gate or caution, and the train, that it is about."""
        given = self.option.offer.given
        entry = given.get("entry")
        if self.option.rule.about == "caution" and (caution := self.desk.caution(entry)):
            return caution.trolley or caution_in_words(caution)
        gate = _("Gate %(gate)s") % given if "gate" in given else ""
        order = next((it for it in self.desk.state.station_orders if it.entry == entry), None)
        signal = _(RULES[self.case.signal.action].label) if self.case.signal.entry else ""
        train = order.train if order else self.case.train if self.option.rule.about != "line" else ""
        shunt = _(PURPOSES[self.case.move.purpose]) if train and not signal and self.case.move.is_shunt else ""
        return " · ".join(filter(None, (signal, gate, train, shunt)))

    @property
    def line(self) -> str:
        name = self.case.line.name if len(self.options) == 1 else ""
        return line_in_words(self.desk, name) if name in ("up", "down") else ""

    @property
    def bells(self) -> str:
        bells, failure = self.option.rule.bells, self.desk.state.failure
        if self.option.action == "emergency" or (failure and "bell_failed" in failure.causes):
            return ""
        return "" if self.desk.state.interrupted else ", ".join(bells if isinstance(bells, tuple) else bells(self.case))

    @property
    def late(self) -> bool:
        """A gap entry, and the answer to a danger that is happening now, are live even on the catch-up page."""
        signal = self.signal
        if signal and (signal.entry.action == "gap" or (signal.entry.action == "emergency" and not signal.entry.late)):
            return False
        return self.desk.late and self.option.action != "gap"

    @cached_property
    def follows_late(self) -> Seen | None:
        """The late entry that this step would answer. Its answer is probably in the paper book too, with a time."""
        if self.desk.late or not self.option.rule.pressing:
            return None
        last = self.signal or next(reversed(self.desk.entries_of(self.case.move.run)), None)
        return last if last and last.entry.late else None

    @property
    def urgency(self) -> str:
        """`now` if somebody is waiting for it, and `later` if it is to be recorded when the train moves."""
        if not self.pressing:
            return ""
        return "later" if {"entered", "out"} & set(self.option.rule.columns) else "now"

    @property
    def hidden(self) -> dict[str, Any]:
        offer = self.option.offer
        line = {"line": offer.line} if offer.line and len(self.options) == 1 else {}
        return {"action": offer.action, "station": self.option.station, **line, **offer.given}

    @property
    def draws_pn(self) -> bool:
        """Where the books put this message under a Private Number, the register draws one unasked."""
        option = self.option
        return (
            "under_pn" in option.rule.optional
            and not option.heard
            and not self.late
            and any(it.field == "pn" for it in option.offer.asks)
        )

    @property
    def leads_on(self) -> str:
        """The answers under the dial that call for more particulars, and so open the whole form."""
        pairs = (f"{it.only_with[0]}={value}" for it in self.questions for value in it.only_with[1:])
        return " ".join(dict.fromkeys(pairs))

    @cached_property
    def url(self) -> str:
        """The address of the step's whole form. It also identifies the step when the page is refreshed."""
        return self.desk.url("console-step", **self.hidden)

    @property
    def post_url(self) -> str:
        return self.desk.url("console-record")

    @cached_property
    def questions(self) -> list[Question]:
        asked = questions_for(self.desk, self.options)
        for question in asked:
            if question.name == "pn" and self.late and self.option.offer.gives_pn:
                question.required = True  # one drawn now would not be the number that was spoken
        if self.follows_late:
            return [*asked, live_question()]
        return [clock_question(), *asked] if self.late else asked

    @property
    def usual_questions(self) -> list[Question]:
        return [it for it in self.questions if not it.seldom]

    @property
    def seldom_questions(self) -> list[Question]:
        return [it for it in self.questions if it.seldom]

    @cached_property
    def short_questions(self) -> list[Question]:
        """The questions that are asked under the dial."""
        shown = ("pn", "counter") if self.option.action != "take_charge" else ()
        return [it for it in self.questions if it.name in shown or ((it.required or it.wanted) and not it.only_with)]

    @property
    def fits(self) -> bool:
        """Whether the form can stand under its dial. If not, a button there opens it."""
        width = sum(it.width for it in self.short_questions)
        if not self.wording:
            return width <= self.room
        return width + 2 <= self.room and (len(self.wording) <= LONGEST_UNDER_A_DIAL or not self.case.line.name)

    @property
    def in_one_row(self) -> bool:
        """Whether its one question can stand beside its button, where a panel is short of height."""
        asked = [(it.required, it.width, it.name == "loco_pilot") for it in self.short_questions]
        return not self.wording and asked == [(True, 1, False)]  # a person's name needs the whole row

    @property
    def must_be_read(self) -> bool:
        """Whether it has words or questions that its button does not repeat."""
        unusual = self.signal and self.wording and not RULES[self.signal.entry.action].routine
        return bool(unusual) or any(it.required or it.wanted for it in self.short_questions)

    @property
    def offers_train(self) -> bool:
        """What is approaching now says nothing of a train in the paper book."""
        return self.option.rule.offers_train and not (self.option.heard or self.option.offer.given or self.late)

    @property
    def trains(self) -> list[Approaching]:
        return [it for it in self.approaching if it.origin != self.desk.far] if self.offers_train else []

    @property
    def signal(self) -> Seen | None:
        return self.desk.seen[self.case.signal.entry] if self.case.signal.entry else None

    @cached_property
    def wording(self) -> str:
        """What the signal says, to be read before it is answered."""
        if not self.signal:
            return ""
        # A message names the caution that it ends only by the number of its entry.
        ended = self.desk.caution(self.case.signal.term("entry"))
        return phone_scripts.wording(self.signal) + (f" ({caution_in_words(ended)})" if ended else "")

    @property
    def gives_line_clear(self) -> bool:
        """Whether it does so now, and from this station, which must then be ready to receive."""
        return self.option.action in GIVING and not (self.option.heard or self.late)

    @property
    def timings(self) -> list[phone_scripts.Timing]:
        return phone_scripts.timings(self.desk) if "timings_repeated" in self.option.offer.needs else []


def step_named(desk: Desk, query: Mapping[str, Any]) -> StepForm | None:
    """The step that a `StepForm.url` names, if it is still offered."""
    given = {name: query[name] for name in ("train", "entry", "gate") if name in query}
    options = [
        it
        for it in desk.options
        if (it.action, it.station) == (query.get("action"), query.get("station", desk.station))
        and query.get("line", it.offer.line) == it.offer.line
        and {name: str(value) for name, value in it.offer.given.items()} == given
    ]
    return StepForm(desk, options) if options else None


def menu(desk: Desk, station: str) -> dict[str, list[StepForm]]:
    """Every offer for a station, under the rule table's headings."""
    steps: dict[str, dict[object, list[Option]]] = {action: {} for action in RULES}
    for option in desk.options:
        if option.station == station:
            apart = (option.offer.line, *option.offer.given.values()) if option.offer.given else ()
            steps[option.action].setdefault(apart, []).append(option)
    groups = {
        _(heading): [StepForm(desk, options) for rule in rules for options in steps[rule.action].values()]
        for heading, rules in GROUPS.items()
    }
    return {heading: forms for heading, forms in groups.items() if forms}

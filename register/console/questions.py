"""What a step's form asks, worked out from the offer and from the kind of each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from interlock import hazards
from interlock.causes import CAUSES, IRREGULAR
from interlock.engine import GUARDS
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.layout import LINE_NAMES
from register.console.desk import Desk, Option
from register.sections import presentation

MOST_BUTTONS = 6  # more choices than this make a drop-down list
# These fields are asked only when the rules require them.
_ONLY_ON_DEMAND = (
    "left_before_failure",
    "left_before_correction",
    "left_before_warning",
    "last_portion",
    "key_restored",
    "timings_repeated",
    "last_pns",
    "far_pn",
    "key_found",
    "entry",
)
# The guards on these fields look at no other, so each choice can be tried on them beforehand.
_TRIED = ("cause", "purpose", "end")
_NEEDS_ORIGIN = {"purpose": ("block_back",), "holds": ("line_clear", "train_on_line"), "kind": tuple(IRREGULAR)}
_SELDOM = (*ALWAYS_ALLOWED, "book_serial")
_WIDGETS = {"choice": "radio", "station": "radio", "choices": "checkbox", "flag": "flag"}
_NUMERIC = ("pn", "digits", "count", "entry", "time", "pns")


@dataclass
class Question:
    name: str
    label: str
    kind: str = "text"
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    value: str = ""
    hint: str = ""
    longest: int = 200
    one_dial: tuple[str, ...] = ()  # the causes that may suspend a single dial
    wanted: bool = False  # the rule books ask for it, although the entry is accepted without it
    only_with: tuple[str, ...] = ()  # another question, and the answers to it that call for this one

    @property
    def widget(self) -> str:
        return "select" if len(self.choices) > MOST_BUTTONS else _WIDGETS.get(self.kind, "input")

    @property
    def numeric(self) -> bool:
        return self.kind in _NUMERIC

    @property
    def numbered(self) -> bool:
        """Whether a digit key picks a choice. Among bell codes, the key 6 would pick 6-5."""
        return self.name != "bell"

    @property
    def seldom(self) -> bool:
        return self.name in _SELDOM

    @property
    def width(self) -> int:
        """In half-rows under a dial. A question too wide for that space opens in a dialog."""
        if self.widget == "input" and self.kind not in ("pns", "trains"):
            return 1
        return 2 if self.widget == "radio" and len(self.choices) <= 3 and self.name not in ("entry", "test") else 9


def questions_for(desk: Desk, options: list[Option]) -> list[Question]:
    """`options` are one action's offers, which differ at most in their line."""
    offer, rule = options[0].offer, options[0].rule
    needed = [name for name in offer.needs if all(name in it.offer.needs for it in options)]
    optional = [name for name in (*rule.optional, *ALWAYS_ALLOWED) if name not in offer.given]
    names = dict.fromkeys([*needed, *(name for name in optional if _applies(desk, options, name))])
    asked = [_question(desk, options, name, name in needed) for name in names]
    for particular in (it for option in options for it in option.offer.asks):
        for question in (it for it in asked if it.name == particular.field and not it.required):
            question.wanted, question.only_with = True, particular.only_with
    if any(desk.case(it).two_way for it in options):
        _insist_on_origin(asked)
    if len(options) > 1:
        return [_which_line(desk, options), *asked]
    if rule.action == "suspend" and desk.layout.is_double:
        asked.insert(1, _which_lines(desk, _("Dials to suspend")))
    elif rule.line_optional and rule.in_caution_register and desk.layout.is_double:
        asked.insert(len(needed), _which_lines(desk, _("Line")))
    return asked


def clock_question() -> Question:
    return Question("clock", _("Time in the paper book"), "time", required=True)


def live_question() -> Question:
    return Question("happening_now", _("I am doing this now. It is not in the paper book."), "flag", required=True)


def line_in_words(desk: Desk, line: str) -> str:
    if line == "single":
        return _("Single line")
    names = {"line": _(LINE_NAMES[line]), "far": desk.far}
    going = desk.layout.sender(line) == desk.station
    return (_("%(line)s line, to %(far)s") if going else _("%(line)s line, from %(far)s")) % names


def _insist_on_origin(asked: list[Question]) -> None:
    """Left out, the station that a movement starts from would be guessed. On a two-way line it could be either."""
    by_name = {it.name: it for it in asked}
    for name, answers in _NEEDS_ORIGIN.items():
        if "from" in by_name and name in by_name:
            by_name["from"].required, by_name["from"].only_with = True, (name, *answers)


def _applies(desk: Desk, options: list[Option], name: str) -> bool:
    instrument, offer = desk.layout.instrument, options[0].offer
    demanded = any(name in (*it.offer.needs, *(asked.field for asked in it.offer.asks)) for it in options)
    if name in _ONLY_ON_DEMAND:
        return demanded or (name == "far_pn" and offer.action == "obstruction_removed" and options[0].heard)
    if name == "recovered":
        move = desk.case(options[0]).move
        return demanded or (bool(move.authority or move.token) and move.origin == options[0].station)
    if name == "motor_trolley":
        return "trolley" in desk.case(options[0]).move.train_type
    if name == "from" and options[0].rule.is_enquiry:
        return any(desk.case(it).two_way for it in options)
    fitted = {
        "pn": offer.gives_pn or offer.repeats_pn or (demanded and options[0].heard),
        "under_pn": False,
        "both_lines": desk.layout.is_double,
        "counter": instrument.has_counter,
        "reset_counter": instrument.has_axle_counter,
        "token": instrument.has_tokens,
    }
    return fitted.get(name, True)


def _question(desk: Desk, options: list[Option], name: str, required: bool) -> Question:
    kind, option = FIELDS[name], options[0]
    question = Question(name, _(kind.label), kind.kind, required, _choices(desk, options, name))
    question.longest = kind.longest if kind.kind == "text" else 150
    if name == "pn":
        question.label = _pn_label(option)
    elif name == "purpose":
        standing = desk.case(option).move.purpose
        # A shunt is never assumed, even where it is the only thing that this end may ask for.
        question.value = standing if standing in question.choices else "train" if "train" in question.choices else ""
        question.required = required or not question.value
    elif name == "entry" and option.action == "obstruction_removed":
        obstructions = (it for each in options for it in hazards.obstructions(desk.case(each).line))
        question.label, question.kind = _("Which danger is over"), "choice"
        question.choices = {str(it.entry): desk.describe(it) for it in obstructions}
    elif name == "test":
        question.choices = presentation.test_results(desk.layout.instrument)
    elif name == "from" and option.rule.is_enquiry:
        question.label = _("For a block back, the station that shunts")
    elif name == "cause":
        question.one_dial = tuple(cause for cause in question.choices if CAUSES[cause].one_dial)
    question.hint = _hint(desk, question)
    return question


def _pn_label(option: Option) -> str:
    if option.offer.gives_pn and not option.heard:
        return _("PN from a paper sheet")
    return _("Gateman's PN") if option.action == "gate_closed" else _("PN as heard")


def _hint(desk: Desk, question: Question) -> str:
    if question.name == "test":
        return _(desk.layout.instrument.charge_test)
    if question.name in ("counter", "reset_counter") and (reading := getattr(desk.end, question.name)):
        return _("Last recorded: %(reading)s") % {"reading": reading}
    lists = {"pns": _("Put a space between them."), "trains": _("Put a comma between them.")}
    return {"time": _("Such as 1015."), **lists}.get(question.kind, "")


def _choices(desk: Desk, options: list[Option], name: str) -> dict[str, str]:
    if FIELDS[name].kind == "station":
        choices = {code: str(desk.section.station(code)) for code in desk.section.ends}
    else:
        choices = {value: _(label) for value, label in FIELDS[name].choices.items()}
    if name == "bell":
        return {code: f"{code} · {label}" for code, label in choices.items()}
    if name not in _TRIED:
        return choices
    guards = [guard for guard in GUARDS[options[0].action] if guard.field == name]

    def fits(value: str) -> bool:
        cases = (desk.case(option, **{name: value}) for option in options)
        return any(all(guard.holds(case) for guard in guards) for case in cases)

    return {value: label for value, label in choices.items() if fits(value)}


def _which_line(desk: Desk, options: list[Option]) -> Question:
    lines = {it.offer.line: line_in_words(desk, it.offer.line) for it in options}
    return Question("line", _("Line"), "choice", True, lines)


def _which_lines(desk: Desk, label: str) -> Question:
    dials = {line: _("Only: %(line)s") % {"line": line_in_words(desk, line)} for line in desk.layout.instrument.lines}
    return Question("line", label, "choice", choices={"": _("Both lines"), **dials})

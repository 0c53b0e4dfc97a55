"""A card for each action: its row in words. The help pages and the docs both print these."""

from collections.abc import Callable
from typing import NamedTuple

from interlock import senders
from interlock.common_guards import who_may
from interlock.engine import GUARDS
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.layout import INSTRUMENTS, Layout
from interlock.rule import Guard, OneOf, Rule, Test, always, never
from interlock.words import _, fill

Translate = Callable[[str], str]

# A card is about no section, so each blank of a refusal is shown by what would fill it.
BLANKS = {
    "station": _("this station"),
    "other": _("the other station"),
    "line": _("Up, Down or Single"),
    "train": _("the train"),
    "holder": _("the train on the line"),
    "asker": _("the station that enquired"),
    "origin": _("the station it starts from"),
    "receiver": _("the station that received it"),
    "means": _("an earlier means"),
    "sections": _("another section"),
    "gate": _("its number"),
    "unit": _("another unit"),
    "entries": _("their numbers"),
    **dict.fromkeys(("entry", "minutes", "seconds"), _("a number")),
}
_OFFERED_FOR = {
    "movement": _("It is offered for a movement that has begun on a line."),
    "line": _("It is offered for each line."),
    "line_or_movement": _("It is offered for a free line, or for the train that holds it."),
    "section": _("It is offered for the section as a whole."),
    "signal": _("It is offered for a signal that still stands."),
    "station_order": _("It is offered for a shunting order within the station section."),
    "gate_and_movement": _("It is offered for each of this station's gates, for a movement that has begun."),
    "gate": _("It is offered for each of this station's gates."),
    "caution": _("It is offered for a caution that is in force."),
}
USUAL_INK = _("Black, but red on a suspended line, and for anything other than an ordinary train running unaided.")


class Condition(NamedTuple):
    code: str
    paragraph: str
    refusal: str  # what is said when it is not met
    exceptions: list[str]


class Asked(NamedTuple):
    """A field, and how firmly it is asked for."""

    label: str
    need: str


class Card(NamedTuple):
    action: str
    label: str
    paragraph: str
    sender: str
    changes: str
    offered_for: str
    instruments: list[str]  # empty if all have it
    fields: list[Asked]
    bells: str
    ink: str
    forms: str
    acknowledgement: str
    private_number: str
    # Its conditions. The first two kinds hide it from the console; the last judge what is typed in it.
    of_the_person: list[Condition]
    of_the_section: list[Condition]
    of_the_entry: list[Condition]


def card(rule: Rule, translate: Translate = str) -> Card:
    guards, personal = GUARDS[rule.action], len(who_may(rule))
    fitted = [it.label for name, it in INSTRUMENTS.items() if rule.fits and rule.fits(Layout.of("X", "Y", name))]
    return Card(
        action=rule.action,
        label=translate(rule.label),
        paragraph=rule.paragraph,
        sender=translate(senders.IN_WORDS[rule.by]),
        changes=translate(rule.changes),
        offered_for=translate(_OFFERED_FOR[rule.about]),
        instruments=[translate(label) for label in fitted],
        fields=[Asked(translate(label), translate(need)) for label, need in _fields(rule)],
        bells=_bells(rule, translate),
        ink=" ".join(map(translate, _ink(rule))),
        forms=_forms(rule, translate),
        acknowledgement=translate(_how_often(rule.awaits)),
        private_number=translate(_private_number(rule)),
        of_the_person=[_condition(it, translate) for it in guards[:personal]],
        of_the_section=[_condition(it, translate) for it in guards[personal:] if not it.field],
        of_the_entry=[_condition(it, translate) for it in guards[personal:] if it.field],
    )


def _condition(guard: Guard, translate: Translate) -> Condition:
    blanks = {name: f"[{translate(words)}]" for name, words in BLANKS.items()}
    refusal = fill(guard.message, blanks, translate)
    return Condition(guard.code, guard.paragraph, refusal, [translate(it) for it in guard.exceptions])


def _fields(rule: Rule) -> list[tuple[str, str]]:
    needs = dict.fromkeys((*rule.required, *rule.optional, *ALWAYS_ALLOWED), _("Optional"))
    needs |= {it.field: _("Flagged if the books want it and it is left out") for it in rule.particulars}
    needs |= {it.field: _("Needed at times") for it in rule.guards if it.needed}
    needs |= dict.fromkeys(rule.required, _("Always needed"))
    fields: list[tuple[str, str]] = [(FIELDS[name].label, need) for name, need in needs.items()]
    if rule.on_a_line or rule.line_optional:
        return [(_("Line"), _("Always needed") if rule.on_a_line else _("Optional")), *fields]
    return fields


def _bells(rule: Rule, translate: Translate) -> str:
    if isinstance(rule.bells, tuple):
        return ", ".join(rule.bells) or translate(_("No bell"))
    if isinstance(rule.bells, OneOf):
        return _as_required(rule.bells, translate)
    return translate(_("The bell code of the signal that it answers"))


def _forms(rule: Rule, translate: Translate) -> str:
    if rule.forms is None:
        return translate(_("No form"))
    return rule.forms.possible[0] if len(rule.forms.possible) == 1 else _as_required(rule.forms, translate)


def _as_required(choice: OneOf, translate: Translate) -> str:
    return fill(_("As the case requires: %(choices)s"), {"choices": ", ".join(choice.possible)}, translate)


def _ink(rule: Rule) -> list[str]:
    if rule.red is always:
        return [_("Always red.")]
    return [USUAL_INK] if rule.red is never else [USUAL_INK, rule.red_when]


def _how_often(test: Test) -> str:
    return _("Needed") if test is always else _("Not needed") if test is never else _("Needed at times")


def _private_number(rule: Rule) -> str:
    if rule.repeats_pn:
        return _("It repeats the number that was given, if there is one.")
    if rule.gives_pn is never:
        return _("It has none.")
    return _("It gives one.") if rule.gives_pn is always else _("It gives one at times.")

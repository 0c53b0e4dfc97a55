"""A card for each of a station's actions, in the shape of a section's."""

from interlock.cards import BLANKS, Asked, Card, Condition, Translate
from interlock.fields import ALWAYS_ALLOWED
from interlock.station.engine import GUARDS, in_charge
from interlock.station.fields import FIELDS
from interlock.station.rule import Guard, Rule, always
from interlock.words import _, fill

_BLANKS = BLANKS | {
    "ahead": _("the station ahead"),
    "line": _("its number"),
    "expected": _("another train"),
    "standing": _("another train"),
    "blocks": _("the reason"),
    "forms": _("form"),
}


def card(rule: Rule, translate: Translate = str) -> Card:
    guards = GUARDS[rule.action]
    needs = dict.fromkeys(rule.required, _("Always needed"))
    needs |= dict.fromkeys((*rule.optional, *ALWAYS_ALLOWED), _("Optional"))
    sender = _("Any Station Master of the station") if rule.any_station_master else _("A Station Master in charge")
    ink = _("Always red.") if rule.red is always else _("Black, but red if it voids a nomination.")
    return Card(
        action=rule.action,
        label=translate(rule.label),
        paragraph=rule.paragraph,
        sender=translate(sender),
        changes=translate(rule.changes),
        offered_for=translate(_("It is recorded in the station's own log.")),
        instruments=[],
        fields=[Asked(translate(FIELDS[name].label), translate(need)) for name, need in needs.items()],
        bells=translate(_("No bell")),
        ink=translate(rule.red_when or ink),
        forms=rule.form or translate(_("No form")),
        acknowledgement=translate(_("Not needed")),
        private_number=translate(_("It has none.")),
        of_the_person=[_condition(it, translate) for it in guards if it is in_charge],
        of_the_section=[],
        of_the_entry=[_condition(it, translate) for it in guards if it is not in_charge],
    )


def _condition(guard: Guard, translate: Translate) -> Condition:
    blanks = {name: f"[{translate(words)}]" for name, words in _BLANKS.items()}
    return Condition(guard.code, guard.paragraph, fill(guard.message, blanks, translate), [])

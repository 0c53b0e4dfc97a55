"""A card says what its row does."""

import pytest

from interlock import RULES, decide
from interlock.cards import card
from interlock.engine import GUARDS
from interlock.rule import always, never
from tests.interlock.examples import examples


@pytest.mark.parametrize("action", RULES)
def test_a_card_gives_every_condition_and_agrees_with_an_accepted_step(action):
    rule, it, decision = RULES[action], card(RULES[action]), decide(*examples()[action])
    conditions = (*it.of_the_person, *it.of_the_section, *it.of_the_entry)
    assert sorted((c.code, c.paragraph) for c in conditions) == sorted((g.code, g.paragraph) for g in GUARDS[action])
    assert it.changes.endswith(".")
    assert bool(rule.red_when) == (rule.red not in (always, never))
    assert decision.red or it.ink != "Always red."
    assert set(decision.forms) <= set(rule.forms.possible if rule.forms else ())
    assert action == "acknowledge" or all(bell in it.bells for bell in decision.bells)


def test_the_card_of_a_ticket():
    it = card(RULES["issue_ticket"])
    assert (it.bells, it.ink, it.acknowledgement) == ("No bell", "Always red.", "Not needed")
    assert it.forms == "As the case requires: T/C 1425, T/D 1425, T/D 602, T/A 1525"
    fields = dict(it.fields)
    assert fields["Loco Pilot's name"] == "Always needed"
    assert fields["The ticket, token or order is back with me"] == "Needed at times"
    assert "[the train] holds a token. Take it back, and say so." in [c.refusal for c in it.of_the_entry]


def test_an_exception_stands_only_on_the_cards_of_the_rows_that_have_it():
    def exceptions(action):
        return next(it.exceptions for it in card(RULES[action]).of_the_section if it.code == "line_free")

    assert exceptions("enquire") == []
    assert "keeps the line" in exceptions("enquire_on_paper")[0]

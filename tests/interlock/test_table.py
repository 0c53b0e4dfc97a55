"""What must be true of every row."""

import json
import re

import pytest

from interlock import RULES, Refusal, State, Step, apply, available, codec, decide
from interlock.engine import GUARDS
from interlock.fields import FIELDS
from tests.interlock.closed_types import stray_words
from tests.interlock.dialogue import Refused, Section
from tests.interlock.examples import examples

COMMON_BLANKS = {"station", "other", "line", "train", "holder", "asker", "origin", "gate"}


def test_every_field_that_a_row_takes_or_a_guard_demands_is_described():
    for action, rule in RULES.items():
        taken = {*rule.required, *rule.optional}
        assert {guard.field for guard in GUARDS[action]} - {"", "at"} <= taken <= set(FIELDS), action


def test_every_blank_in_a_message_can_be_filled():
    for guard in (guard for guards in GUARDS.values() for guard in guards):
        assert guard.blanks or set(re.findall(r"%\((\w+)\)s", guard.message)) <= COMMON_BLANKS, guard.code


def test_a_refusal_is_translated_but_not_the_train_in_it():
    s = Section()
    s.x.enquire("up", "Gfcj")
    with pytest.raises(Refused) as caught:
        s.x.enquire("up", "16305")
    message = caught.value.refusal.message(lambda text: text.replace("Up", "अप").replace("Gfcj", "?"))
    assert "for Gfcj on the अप line" in message


@pytest.mark.parametrize("action", RULES)
def test_an_entry_replays_from_what_is_stored(action):
    layout, state, step = examples()[action]
    decision = decide(layout, state, step)
    stored = Step(*json.loads(json.dumps(decision.step[: Step._fields.index("heard") + 1])))
    after = apply(layout, codec.load(json.loads(json.dumps(codec.dump(state)))), stored)
    assert after == apply(layout, state, decision.step)
    assert json.loads(json.dumps(decision.facts)) == decision.facts
    assert action in {offer.action for offer in available(layout, state, step._replace(action=""))}


def test_a_stored_state_holds_only_what_differs_from_a_new_one():
    state = State.new(Section().layout)
    assert codec.dump(state) == {"lines": [{"name": "up"}, {"name": "down"}]}


def test_no_refusal_shows_a_number_that_has_not_been_repeated():
    s = Section()
    s.x.enquire("up", "A")
    s.y.give_pn("up", "A", pn="83")
    for example in examples().values():
        answer = decide(s.layout, s.state, s.now(example.step)._replace(line=example.step.line and "up"))
        assert not isinstance(answer, Refusal) or "83" not in answer.message()
    assert "83" not in repr(s.x.offers())


@pytest.mark.parametrize("kind", ["pressing", "ready"])
def test_no_two_steps_are_put_forward_in_the_same_place(kind):
    places = [turn.place for rule in RULES.values() if (turn := getattr(rule, kind))]
    assert len(places) == len(set(places)) > 0


def test_a_word_outside_its_closed_type_is_noticed():
    s = Section()
    s.line_clear(s.x, "up", "1")
    line = s.state.line("up")
    misspelt = line._replace(reset="permited", moves=(line.moves[0]._replace(stage="clear"),))
    assert (stray_words(s.state), stray_words(s.state.with_line(misspelt))) == ([], ["permited", "clear"])

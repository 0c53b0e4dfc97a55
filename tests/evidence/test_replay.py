"""Random working through the real API and database, after which the replay must equal the stored state.

Set TSR_TEST_EXAMPLES for a longer run.
"""

import logging
import os
import random
from collections import Counter
from datetime import datetime, timedelta
from uuid import uuid4

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from failures import verification as failure_register
from interlock import RULES
from interlock.fields import FIELDS
from register import clock
from register.models import Entry
from register.sections import recording, verification
from tests.support.railway import SECTIONS, Talk

EXAMPLES = int(os.environ.get("TSR_TEST_EXAMPLES", "2"))
STEPS = 50
TRAINS = ["12627", "12628", "GFCJ"]
# Most steps take a movement forward, or a run would never get past its first emergency.
ONWARD = {
    *("acknowledge", "enquire", "give_pn", "ask_line_clear", "give_line_clear", "issue_token", "issue_order"),
    *("train_entering", "train_out", "shunt_complete", "consent", "cancel", "obstruction_removed", "take_charge"),
    *("enquire_on_paper", "reply_on_paper", "issue_ticket", "issue_authority", "certify", "resume", "restore"),
}


class Run:
    def __init__(self, call, section, monkeypatch):
        self.now = datetime(2030, 1, 31, 23, 0, tzinfo=clock.IST)  # so that it crosses a midnight and a month's end
        monkeypatch.setattr(clock, "now", lambda: self.now)
        self.talk, self.pns, self.seq = Talk(call, section).take_charge(), {}, 2
        self.engineer = "SE-N" if section == "XXX-YYY" else "SE"

    def step(self, dice):
        self.now += timedelta(seconds=dice.choice([5.25, 130, 1900]))
        who, offer = self.choose(dice)
        rule = RULES[offer["action"]]
        names = [*offer["needs"], *(name for name in rule.optional if dice.random() < 0.1)]
        fields = {name: self.value(dice, name, offer) for name in names} | offer["given"]
        request = {"id": str(uuid4()), "station": offer["station"], "line": offer["line"], **fields}
        if dice.random() < 0.1:
            request |= {"at": (self.now - timedelta(seconds=1)).isoformat(), "late_reason": "From the paper book"}

        status, answer = self.talk.send(who, rule.action, **request)
        assert status in (201, 400, 403, 409), answer
        if status == 201:
            self.seq += 1
            assert answer["seq"] == self.seq
            self.pns[answer["line"]] = answer["pn"] or self.pns.get(answer["line"])
        if dice.random() < 0.1:
            assert self.talk.send(who, rule.action, **request) == (status, answer)

    def choose(self, dice):
        ends = dice.sample([self.talk.up_from, self.talk.up_to], 2)
        kind = dice.random()
        if kind < 0.1:  # whether it is on offer or not
            rule, line = dice.choice(list(RULES.values())), dice.choice(list(self.talk.look()["lines"]))
            return ends[0], {
                "action": rule.action,
                "station": ends[0],
                "line": line,
                "needs": rule.required,
                "given": {},
            }
        for who in [self.engineer] * (kind > 0.95) + ends:
            offers = self.talk.look(who)["available"]
            onward = [it for it in offers if it["action"] in ONWARD]
            if kind < 0.25 or onward or who == ends[1]:
                return who, dice.choice(offers if kind < 0.25 else onward or offers)
        raise AssertionError

    def value(self, dice, name, offer):
        field = FIELDS[name]
        if name == "pn" and dice.random() < 0.9:
            return self.pns.get(offer["line"]) or "07"
        if field.choices:
            return list(field.choices) if field.kind == "choices" else dice.choice(list(field.choices))
        return {
            "train": dice.choice(TRAINS),
            "trains": TRAINS[:2],
            "pn": "07",
            "pns": ["07"],
            "digits": "12",
            "count": dice.randrange(12),
            "entry": dice.randint(1, self.seq),
            "flag": True,
            "time": self.now.isoformat(),
            "station": dice.choice([self.talk.up_from, self.talk.up_to]),
            "text": "remarks" if name == "field" else dice.choice(["Seen", 'गाड़ी "42"\n\\']),
        }[field.kind]


def run_and_replay(call, section, monkeypatch, rolls):
    """Gives the actions that were accepted."""
    with transaction.atomic():
        run = Run(call, section, monkeypatch)
        for number, roll in enumerate(rolls):
            run.step(random.Random(f"{section} {number} {roll}"))
        assert run.talk.look()["seq"] == run.seq
        assert verification.first_fault(section) == ""
        assert list(failure_register.faults()) == []
        accepted = list(Entry.objects.values_list("action", flat=True))
        transaction.set_rollback(True)
    return accepted


@pytest.mark.parametrize("section", [f"{it['up_from']}-{it['up_to']}" for it in SECTIONS if it["up_to"] != "CCC"])
def test_replay_equals_the_stored_state(section, call, monkeypatch, caplog):
    accepted = Counter()

    @seed(1407)
    @settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, *[Phase.shrink] * ("TSR_TEST_EXAMPLES" in os.environ)],
    )
    @given(st.lists(st.integers(0, 2**16), min_size=STEPS, max_size=3 * STEPS))
    def check(rolls):
        accepted.update(run_and_replay(call, section, monkeypatch, rolls))
        # Forms and failure records put off their own errors so as not to lose the entry. None may happen.
        assert not [record for record in caplog.records if record.levelno >= logging.ERROR]

    check()
    print(f"{section}: {accepted.total()} entries of {len(accepted)} actions")
    assert accepted.total() > STEPS and len(accepted) > 10


def test_a_state_that_drifts_from_what_was_stored_is_caught(call, monkeypatch):
    apply = recording.apply
    monkeypatch.setattr(recording, "apply", lambda layout, state, step: apply(layout, state, step._replace(at=1)))
    with pytest.raises(AssertionError, match="the stored state differs"):
        run_and_replay(call, "AAA-BBB", monkeypatch, range(3))

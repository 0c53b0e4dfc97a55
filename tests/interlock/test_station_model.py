"""The station's rules against a model of the real yard, which shares none of their code."""

import random
from collections import Counter

from interlock import Refusal, codec
from interlock.station import Step, Yard, apply, decide

LINES, TRAINS = "123", "ABCD"


class World:
    """What is really there, and what the Station Master has really promised."""

    def __init__(self):
        self.standing, self.promised, self.loads, self.forms = [], {}, set(), {}
        self.somewhere = set()  # trains that came in with no line promised

    def on(self, line):
        return [train for train, it in self.standing if it == line]

    def obstructed(self, line):
        return line in self.loads or bool(self.on(line))

    def state(self, line):
        if self.obstructed(line):
            return "blocked" if line in self.loads else "occupied"
        return "nominated" if line in self.promised.values() else "clear"

    def may_promise(self, train, line, piloted):
        rivals = {it for it, there in self.promised.items() if there == line}
        taken = rivals - {train} if piloted else rivals
        return not taken and train not in self.forms and self.obstructed(line) == piloted

    def spoil(self, line):
        self.promised = {train: it for train, it in self.promised.items() if it != line}

    def put(self, train, line):
        self.standing.append((train, line))
        self.spoil(line)

    def play(self, action, train, line, piloted, seq):
        """Whether it should be accepted; if so it happens."""
        match action:
            case "nominate":
                if not self.may_promise(train, line, piloted):
                    return False
                self.promised[train] = line
                self.forms |= {train: seq} if piloted else {}
            case "withdraw_nomination":
                return train not in self.forms and self.promised.pop(train)
            case "cancel_form":
                self.promised.pop(train, None)
                return self.forms.pop(train)
            case "block_running_line":
                self.loads.add(line)
                self.spoil(line)
            case "clear_running_line":
                self.loads.discard(line)
                self.standing = [it for it in self.standing if it[1] != line]
            case "place_train" | "train_arrived":
                self.forms.pop(train, None)
                there = self.promised.pop(train, None)
                if action == "train_arrived" and there:
                    self.put(train, there)
                elif action == "train_arrived":
                    self.somewhere.add(train)
                else:
                    self.somewhere.discard(train)
                    if train not in self.on(line):
                        self.put(train, line)
            case "train_left":
                namesakes = [it for it in self.standing if it[0] == train]
                if len(namesakes) == 1 and train not in self.somewhere:
                    self.standing.remove(namesakes[0])
                elif not namesakes:
                    self.somewhere.discard(train)
                    self.promised.pop(train, None), self.forms.pop(train, None)
        return True


def some_step(dice, world):
    train, line, piloted = dice.choice(TRAINS), dice.choice(LINES), dice.random() < 0.3
    named, here = {"train": train}, {"running_line": line}
    steps = [
        *[("nominate", named | here | {"obstructed": piloted, "loco_pilot": "LP"})] * 4,
        *[("train_arrived", named), ("train_left", named), ("clear_running_line", here)] * 2,
        ("block_running_line", here | {"reason": "Load"}),
        ("place_train", named | here),
        *[("withdraw_nomination", named)] * (train in world.promised),
        *[("cancel_form", {"entry": world.forms.get(train), "recovered": True})] * (train in world.forms),
    ]
    return *dice.choice(steps), train, line, piloted


def test_the_rules_accept_just_what_is_safe_and_show_the_yard_as_it_is():
    outcomes = Counter()
    for seed in range(60):
        dice, world, yard = random.Random(seed), World(), Yard()
        for seq in range(1, 150):
            action, fields, train, line, piloted = some_step(dice, world)
            step = Step(action, seq, fields, seq)
            verdict = decide(yard, step)
            refused = isinstance(verdict, Refusal)
            assert refused != bool(world.play(action, train, line, piloted, seq)), (seed, step, verdict)
            if refused:
                assert verdict.rule and "%(" not in verdict.message()
            else:
                yard = apply(yard, step)
            outcomes[verdict.code if refused else action] += 1
            assert [(yard.line(it).state, list(yard.line(it).trains)) for it in LINES] == [
                (world.state(it), world.on(it)) for it in LINES
            ], (seed, step)
            assert set(yard.unplaced) == world.somewhere
            assert {it.expected: it.name for it in yard.lines if it.nomination} == world.promised
            assert {it.train: it.entry for it in yard.papers} == world.forms
            assert {it.train for it in yard.papers if it.barred} == set(world.forms) - set(world.promised)
        assert Yard.load(codec.dump(yard)) == yard
    assert len(outcomes) == 13 and min(outcomes.values()) > 20, outcomes

"""Entries that version 0.1.0 accepted replay to the very states that it stored, and what they left still holds."""

import pytest

import interlock
from interlock import codec
from tests.interlock.dialogue import Section, refused
from tests.simulator.adapter import FIRST_RELEASE, load_rules
from tests.simulator.procedures import TOPICS
from tests.simulator.run import section_of
from tests.simulator.survey import play_seed


@pytest.fixture(scope="module")
def first():
    return load_rules(FIRST_RELEASE)


def test_every_step_of_many_runs_gives_the_same_stored_state(first):
    actions = set()
    for seed in range(240):
        layout = interlock.Layout.of("X", "Y", *section_of(seed))
        state = interlock.State.new(layout)
        for step, stored in play_seed(first, seed, TOPICS)[0].console.register.history:
            state = interlock.apply(layout, state, interlock.Step(*step[:12], rules=1))
            assert codec.dump(state) == first.codec.dump(stored), (seed, step)
            actions.add(step.action)
    assert {"emergency", "obstruction_removed", "gap", "push_back", "portion_arrived", "end_single_line"} <= actions


def left_by_the_first_rules(first, *steps):
    section, layout = Section(), first.Layout.of("X", "Y")
    state = first.codec.load(codec.dump(section.state))
    for station, action, line, fields in steps:
        section.log.append(None)
        state = first.apply(layout, state, first.Step(action, station, f"SM-{station}", len(section.log), line, fields))
    section.state = codec.load(first.codec.dump(state))
    return section


def test_a_danger_and_its_unanswered_removal_carry_over(first):
    s = left_by_the_first_rules(
        first,
        ("X", "emergency", "up", {"bell": "6", "details": "Rail"}),
        ("Y", "acknowledge", "", {"entry": 3}),
        ("X", "obstruction_removed", "up", {}),
    )
    tree = s.agreed(s.y.emergency("up", bell="6"))
    s.record(s.y.who._replace(action="acknowledge"), entry=5)
    assert [it.entry for it in s.state.line("up").hazards] == [tree.seq]


def test_an_accident_that_held_nothing_now_holds_each_line_until_it_is_lifted(first):
    s = left_by_the_first_rules(
        first, ("X", "suspend", "", {"cause": "accident"}), ("Y", "acknowledge", "", {"entry": 3})
    )
    with refused("suspended_lines_clear"):
        s.x.resume()
    for line in ("up", "down"):
        s.agreed(s.x.obstruction_removed(line))
    s.agreed(s.x.resume())
    s.run_through(s.x, "up", "12601")

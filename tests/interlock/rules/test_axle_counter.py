import pytest

from tests.interlock.dialogue import Section, refused


@pytest.mark.parametrize("instrument", ["axle_counter_panel", "axle_counter_panel_double"])
def test_a_reset_takes_both_ends_their_numbers_and_the_counter(instrument):
    s = Section(instrument)
    x, y = s.ends
    line = s.layout.instrument.lines[0]
    with refused("reset_asked"):
        y.permit_reset(line)
    asked = x.ask_reset(line, reason="Shows occupied")
    with refused("needs_pn"):
        y.acknowledge(asked)
    y.acknowledge(asked, pn=asked.pn)
    with refused("reset_asked"):
        x.permit_reset(line)
    with refused("reset_permitted"):
        x.reset_axle_counter(line, reset_counter="0008")
    s.agreed(y.permit_reset(line))
    x.reset_axle_counter(line, reset_counter="0008")
    assert s.state.ends[0].reset_counter == "0008"
    assert all(entry.red for entry in s.log[2:])


def test_no_reset_with_a_train_in_the_section():
    s = Section("axle_counter_panel")
    s.in_section(s.x, "single", "56601")
    with refused("line_free"):
        s.y.ask_reset("single", reason="Shows occupied")


@pytest.mark.parametrize("meanwhile", ["train", "danger", "test"])
def test_permission_lapses_when_anything_else_happens_on_the_line(meanwhile):
    s = Section("axle_counter_panel")
    s.agreed(s.x.ask_reset("single", reason="Shows occupied"))
    s.agreed(s.y.permit_reset("single"))
    if meanwhile == "train":
        s.y.enquire("single", "56602")
    elif meanwhile == "danger":
        s.agreed(s.y.emergency("single", bell="6", details="Wagon"))
    else:
        s.agreed(s.y.begin_test("single"))
    with refused("reset_permitted"):
        s.x.reset_axle_counter("single", reset_counter="0008")

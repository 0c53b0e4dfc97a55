from tests.interlock.dialogue import MINUTES, Section, refused

AUTHORITY = {"loco_pilot": "LP", "km": "612/4", "clear_to": "Y"}


def test_a_relief_engine_brings_a_failed_train_out():
    """SR 6.02.6."""
    s = Section()
    x, y = s.ends
    with refused("something_to_relieve"):
        y.ask_relief("up", "LE1", reason="Engine failed")
    s.in_section(x, "up", "12601")
    with refused("engine_has_own_number"):
        y.ask_relief("up", "12601", reason="Engine failed")
    asked = y.ask_relief("up", "LE1", reason="Engine failed")
    with refused("relief_agreed"):
        y.issue_relief_authority("up", "LE1", **AUTHORITY)
    x.acknowledge(asked, pn=asked.pn)
    authority = y.issue_relief_authority("up", "LE1", **AUTHORITY)
    assert authority.forms == ("T/A 602",)
    assert authority.facts == {"speed_kmh": 15, "poor_view_kmh": 10, "stranded": ["12601"]}
    with refused("only_stranded_trains"):
        x.ask_relief("up", "LE2", reason="From the rear too")
    s.enter(y, "up", "LE1")
    s.agreed(y.train_out("up", "12601", proof="tail_lamp"))
    assert s.shows("up") == ("train_on_line", "LE1")
    s.agreed(y.train_out("up", "LE1", proof="tail_lamp"))
    assert all(entry.red for entry in s.log[asked.seq - 1 :])
    s.line_clear(x, "up", "16305")


def test_a_train_is_brought_out_in_parts():
    s = Section()
    x, y = s.ends
    s.in_section(x, "up", "GFCJ")
    s.agreed(y.portion_arrived("up", "GFCJ", details="Engine and 20 wagons", km="612/4"))
    with refused("needs_last_portion"):
        y.train_out("up", "GFCJ", proof="tail_lamp")
    with refused("needs_last_portion"):
        x.push_back("up", "GFCJ")
    assert s.agreed(x.train_out("up", "GFCJ", proof="tail_lamp", last_portion=True)).red
    assert s.shows("up") == ("line_closed", None)


def test_no_train_follows_one_that_has_left_a_portion_behind():
    s = Section()
    s.in_section(s.x, "up", "GFCJ")
    s.interrupted()
    s.wait(30 * MINUTES)
    s.x.issue_authority("up", "12601", loco_pilot="LP")
    s.y.portion_arrived("up", "GFCJ", details="Engine and 20 wagons")
    with refused("not_barred"):
        s.x.train_entering("up", "12601")


def test_after_a_runaway_the_engine_waits_for_the_vehicles_to_stop():
    s = Section()
    s.agreed(s.x.emergency("up", bell="6-5", details="Four wagons"))
    s.agreed(s.x.ask_relief("up", "LE1", reason="To fetch the wagons"))
    s.wait(29 * MINUTES)
    with refused("vehicles_at_rest"):
        s.x.issue_relief_authority("up", "LE1", **AUTHORITY)
    s.wait(MINUTES)
    s.x.issue_relief_authority("up", "LE1", **AUTHORITY)


def test_a_single_line_instrument_is_suspended_for_it():
    s = Section("tokenless_handle")
    s.in_section(s.x, "single", "56601")
    s.agreed(s.y.ask_relief("single", "LE1", reason="Engine failed"))
    with refused("suspended_for_relief"):
        s.y.issue_relief_authority("single", "LE1", **AUTHORITY)
    s.agreed(s.y.suspend(cause="relief_train"))
    s.y.issue_relief_authority("single", "LE1", **AUTHORITY)


def test_a_newer_danger_voids_the_agreement():
    s = Section()
    s.in_section(s.x, "up", "12601")
    asked = s.y.ask_relief("up", "LE1", reason="Engine failed")
    s.agreed(s.x.emergency("up", bell="6", details="Fire"))
    s.agreed(asked)
    with refused("relief_agreed"):
        s.y.issue_relief_authority("up", "LE1", **AUTHORITY)


def test_a_second_relief_train_follows_the_first():
    s = Section()
    s.sent("12601")
    for end, train in ((s.x, "ARMV"), (s.y, "ART")):
        s.agreed(end.ask_relief("up", train, reason="Derailment"))
        authority = end.issue_relief_authority("up", train, **AUTHORITY)
        s.enter(end, "up", train)
    assert authority.facts["stranded"] == ["12601", "ARMV"]
    s.agreed(s.x.train_out("up", "12601", proof="tail_lamp"))
    assert s.working("up") == "paper"  # it was hauled back (BWM 6.13(l))

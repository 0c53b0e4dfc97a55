from tests.interlock.dialogue import Section, refused

WHY = {"reason": "Derailment on the Down line", "certified_by": "SSE/P.Way"}


def begun():
    s = Section()
    s.agreed(s.x.start_single_line("up", **WHY))
    s.agreed(s.x.adopt_means(means="block_phone"))
    return s


def test_temporary_single_line_working():
    """SR 6.02.1."""
    s = begun()
    x, y = s.ends
    with refused("line_not_shut"):
        y.enquire_on_paper("down", "12602")
    wrong_line = s.ticket(y, "up", "12602")
    assert wrong_line.forms == ("T/D 602",)
    assert wrong_line.facts == {"means": "block_phone", "wrong_line": True, "first_train_kmh": 25}
    s.enter(y, "up", "12602")
    with refused("line_free"):
        x.enquire_on_paper("up", "12601")
    with refused("single_line_clear"):
        x.end_single_line(certified_by="SSE/P.Way")
    s.out(y, "up", "12602")
    assert s.run_on_ticket(x, "up", "12601").facts["first_train_kmh"] == 25
    assert "first_train_kmh" not in s.run_on_ticket(y, "up", "12604").facts
    with refused("no_single_line_working"):
        x.resume()
    s.agreed(x.end_single_line(certified_by="SSE/P.Way"))
    assert s.run_on_ticket(y, "down", "12606").forms == ("T/D 1425",)
    s.agreed(x.resume())
    assert all(entry.red for entry in s.log[2:])


def test_a_train_that_turned_back_was_not_the_first_over_the_line():
    s = begun()
    s.ticket(s.y, "up", "12602")
    s.enter(s.y, "up", "12602")
    s.agreed(s.y.push_back("up", "12602"))
    assert s.ticket(s.y, "up", "12604").facts["first_train_kmh"] == 25


def test_the_usable_line_must_be_clear_and_the_other_admits_nothing_more():
    s = Section()
    x, y = s.ends
    s.in_section(x, "up", "12601")
    s.line_clear(y, "down", "12602")
    with refused("usable_line_clear"):
        x.start_single_line("up", **WHY)
    s.out(x, "up", "12601")
    s.agreed(x.start_single_line("up", **WHY))
    with refused("not_barred"):
        y.train_entering("down", "12602", left_before_failure=True)


def test_a_train_on_the_shut_line_does_not_wait_for_the_acknowledgement():
    s = Section()
    s.in_section(s.y, "down", "12602")
    s.x.start_single_line("up", **WHY)
    s.out(s.y, "down", "12602")
    assert s.shows("down") == ("line_closed", None)


def test_with_no_communication_the_right_lines_end_begins_it_and_may_end_it_until_the_other_knows():
    """SR 6.02.2."""
    s = Section()
    s.interrupted()
    with refused("right_line_if_alone"):
        s.y.start_single_line("up", reason="Derailment", certified_by="PWI")
    s.x.start_single_line("up", reason="Derailment", certified_by="PWI")
    assert s.x.offer("end_single_line") and not s.y.offer("end_single_line")
    s.x.open_communication("up", "LE1", vehicle="light_engine", loco_pilot="LP")
    s.x.train_entering("up", "LE1")
    s.y.train_out("up", "LE1", proof="tail_lamp")
    with refused("not_interrupted"):
        s.x.end_single_line(certified_by="PWI")

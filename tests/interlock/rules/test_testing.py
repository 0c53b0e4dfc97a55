from tests.interlock.dialogue import ALL_MEANS, Section, refused


def test_testing_the_instrument():
    """BWM 6.11(f)."""
    s = Section()
    official = s.engineer
    assert s.agreed(official.begin_test("up")).bells == ("16",)
    s.agreed(official.ask_test_line_clear("up"))
    assert s.shows("up") == ("line_clear", "TEST")
    with refused("known_train"):
        s.x.train_entering("up", "TEST")
    with refused("line_free"):
        s.x.enquire("up", "12601")
    with refused("test_at_line_closed"):
        official.end_test("up")
    s.agreed(official.cancel_test_line_clear("up"))
    s.agreed(s.y.begin_test("down"))  # repeated from the other end
    s.agreed(s.y.end_test("down"))
    assert s.agreed(official.end_test("up")).bells == ("16",)
    assert all(entry.red for entry in s.log[2:])
    s.line_clear(s.x, "up", "12601")


def test_a_testing_signal_given_in_error_frees_the_line():
    s = Section()
    s.agreed(s.x.signal_in_error(entry=s.x.begin_test("up").seq))
    s.x.enquire("up", "12601")


def test_a_test_does_not_hold_the_line_through_a_total_interruption():
    s = Section()
    s.agreed(s.engineer.begin_test("up"))
    s.agreed(s.engineer.ask_test_line_clear("up"))
    s.x.suspend(cause="other")
    s.x.interrupt(unavailable=ALL_MEANS)
    s.x.issue_authority("up", "12601", loco_pilot="LP")


def test_a_train_reported_in_the_section_ends_the_test():
    s = Section()
    s.agreed(s.engineer.begin_test("up"))
    s.agreed(s.engineer.ask_test_line_clear("up"))
    s.agreed(s.y.irregularity("up", "12601", kind="train_still_in_section"))
    with refused("own_test"):
        s.engineer.cancel_test_line_clear("up")
    s.out(s.x, "up", "12601")
    assert s.shows("up") == ("line_closed", None)

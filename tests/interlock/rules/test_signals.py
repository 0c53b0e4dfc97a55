from tests.interlock.dialogue import Section, refused


def test_a_signal_is_acknowledged_once_and_by_the_other_end():
    s = Section()
    call = s.x.call_attention()
    with refused("not_already_calling"):
        s.x.call_attention()
    with refused("by_receiver"):
        s.x.acknowledge(call)
    s.x.enquire("up", "12601")  # a call holds no line
    assert s.y.acknowledge(call).bells == ("1",)
    with refused("signal_awaited"):
        s.y.acknowledge(call)


def test_train_entering_given_in_error():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    entering = x.train_entering("up", "12601")
    with refused("own_train_entering"):
        y.signal_in_error(entry=entering.seq)
    error = x.signal_in_error(entry=entering.seq)
    assert (error.bells, s.shows("up")) == (("5",), ("train_on_line", "12601"))
    with refused("signal_awaited"):
        y.acknowledge(entering)
    y.acknowledge(error)
    assert s.shows("up") == ("line_clear", "12601")


def test_withdrawing_train_entering_does_not_undo_a_report_that_the_train_is_inside():
    s = Section()
    s.line_clear(s.x, "up", "12601")
    entering = s.x.train_entering("up", "12601")
    s.y.irregularity("up", "12601", kind="train_still_in_section")
    s.agreed(s.x.signal_in_error(entry=entering.seq))
    assert s.shows("up") == ("train_on_line", "12601")


def test_either_end_may_call_train_out_an_error_and_the_line_stays_occupied():
    s = Section()
    s.in_section(s.x, "up", "12601")
    out = s.y.train_out("up", "12601", proof="tail_lamp")
    s.agreed(s.x.signal_in_error(entry=out.seq, reason="Three beats heard"))
    assert s.shows("up") == ("train_on_line", "12601")
    s.out(s.x, "up", "12601")


def test_a_danger_signal_cannot_be_withdrawn():
    s = Section()
    danger = s.y.emergency("up", bell="6", details="Cattle")
    with refused("may_be_withdrawn"):
        s.y.signal_in_error(entry=danger.seq)


def test_a_number_that_may_be_left_out_is_flagged_when_absent_and_never_holds_a_danger_up():
    s = Section(rule_book="scr")
    assert s.x.emergency("up", bell="6").facts["omitted"] == ["pn"]
    danger = s.x.emergency("up", bell="6", under_pn=True)
    for _ in range(3):
        with refused("wrong_pn"):
            s.y.acknowledge(danger, pn="07")
    assert s.y.acknowledge(danger).bells == ("6",)

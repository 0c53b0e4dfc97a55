from tests.interlock.dialogue import ALL_MEANS, MINUTES, Section, refused


def test_interruption_is_total_only_when_everything_has_failed():
    s = Section()
    s.x.suspend("up", cause="lss_free")
    with refused("section_suspended"):
        s.x.interrupt(unavailable=ALL_MEANS)
    s.x.suspend(cause="other")
    with refused("every_means_failed"):
        s.x.interrupt(unavailable=ALL_MEANS[:4])
    s.x.interrupt(unavailable=ALL_MEANS)
    assert (s.working("down"), s.state.awaited) == ("interrupted", ())


def test_trains_follow_thirty_minutes_apart():
    """SR 6.02.3."""
    s = Section()
    x, y = s.ends
    s.interrupted()
    first = x.issue_authority("up", "12601", loco_pilot="LP")
    assert (first.forms, first.facts) == (("T/C 602",), {"speed_kmh": 25, "poor_view_kmh": 10})
    with refused("only_trains_ahead"):
        x.issue_authority("up", "16305", loco_pilot="LP")
    s.wait(5 * MINUTES)
    assert x.train_entering("up", "12601").bells == ()
    s.wait(30 * MINUTES - 1)
    with refused("interval_passed", saying="1 more minutes"):
        x.issue_authority("up", "16305", loco_pilot="LP")
    s.wait(1)
    with refused("not_already_inside"):
        x.issue_authority("up", "12601", loco_pilot="LP")
    assert x.issue_authority("up", "16305", loco_pilot="LP").facts["train_ahead"] == "12601"
    x.train_entering("up", "16305")
    y.train_out("up", "12601", proof="tail_lamp")
    assert s.shows("up") == ("train_on_line", "16305")
    with refused("every_train_accounted_for"):
        y.restore(means="vhf")
    y.train_out("up", "16305", proof="tail_lamp")
    restore = y.restore(means="vhf")
    assert (restore.forms, s.working("up")) == (("T/I 602",), "interrupted")
    with refused("acknowledged"):
        x.issue_authority("up", "12603", loco_pilot="LP")
    x.acknowledge(restore)
    assert x.enquire_on_paper("up", "12603").facts == {"means": "vhf"}


def test_the_interval_counts_from_a_train_sent_on_the_instrument_even_if_it_is_out():
    s = Section()
    s.run_through(s.x, "up", "12601")
    s.interrupted()
    with refused("interval_passed", saying="30 more minutes"):
        s.x.issue_authority("up", "16305", loco_pilot="LP")
    s.y.issue_authority("down", "12602", loco_pilot="LP")


def test_no_authority_against_a_shunt_or_a_line_clear():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    s.line_clear(y, "down", "70123", purpose="block_back")
    x.issue_order("down", "70123", loco_pilot="LP")
    s.enter(x, "down", "70123")
    s.interrupted()
    for end, line in ((x, "up"), (y, "down")):
        with refused("only_trains_ahead"):
            end.issue_authority(line, "16305", loco_pilot="LP")
    assert not x.shunt_complete("down", "70123").pn
    x.ask_cancel("up", reason="To go on T/C 602")
    x.cancel("up")  # the train is at X's platform, and nobody can be asked
    x.issue_authority("up", "12601", loco_pilot="LP")


def test_an_unused_authority_is_taken_back():
    s = Section()
    s.interrupted()
    s.x.issue_authority("up", "12601", loco_pilot="LP")
    with refused("runs_on_line_clear"):
        s.x.ask_cancel("up", reason="Engine failed")
    with refused("needs_recovered"):
        s.x.cancel_authority("up", recovered=False)
    s.x.cancel_authority("up", recovered=True)
    s.x.issue_authority("up", "16305", loco_pilot="LP")


def test_a_train_out_sent_just_before_may_still_be_acknowledged():
    s = Section()
    s.in_section(s.x, "up", "12601")
    out = s.y.train_out("up", "12601", proof="tail_lamp")
    s.interrupted()
    s.x.acknowledge(out)
    assert s.shows("up") == ("line_closed", None)


def test_alone_each_end_lifts_only_the_danger_that_it_reported():
    s = Section()
    x, y = s.ends
    s.interrupted()
    y.emergency("up", bell="6", details="Landslip")
    tree = x.emergency("up", bell="6", details="Tree")
    with refused("own_danger_if_alone"):
        y.obstruction_removed("up", entry=tree.seq)
    x.obstruction_removed("up", entry=tree.seq)
    with refused("own_danger_if_alone"):
        x.obstruction_removed("up")
    with refused("no_danger"):
        x.issue_authority("up", "12601", loco_pilot="LP")
    y.obstruction_removed("up")
    x.issue_authority("up", "12601", loco_pilot="LP")


def test_a_restoration_that_gets_no_answer_is_withdrawn():
    s = Section()
    s.interrupted()
    restore = s.x.restore(means="block_phone")
    s.x.signal_in_error(entry=restore.seq)
    s.x.issue_authority("up", "12601", loco_pilot="LP")

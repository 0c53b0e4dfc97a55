from tests.interlock.dialogue import Person, Section, refused


def test_nothing_is_signalled_before_charge_is_taken():
    s = Section(in_charge=False)
    with refused("in_charge"):
        s.x.enquire("up", "12601")
    assert not s.x.take_charge(test="passed").red
    s.x.enquire("up", "12601")


def test_relief_with_a_train_in_the_section():
    s = Section()
    relief = Person(s, "X", "SM-X2")
    s.in_section(s.x, "up", "12601")
    with refused("needs_reason"):
        relief.take_charge(test="passed")
    with refused("needs_reason"):
        s.x.hand_over()
    handed = s.x.hand_over(reason="12601 is held outside Y")
    assert handed.facts["outstanding"] == [{"what": "entered", "line": "up", "detail": "12601"}]
    relief.take_charge(test="passed")
    out = s.y.train_out("up", "12601", proof="tail_lamp")
    with refused("in_charge"):
        s.x.acknowledge(out)
    relief.acknowledge(out)


def test_charge_is_taken_with_a_reason_from_one_who_did_not_hand_over():
    s = Section()
    taken = Person(s, "X", "SM-X2").take_charge(test="passed", reason="Taken ill")
    assert taken.facts["relieved"] == "SM-X"
    with refused("in_charge"):
        s.x.enquire("up", "12601")


def test_one_person_is_never_in_charge_at_both_ends():
    s = Section()
    s.y.hand_over()
    crossed_over = Person(s, "Y", "SM-X")
    with refused("needs_reason", saying="still in charge at X"):
        crossed_over.take_charge(test="passed")
    crossed_over.take_charge(test="passed", reason="Transferred")
    with refused("in_charge"):
        s.x.enquire("up", "12601")


def test_a_failed_test_suspends_both_lines():
    s = Section()
    failed = s.x.take_charge(test="failed")
    assert failed.red
    assert (s.working("up"), s.working("down"), s.state.failure.causes) == ("paper", "paper", ("lss_free",))
    with refused("acknowledged"):
        s.x.adopt_means(means="block_phone")
    s.y.acknowledge(failed)
    s.x.adopt_means(means="block_phone")


def test_on_a_handle_instrument_the_test_is_of_the_handle():
    s = Section("tokenless_handle")
    s.x.take_charge(test="failed")
    assert s.state.failure.causes == ("handle_free",)


def test_handing_over_lists_all_that_is_outstanding_and_the_counters():
    s = Section("axle_counter_panel_double")
    s.x.take_charge(test="passed", counter="0412", reset_counter="0007")
    s.agreed(s.x.impose_block("down", reason="Tamping"))
    s.x.issue_station_order("up", "70123", loco_pilot="LP", movement="Road 1 to siding")
    s.agreed(s.x.suspend("down", cause="line_block"))
    s.y.emergency("up", bell="6", details="Cattle")
    facts = s.x.hand_over(counter="0413").facts
    assert facts["readings"] == {"counter": "0413", "reset_counter": "0007"}
    listed = [item["what"] for item in facts["outstanding"]]
    assert listed == ["danger", "line_block", "suspended", "station_order", "unacknowledged"]


def test_any_station_master_may_raise_an_alarm_but_do_nothing_else():
    s = Section()
    off_duty = Person(s, "X", "SM-X2")
    assert {"emergency", "irregularity", "suspend"} <= {offer.action for offer in off_duty.offers()}
    off_duty.emergency("up", bell="6", details="Tree")
    off_duty.irregularity("down", "12602", kind="arrived_without_line_clear")
    off_duty.suspend(cause="contact")
    with refused("in_charge"):
        off_duty.note(text="Seen")


def test_the_test_is_left_out_only_when_the_instrument_is_busy_or_with_a_reason():
    s = Section()
    with refused("tested_if_it_can_be"):
        s.x.take_charge(test="not_tested")
    s.sent("12601")
    assert not s.x.take_charge(test="not_tested").red

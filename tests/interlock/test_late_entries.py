from tests.interlock.dialogue import MINUTES, Section, refused


def test_a_late_entry_never_goes_before_its_lines_last():
    s = Section()
    s.wait(60 * MINUTES)
    earlier = s.clock - 30 * MINUTES
    s.x.enquire("up", "12601", at=earlier)
    with refused("in_time_order"):
        s.y.give_pn("up", "12601", at=earlier - 1)
    s.y.give_pn("up", "12601", at=earlier)
    s.y.enquire("down", "12602", at=earlier - 10 * MINUTES)
    with refused("in_time_order"):
        s.y.suspend(cause="other", at=earlier - 1)


def test_charge_is_not_back_dated_past_the_last_relief():
    s = Section()
    with refused("in_time_order"):
        s.x.hand_over(at=s.clock - 1)


def consented_ten_minutes_ago():
    s = Section("tokenless_handle")
    s.line_clear(s.x, "single", "56601")
    s.x.ask_cancel("single", reason="Crossing changed")
    s.wait(10 * MINUTES)
    return s, s.y.consent("single", at=s.clock - 10 * MINUTES).step.at


def test_waits_between_late_entries_count_by_their_own_times():
    s, consented = consented_ten_minutes_ago()
    with refused("time_released"):
        s.x.cancel("single", at=consented + 119)
    s.x.cancel("single", at=consented + 120)


def test_back_dating_does_not_cut_a_live_wait_short():
    s, _ = consented_ten_minutes_ago()
    with refused("time_released", saying="120 seconds"):
        s.x.cancel("single")
    s.wait(120)
    s.x.cancel("single")

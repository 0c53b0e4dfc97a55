import pytest

from tests.interlock.dialogue import WRONG_PN, Section, refused

YARD = {"loco_pilot": "LP", "movement": "Road 2 to the siding"}


def test_block_forward():
    """BWM 6.11(c)."""
    s = Section()
    x, y = s.ends
    pn = s.line_clear(x, "up", "70123", purpose="block_forward")
    assert s.shows("up") == ("train_on_line", "70123")
    with refused("shunt_has_order"):
        x.train_entering("up", "70123")
    order = x.issue_order("up", "70123", loco_pilot="LP", shunt_key=True)
    assert (order.forms, order.pn) == (("T/806",), pn)
    assert s.enter(x, "up", "70123").bells == ("3",)
    with refused("not_a_shunt"):
        y.train_out("up", "70123", proof="tail_lamp")
    with refused("needs_key_restored"):
        x.shunt_complete("up", "70123")
    complete = x.shunt_complete("up", "70123", key_restored=True)
    assert (complete.bells, complete.pn, s.state.authorities()) == (("5",), "", set())
    y.acknowledge(complete)
    assert s.shows("up") == ("line_closed", None)
    assert all(entry.red for entry in s.log[2:])


def test_block_back():
    """BWM 6.11(d): Y asks, and X gives the number and shunts."""
    s = Section()
    x, y = s.ends
    with refused("by_sending_end"):
        x.enquire("down", "70123", purpose="block_back")
    s.line_clear(y, "down", "70123", purpose="block_back")
    with refused("by_origin"):
        y.issue_order("down", "70123", loco_pilot="LP")
    x.issue_order("down", "70123", loco_pilot="LP")
    assert s.enter(x, "down", "70123").bells == ("1",)
    s.agreed(x.shunt_complete("down", "70123"))
    s.line_clear(y, "down", "12602")


def test_on_south_central_railway_the_shunting_end_asks_and_a_number_ends_it():
    s = Section(rule_book="scr")
    x, y = s.ends
    with refused("receiving_end_only_blocks_back"):
        x.enquire("down", "12601")
    s.line_clear(x, "down", "70123", purpose="block_back")
    x.issue_order("down", "70123", loco_pilot="LP")
    s.enter(x, "down", "70123")
    complete = x.shunt_complete("down", "70123")
    with refused("needs_pn"):
        y.acknowledge(complete)
    with refused("wrong_pn"):
        y.acknowledge(complete, pn=WRONG_PN)
    assert y.acknowledge(complete, pn=complete.pn).repeats == complete.seq


def test_a_closing_number_misheard_three_times_is_withdrawn_and_given_again():
    s = Section(rule_book="scr")
    x, y = s.ends
    s.line_clear(x, "up", "70123", purpose="block_forward")
    x.issue_order("up", "70123", loco_pilot="LP")
    s.enter(x, "up", "70123")
    complete = x.shunt_complete("up", "70123")
    for _ in range(3):
        with refused("wrong_pn"):
            y.acknowledge(complete, pn=WRONG_PN)
    with refused("pn_not_spent", saying="Signal Given In Error"):
        y.acknowledge(complete, pn=complete.pn)
    s.agreed(x.signal_in_error(entry=complete.seq))
    s.agreed(x.shunt_complete("up", "70123"))
    assert s.shows("up") == ("line_closed", None)


def test_block_forward_during_a_failure():
    s = Section()
    x, y = s.ends
    s.on_paper()
    x.enquire_on_paper("up", "70123", purpose="block_forward")
    pn = y.reply_on_paper("up", "70123").pn
    with refused("not_a_shunt"):
        x.issue_ticket("up", "70123", pn=pn, loco_pilot="LP")
    with refused("needs_pn"):
        x.issue_order("up", "70123", loco_pilot="LP")
    x.issue_order("up", "70123", pn=pn, loco_pilot="LP")
    s.enter(x, "up", "70123")
    assert s.agreed(x.shunt_complete("up", "70123")).gives_pn


def test_repeating_a_private_number_does_not_take_a_shunt_out_of_the_section():
    s = Section()
    x, y = s.ends
    s.on_paper()
    y.enquire_on_paper("down", "70123", purpose="block_back")
    pn = x.reply_on_paper("down", "70123").pn
    s.agreed(x.irregularity("down", "70123", kind="entered_without_authority"))
    with refused("pn_awaits_repeating"):
        y.ask_line_clear("down", "70123", pn=pn)
    s.agreed(x.shunt_complete("down", "70123"))
    assert not s.state.line("down").moves


def test_block_back_during_a_failure():
    s = Section()
    x, y = s.ends
    s.on_paper()
    y.enquire_on_paper("down", "70123", purpose="block_back")
    pn = x.reply_on_paper("down", "70123").pn
    with refused("own_pn_repeated"):
        x.issue_order("down", "70123", pn=pn, loco_pilot="LP")
    y.ask_line_clear("down", "70123", pn=pn)
    assert x.issue_order("down", "70123", loco_pilot="LP").pn == pn


def test_a_shunt_agreed_before_the_failure_is_agreed_again_by_message():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "70123", purpose="block_forward")
    s.on_paper()
    with refused("messages_exchanged"):
        x.issue_order("up", "70123", loco_pilot="LP")
    with refused("same_purpose"):
        x.enquire_on_paper("up", "70123")
    x.enquire_on_paper("up", "70123", purpose="block_forward")
    x.issue_order("up", "70123", pn=y.reply_on_paper("up", "70123").pn, loco_pilot="LP")


def test_a_material_train_has_a_time_to_return_by():
    s = Section()
    s.line_clear(s.x, "up", "MT7", purpose="block_forward", train_type="material")
    with refused("needs_return_by"):
        s.x.issue_order("up", "MT7", loco_pilot="LP")
    s.x.issue_order("up", "MT7", loco_pilot="LP", return_by="11:30")
    assert s.state.line("up").holder.return_by == "11:30"


@pytest.mark.parametrize("train_type", ["officer_trolley", "trolley"])
def test_only_an_officers_trolley_runs_through_on_block_back(train_type):
    """BWM 6.16(2)(c)."""
    s = Section()
    x, y = s.ends
    s.line_clear(y, "down", "MT1", purpose="block_back", train_type=train_type)
    x.issue_order("down", "MT1", loco_pilot="Officer")
    s.enter(x, "down", "MT1")
    if train_type == "trolley":
        with refused("officers_trolley"):
            y.trolley_through("down", "MT1")
    else:
        s.agreed(y.trolley_through("down", "MT1"))
        assert s.shows("down") == ("line_closed", None)


@pytest.mark.parametrize("instrument", ["tokenless_handle", "tokenless_push_button", "token", "axle_counter_panel"])
def test_a_single_line_is_blocked_back_and_never_forward(instrument):
    s = Section(instrument)
    x, y = s.ends
    with refused("block_forward_on_double_line"):
        x.enquire("single", "70123", purpose="block_forward")
    s.line_clear(y, "single", "70123", purpose="block_back")
    x.issue_order("single", "70123", loco_pilot="LP", shunt_key=True)
    s.enter(x, "single", "70123")
    with refused("line_free"):
        y.enquire("single", "56602")
    s.agreed(x.shunt_complete("single", "70123", key_restored=True))
    s.line_clear(y, "single", "56602")


def test_shunting_across_the_approach_and_line_clear_exclude_each_other():
    """GR 8.05."""
    s = Section()
    x, y = s.ends
    with refused("fouls_own_approach"):
        x.issue_station_order("up", "70123", fouls=True, **YARD)
    order = y.issue_station_order("up", "70123", fouls=True, **YARD)
    assert (order.forms, order.red) == (("T/806",), True)
    with refused("approach_clear"):
        s.line_clear(x, "up", "12601")
    with refused("station_order_stands"):
        x.cancel_station_order(entry=order.seq)
    y.cancel_station_order(entry=order.seq)
    y.give_line_clear("up", "12601")
    with refused("nothing_approaching"):
        y.issue_station_order("up", "70123", fouls=True, **YARD)
    y.issue_station_order("up", "70123", **YARD)


def test_a_shunt_follows_a_departing_train_and_is_then_blocked_forward():
    """GR 8.06(3)."""
    s = Section()
    order = {"loco_pilot": "LP", "instruction": "SWR 5.2"}
    with refused("behind_one_train"):
        s.x.shunt_behind_train("up", "SH1", **order)
    s.sent("12601")
    with refused("shunt_has_own_number"):
        s.x.shunt_behind_train("up", "12601", **order)
    assert s.agreed(s.x.shunt_behind_train("up", "SH1", **order)).forms == ("T/806",)
    s.enter(s.x, "up", "SH1")
    with refused("left_behind"):
        s.y.allow_block_forward("up", "SH1")
    s.out(s.x, "up", "12601")
    s.agreed(s.y.allow_block_forward("up", "SH1"))
    assert s.shows("up") == ("train_on_line", "SH1")
    s.agreed(s.x.shunt_complete("up", "SH1"))
    s.run_through(s.x, "up", "16305")


def test_a_shunt_key_that_runs_through_with_a_trolley_holds_the_line_until_it_is_back():
    s = Section()
    x, y = s.ends
    s.line_clear(y, "down", "MT1", purpose="block_back", train_type="officer_trolley")
    x.issue_order("down", "MT1", loco_pilot="Officer", shunt_key=True)
    s.enter(x, "down", "MT1")
    s.agreed(y.trolley_through("down", "MT1"))
    with refused("nothing_unaccounted_for"):
        y.enquire("down", "12602")
    x.occurrence(topic="shunt_key_back", text="Brought back by road")
    y.enquire("down", "12602")

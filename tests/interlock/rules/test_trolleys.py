"""Trolleys and lorries (SR 15.25 to 15.27)."""

import pytest

from tests.interlock.dialogue import LAYOUTS, Section, refused


def follow(s, train):
    s.x.ask_following_trolley(s.line, train, clear_day=True)
    pn = s.y.permit_following_trolley(s.line, train).pn
    return s.x.issue_following_permit(s.line, train, pn=pn, loco_pilot="AEN")


@pytest.mark.parametrize(("instrument", "rule_book"), LAYOUTS)
def test_the_section_stays_occupied_until_the_last_following_trolley_is_in(instrument, rule_book):
    s = Section(instrument, rule_book)
    s.sent("12601")
    for trolley in ("MT1", "MT2"):
        assert follow(s, trolley).forms == ("T/1525",)
        s.enter(s.x, s.line, trolley)
    s.out(s.x, s.line, "12601", **s.token)
    s.out(s.x, s.line, "MT1")
    with refused("line_free"):
        s.x.enquire(s.line, "12603")
    assert s.out(s.x, s.line, "MT2").red
    assert s.shows(s.line) == ("line_closed", None)


def test_a_trolley_follows_only_a_train_from_its_own_end_by_clear_day():
    s = Section()
    with refused("train_runs_ahead"):
        s.x.ask_following_trolley("up", "MT", clear_day=True)
    s.sent("12601")
    with refused("train_runs_ahead"):
        s.y.ask_following_trolley("up", "MT", clear_day=True)
    with refused("by_clear_day"):
        s.x.ask_following_trolley("up", "MT", clear_day=False)
    with refused("has_own_number"):
        s.x.ask_following_trolley("up", "12601", clear_day=True)
    s.x.ask_following_trolley("up", "MT", clear_day=True)
    with refused("one_trolley_at_a_time"):
        s.x.ask_following_trolley("up", "MT2", clear_day=True)


def test_no_second_token_comes_out_for_a_following_trolley():
    s = Section("token")
    s.sent("12601")
    follow(s, "MT")
    with refused("goes_on_a_token"):
        s.x.issue_token("single", "MT", token="9")


def test_no_trolley_follows_a_trolley_or_lorry_that_has_the_section_to_itself():
    s = Section("tokenless_handle")
    s.x.enquire("single", "TR2", train_type="trolley")
    s.x.ask_line_clear("single", "TR2", pn=s.y.give_pn("single", "TR2").pn)
    s.y.give_line_clear("single", "TR2")
    s.enter(s.x, "single", "TR2")
    with refused("train_runs_ahead"):
        s.x.ask_following_trolley("single", "MT", clear_day=True)


def test_no_trolley_follows_a_train_that_a_danger_has_overtaken():
    s = Section()
    s.sent("12601")
    s.x.ask_following_trolley("up", "MT", clear_day=True)
    pn = s.y.permit_following_trolley("up", "MT").pn
    s.agreed(s.y.emergency("up", bell="6"))
    with refused("train_runs_ahead"):
        s.x.issue_following_permit("up", "MT", pn=pn, loco_pilot="AEN")


def test_trains_run_past_an_unprotected_trolley_under_caution_orders():
    s = Section()
    x, y = s.ends
    notice = s.agreed(x.trolley_notice("up", "PT4", km="77", in_charge="JE"))
    assert (notice.forms, notice.red, notice.gives_pn) == (("T/1518",), True, True)
    s.run_through(y, "down", "12602")
    s.line_clear(x, "up", "12601")
    with refused("has_caution_order"):
        x.train_entering("up", "12601")
    with refused("restriction_stands"):
        x.cancel_caution(entry=notice.seq)
    removal = y.end_trolley_notice(entry=notice.seq)
    with refused("caution_settled"):
        x.end_trolley_notice(entry=notice.seq)
    s.agreed(removal)
    s.enter(x, "up", "12601")
    with refused("notice_stands"):
        y.end_trolley_notice(entry=notice.seq)


def test_only_a_trolley_that_was_offered_as_one_gets_a_motor_trolley_permit():
    s = Section()
    x, y = s.ends
    s.on_paper("trolley")
    x.enquire_on_paper("up", "MT", train_type="trolley")
    permit = x.issue_ticket("up", "MT", pn=y.reply_on_paper("up", "MT").pn, loco_pilot="AEN", motor_trolley=True)
    assert permit.forms == ("T/A 1525",)
    x.spoil_ticket("up", reason="Blot")
    y.enquire_on_paper("down", "12602")
    with refused("offered_as_trolley"):
        y.issue_ticket("down", "12602", pn=x.reply_on_paper("down", "12602").pn, loco_pilot="LP", motor_trolley=True)

"""Cautions and caution orders (GR 4.09, SR Appendix I)."""

import pytest

from interlock.rules.cautions import distance
from interlock.rules.duty import outstanding
from tests.interlock.dialogue import WRONG_PN, Section, refused


@pytest.fixture
def s():
    return Section()


def impose(s, line="", km="77/3", **more):
    return s.agreed(s.x.impose_caution(line, km=km, speed=20, reason="Weld failure", **more))


def order(s, sender, line, train):
    return sender.issue_caution_order(line, train, loco_pilot="LP")


def test_a_restriction_reaches_each_train_on_its_line_until_its_cancellation_is_repeated(s):
    x, y = s.ends
    caution = impose(s, "up", each_train=True)
    assert {"what": "caution", "line": "up", "detail": "77/3, 20 km/h"} in outstanding(s.state)
    s.run_through(y, "down", "12602")
    for train in ("12601", "12603"):
        s.line_clear(x, "up", train)
        with refused("has_caution_order"):
            x.train_entering("up", train, left_before_warning=True)
        assert order(s, x, "up", train).forms == ("T/409",)
        s.enter(x, "up", train)
        with refused("yet_to_enter"):
            order(s, x, "up", train)
        s.out(x, "up", train)
    cancellation = y.cancel_caution(entry=caution.seq)
    with refused("caution_settled"):
        x.cancel_caution(entry=caution.seq)
    with refused("wrong_pn"):
        x.acknowledge(cancellation, pn=WRONG_PN)
    assert s.state.cautions
    s.agreed(cancellation)
    s.run_through(x, "up", "12605")


def test_other_cautions_only_remind_and_with_none_the_order_is_nil(s):
    s.line_clear(s.x, "up", "12601")
    assert order(s, s.x, "up", "12601").forms == ("T/A 409",)
    s.line_clear(s.y, "down", "12602")
    impose(s)
    s.enter(s.y, "down", "12602")
    with refused("has_caution_order"):  # its Loco Pilot has been told that nothing is in force
        s.x.train_entering("up", "12601")


def test_an_outdated_order_lets_no_train_go_but_one_that_had_gone_is_recorded(s):
    impose(s, each_train=True)
    s.line_clear(s.x, "up", "12601")
    order(s, s.x, "up", "12601")
    impose(s, km="80")
    with refused("has_caution_order"):
        s.x.train_entering("up", "12601")
    assert s.x.offer("train_entering", "up").needs == ("left_before_warning",)
    s.x.train_entering("up", "12601", left_before_warning=True)


def test_an_order_that_bears_a_wrong_number_is_written_again(s):
    impose(s, each_train=True)
    enquiry = s.x.enquire("up", "21601")
    order(s, s.x, "up", "21601")
    s.agreed(s.x.correct(entry=enquiry.seq, field="train", value="12601", reason="Mistyped"))
    assert not s.state.authorities()


@pytest.mark.parametrize(
    ("falls", "up", "down"),
    [
        (False, ["Bridge", "9.5", "77/3", "77/10"], ["Bridge", "77/10", "77/3", "9.5"]),
        (True, ["Bridge", "77/10", "77/3", "9.5"], ["Bridge", "9.5", "77/3", "77/10"]),
    ],
)
def test_an_order_lists_cautions_as_the_train_will_meet_them(s, falls, up, down):
    s.km_falls_up = falls
    for km in ("77/10", "9.5", "Bridge", "77/3"):
        impose(s, km=km)
    for sender, line, wanted in ((s.x, "up", up), (s.y, "down", down)):
        sender.enquire(line, "1")
        assert [it["km"] for it in order(s, sender, line, "1").facts["cautions"]] == wanted


def test_places_as_staff_write_them():
    assert distance("km 77/300-500") == distance("77.3") == 77.3
    assert 77 < distance("77/3 to 77/9") < distance("77 / 10") < 78


def test_a_caution_whose_number_was_misheard_is_withdrawn_only_when_both_agree(s):
    caution = s.x.impose_caution("up", km="4", speed=0, reason="Sinkage")
    withdrawal = s.x.signal_in_error(entry=caution.seq)
    assert s.state.cautions
    s.agreed(withdrawal)
    assert not s.state.cautions


def test_a_caution_is_recorded_when_cut_off_and_is_never_altered(s):
    s.interrupted()
    caution = s.y.impose_caution(km="4", speed=15, reason="Breach")
    assert not caution.pn and s.state.cautions
    with refused("caution_unaltered"):
        s.y.correct(entry=caution.seq, field="km", value="5", reason="Slip")
    with refused("speed_is_possible"):
        s.y.impose_caution(km="4", speed=200, reason="Breach")


def test_a_caution_of_one_line_holds_on_the_line_that_replaces_it(s):
    impose(s, "up")
    single = Section("token").state._replace(cautions=s.state.cautions)
    assert len(single.cautions_on("single")) == 1 and not s.state.cautions_on("down")

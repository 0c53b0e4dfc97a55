"""Hazards, corrected numbers and particulars, as the API, the pages and the failure register give them."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.management import call_command

from office.report import issuing
from register import clock
from register.models import Staff
from tests.failures.desk import FOUND, NOTICE, Desk

UP = {"line": "up", "train": "12601"}


@pytest.fixture
def desk(call):
    return Desk(call)


@pytest.fixture
def flagged(call):
    def flagged(kind):
        issuing.catch_up()
        return [it["text"] for it in call("DRM", "GET", f"/api/v1/exceptions?kind={kind}")[1]["results"]]

    return flagged


def dangers(talk, line="up"):
    return [it["kind"] for it in talk.look()["lines"][line]["dangers"]]


def test_each_hazard_is_named_in_the_api_on_the_console_and_on_the_board(talk, desk, signed_in):
    talk.line_clear("12601")
    talk("AAA", "lss_failed", line="up")
    talk("BBB", "occurrence", topic="instrument_to_st", text="Overhaul")
    talk.signal("AAA", "emergency", line="up", bell="6")
    talk.signal("BBB", "suspend", cause="accident", details="Derailment at km 4")
    [block] = desk.failures(query="gear=block_instrument")
    desk("SE", block, "ask_disconnection", **NOTICE, station="AAA")
    desk("AAA", block, "consent")
    assert dangers(talk) == ["lss_failed", "with_st", "6", "accident", "disconnected"]
    assert dangers(talk, "down") == ["with_st", "accident", "disconnected"]
    said = ["Last Stop Signal failed", "Instrument is with S&amp;T", "Obstruction danger", "Accident", "under T/351"]
    for who, path in (("BBB", "/console"), ("CTRL", "/board"), ("AAA", "/console/hand-over")):
        page = signed_in(who).get(path).text.partition("<main>")[2]
        missing = [it for it in said if it not in page]
        assert missing == (["Obstruction danger"] if "hand-over" in path else []), path
    call_command("verify")


def test_a_disconnected_instrument_is_neither_certified_nor_resumed(talk, desk):
    talk.go_on_paper("trolley")
    block = desk.one()
    desk("SE", block, "ask_disconnection", **NOTICE, station="AAA")
    resumption = talk("AAA", "resume")
    desk("AAA", block, "consent")
    assert talk.refused("BBB", "acknowledge", entry=resumption["seq"])["code"] == "not_disconnected"
    assert talk.refused("SE", "certify", **FOUND)["code"] == "not_disconnected"
    desk("SE", block, "reconnect")
    talk("BBB", "acknowledge", entry=resumption["seq"])


def test_an_instrument_that_is_back_in_use_cannot_be_disconnected_on_an_old_notice(talk, desk):
    talk.go_on_paper("trolley")
    block = desk.one()
    desk("SE", block, "ask_disconnection", **NOTICE, station="AAA")
    talk.signal("AAA", "resume")
    assert desk.refused("AAA", block, "consent")["code"] == "open"


@pytest.mark.parametrize("in_the_failure_register", [True, False])
def test_a_last_stop_signal_is_put_right_in_both_registers_at_once(talk, desk, in_the_failure_register):
    talk.line_clear("12601")
    talk("AAA", "lss_failed", line="up")
    desk("MAINT", desk.one(), "rectify", **FOUND)
    assert dangers(talk) == ["lss_failed"], "the Station Master has yet to test it"
    if in_the_failure_register:
        desk("AAA2", desk.one(), "accept")
    else:
        talk("AAA", "lss_restored", line="up", certified_by="Maintainer")
    assert (dangers(talk), desk.one()["status"], talk.entries()[-1]["action"]) == ([], "closed", "lss_restored")
    call_command("verify")


def test_an_axle_counter_that_was_reported_as_failed_proves_no_arrival(talk, desk):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", **UP)
    desk.report("BBB", gear="axle_counter", section="AAA-BBB")
    assert talk.refused("BBB", "train_out", **UP, proof="axle_counter")["code"] == "axle_counter_works"
    desk("SE", desk.one(), "rectify", **FOUND)
    talk("BBB", "train_out", **UP, proof="axle_counter")


def test_a_push_back_given_in_error_takes_its_suspension_with_it(talk, desk):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", **UP)
    talk.signal("AAA", "signal_in_error", entry=talk("AAA", "push_back", **UP)["seq"])
    assert (talk.look()["lines"]["up"]["working"], desk.one()["status"]) == ("instrument", "closed")
    call_command("verify")


def test_a_corrected_number_counts_only_once_agreed_and_is_then_found_everywhere(talk, signed_in):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", **UP)
    renaming = {"entry": 3, "field": "train", "reason": "Mistyped"}
    talk.signal("BBB", "signal_in_error", entry=talk("AAA", "correct", **renaming, value="99999")["seq"])
    assert talk.entries()[2]["corrections"] == []
    talk.refused("AAA", "correct", 400, **renaming, value="no such = name")
    talk.signal("BBB", "train_out", **UP, proof="tail_lamp")

    talk.signal("AAA", "correct", **renaming, value="boxn(e)")
    assert [it["value"] for it in talk.entries()[2]["corrections"]] == ["BOXN(E)"]
    assert "BOXN(E)<small><del>12601</del>" in signed_in("BBB").get("/register?book=BBB/AAA-BBB").text
    assert 'data-train="BOXN(E)"' in signed_in("CTRL").get("/board?route=AAA-BBB").text
    for number, found in (("BOXN(E)", 1), ("12601", 1), ("99999", 0)):
        assert signed_in("TI").get("/register/search", {"train": number}).text.count("#entry-") == found
    call_command("verify")


def test_one_person_cannot_be_both_ends_of_a_release(talk):
    Staff.objects.filter(staff_id="AAA").update(stations=["AAA", "BBB"])
    talk.signal("AAA", "emergency", line="up", bell="6")
    removal = talk("AAA", "obstruction_removed", line="up")
    talk("AAA", "take_charge", station="BBB", test="passed", reason="Went across")
    assert talk.refused("AAA", "acknowledge", station="BBB", entry=removal["seq"])["code"] == "by_another_person"


def test_a_paper_neighbour_is_told_and_what_is_done_in_its_name_is_shown(talk, signed_in, flagged):
    talk.signal("BBB", "emergency", line="up", bell="6", details="Rail fracture")
    talk("AAA", "keep_on_paper", end="BBB", reason="Its terminal has failed")
    removal = talk("AAA", "obstruction_removed", line="up", details="Rail clamped")
    assert "Tell BBB, for its paper book" in signed_in("AAA").get("/console").text
    answer = {"station": "BBB", "entry": removal["seq"]}
    assert talk.refused("AAA", "acknowledge", **answer)["field"] == "far_pn"
    talk("AAA", "acknowledge", **answer, far_pn="41")
    assert "Recorded for BBB by SM AAA, as heard" in signed_in("BBB").get("/console").text
    assert "as heard, recorded for BBB by SM AAA" in signed_in("AAA").get("/register").text
    assert any("lifted on its behalf" in it for it in flagged("on_paper"))


def test_a_particular_that_is_left_out_is_flagged_and_never_refused(talk_on, flagged):
    talk = talk_on("XXX-YYY")
    talk("XXX", "enquire", **UP)
    assert next(it for it in talk.look("YYY")["available"] if it["action"] == "refuse")["asks"] == ["pn"]
    refusal = talk("YYY", "refuse", line="up", reason="Busy")
    assert (refusal["pn"], refusal["facts"]) == (None, {"omitted": ["pn"]})
    talk("XXX", "acknowledge", entry=refusal["seq"])
    talk("XXX", "enquire", **UP)
    drawn = talk.signal("YYY", "refuse", line="up", reason="Busy", under_pn=True)
    assert drawn["pn"] and drawn["facts"] == talk.entries()[-1]["facts"].get("omitted", {}) == {}

    south = talk_on("AAA-BBB")
    south.line_clear("12601")
    south.signal("AAA", "train_entering", **UP)
    south("BBB", "train_out", **UP, proof="guard_pn", guard="Guard")
    assert flagged("not_given") == ["Train Out of Section, without: Guard's Private Number."]


def test_a_shunt_in_a_failure_has_numbered_messages_before_and_after(talk):
    talk.go_on_paper()
    shunt = {"line": "up", "train": "SH1"}
    asked = talk("AAA", "enquire_on_paper", **shunt, purpose="block_forward", until="2330")
    allowed = talk("BBB", "reply_on_paper", **shunt)
    talk("AAA", "issue_order", **shunt, pn=allowed["pn"], loco_pilot="LP")
    talk.signal("AAA", "train_entering", **shunt)
    texts = [it["message"]["text"] for it in (asked, allowed, talk("AAA", "shunt_complete", **shunt))]
    assert texts[0].startswith("Block forward is asked for SH1") and texts[1].endswith("until 23:30.")
    assert "Shunting of SH1 is complete" in texts[2]


def test_several_trains_from_a_gap_each_get_a_row_and_an_arrival(talk, signed_in):
    talk.signal("AAA", "gap", line="up", pages="4", holds="train_on_line", trains="DN MEMU, LE 30245, S&T SPL")
    for train in ("LE 30245", "S&T SPL", "DN MEMU"):
        assert talk.look()["lines"]["up"]["indication"] == "train_on_line"
        assert signed_in("BBB").get("/console").status_code == 200
        talk.signal("BBB", "train_out", line="up", train=train, proof="tail_lamp")
    assert signed_in("AAA").get("/register").text.count('<tbody class="movement') == 3
    call_command("verify")


def test_nothing_is_recorded_as_having_happened_in_the_future(talk):
    tomorrow = (clock.now() + timedelta(days=1)).isoformat()
    assert talk.refused("AAA", "note", 400, text="A note", occurred_at=tomorrow)["field"] == "occurred_at"
    note = talk("AAA", "note", text="A note", occurred_at=clock.hhmm(clock.now()))
    talk.refused("AAA", "correct", 400, entry=note["seq"], field="occurred_at", value=tomorrow, reason="Slip")


def test_an_arrival_without_line_clear_is_reported_as_an_accident(talk, desk, drain):
    talk("BBB", "irregularity", **UP, kind="arrived_without_line_clear")
    drain()
    assert "Reported as an accident" in desk.inbox("DRM")[0]["text"]


def test_an_idle_instrument_that_was_not_tested_is_taken_over_with_a_reason(talk, signed_in):
    talk("AAA", "hand_over")
    relief, sent = signed_in("AAA2"), {"AAA-BBB.chosen": "on", "AAA-BBB.test": "not_tested"}
    assert 'name="reason"' not in relief.get("/console/take-charge").text
    assert 'name="reason"' in relief.post("/console/take-charge", {**sent, "AAA-BBB.id": uuid4()}).text
    relief.post("/console/take-charge", {**sent, "AAA-BBB.id": uuid4(), "reason": "No power"})
    assert talk.entries()[-1]["fields"] == {"test": "not_tested", "reason": "No power"}

"""Who is told what, and when the Station Master must telephone."""

import re

from register.models import Staff
from tests.failures.desk import FOUND


def told(desk, kind):
    everyone = ["AAA", "AAA2", "BBB", "CCC", "SE", "MAINT", "CTRL", "TI", "DRM", "ADMIN", "SE-N", "DRM-N"]
    return {who for who in everyone if any(it["kind"] == kind for it in desk.inbox(who))}


def banner(signed_in, who="AAA"):
    return " ".join(re.sub("<[^>]*>", "", signed_in(who).get("/failures/banner").text).split())


def test_suspension_rectification_and_resumption_go_to_those_the_manual_names(watch, talk, desk, drain):
    talk.go_on_paper("bell_failed")
    talk.certify_and_resume()
    drain()
    named = {"AAA", "AAA2", "BBB", "SE", "MAINT", "CTRL", "DRM"}
    assert told(desk, "suspension") == named - {"AAA"}
    assert told(desk, "rectification") == named - {"SE"}
    assert told(desk, "resumption") == named - {"BBB"}
    assert desk.inbox("DRM")[-1]["text"] == (
        "Block working between Alpha Road (AAA) and Bravo Junction (BBB) is suspended from 10:00 on 10-03-2025. "
        "Cause: Bell indistinct or failed. Failure AAA/F1. From SM AAA, SM at AAA."
    )


def test_other_gear_concerns_its_own_station_only(desk, drain):
    Staff.objects.filter(staff_id="MAINT").update(stations=["CCC"])
    Staff.objects.filter(staff_id="CTRL").update(is_active=False)
    failure = desk.report()
    drain()
    assert {it["staff_id"] for it in desk.one(failure)["messages"][0]["deliveries"]} == {"AAA2", "SE", "DRM"}


def test_irregularities_and_danger_also_go_to_the_inspector(talk, desk, drain):
    talk("BBB", "irregularity", line="up", kind="arrived_without_line_clear", train="12601")
    talk("AAA", "emergency", line="down", bell="6-3", details="Parted at km 4")
    drain()
    assert {"TI", "SE", "DRM"} <= told(desk, "irregularity")
    assert told(desk, "danger") == {"CTRL", "TI", "DRM"}
    assert "Train divided (bell code 6-3)" in desk.inbox("CTRL")[0]["text"]


def test_st_is_warned_when_tokens_fall_to_six_and_not_at_every_train(talk_on, desk, drain, signed_in):
    talk = talk_on("BBB-DDD")
    talk("BBB", "token_balance", count=8)
    for token in "123":
        talk.line_clear("56701", "single")
        talk("BBB", "issue_token", line="single", train="56701", token=token)
        talk.signal("BBB", "train_entering", line="single", train="56701")
        talk.signal("DDD", "train_out", line="single", train="56701", proof="tail_lamp", token=token)
    talk("BBB", "token_balance", count=5)
    drain()
    assert [re.search(r": (\d) at", it["text"])[1] for it in desk.inbox("SE")] == ["5", "6"]
    assert (told(desk, "low_tokens"), desk.failures()) == ({"SE", "MAINT"}, [])
    assert "telephone" in banner(signed_in, "BBB")
    for message in desk.inbox("SE"):
        assert signed_in("AAA").post(f"/messages/{message['id']}/telephoned").status_code == 404
        signed_in("BBB").post(f"/messages/{message['id']}/telephoned")
    assert banner(signed_in, "BBB") == ""


def test_no_private_number_is_in_a_message_or_an_event(watch, talk, desk, drain):
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="87")
    talk("AAA", "ask_line_clear", line="up", train="12601", pn="87")
    talk("BBB", "give_line_clear", line="up", train="12601")
    talk("AAA", "lss_failed", line="up")
    talk("AAA", "suspend", cause="contact")
    drain()
    said = [it["text"] + it["subject"] for it in desk.inbox("SE")]
    said += [str(event["fields"]) for it in desk.failures() for event in desk.one(it)["events"]]
    assert len(said) == 4
    assert not [it for it in said if "87" in it]


def test_a_failure_that_nobody_acknowledges_is_escalated_once(watch, talk_on, desk, drain):
    talk_on("AAA-BBB")("AAA", "suspend", cause="contact")
    talk_on("BBB-CCC")("BBB", "suspend", cause="trolley")  # the Station Masters resume this by themselves
    desk("MAINT", desk.report(), "acknowledge")
    watch.on(minutes=14)
    drain()
    assert told(desk, "escalation") == set()
    for _ in range(2):
        watch.on(minutes=30)
        drain()
    assert [it["subject"] for it in desk.inbox("TI")] == ["Not acknowledged: Block instrument, AAA-BBB"]
    assert {"AAA", "SE", "DRM", "CTRL"} <= told(desk, "escalation")


def test_a_failure_sent_back_to_st_can_be_escalated_again(watch, desk, drain):
    failure = desk.report()
    watch.on(minutes=16)
    drain()
    desk("SE", failure, "rectify", **FOUND)
    desk("AAA", failure, "reject", reason="Still dark")
    watch.on(minutes=16)
    drain()
    assert len(desk.inbox("TI")) == 2


def test_an_unopened_inbox_is_not_enough_for_the_engineer(talk, desk, drain, signed_in, call):
    assert banner(signed_in) == ""
    talk("AAA", "suspend", cause="contact")
    drain()
    assert banner(signed_in) == "Message not sent: telephone SE/JE (Signals). Block instrument, AAA-BBB: Reported."
    assert (banner(signed_in, "BBB"), banner(signed_in, "CCC")) == ("Block instrument, AAA-BBB: Reported.", "")
    route = f"/api/v1/messages/{desk.inbox('SE')[0]['id']}/read"
    assert call("TI", "POST", route)[0] == 404
    assert call("SE", "POST", route)[1]["read_at"]
    assert "telephone" not in banner(signed_in)


def test_with_nobody_to_tell_the_entry_stands_and_the_station_master_telephones(talk, desk, drain, signed_in):
    Staff.objects.exclude(staff_id="AAA").update(is_active=False)
    talk("AAA", "suspend", cause="contact")
    drain()
    assert desk.one(who="AAA")["messages"][0]["telephone"] == ["signal_engineer"]
    desk("AAA", desk.one(who="AAA"), "telephone", told="SE/JE of the next section")
    assert "telephone" not in banner(signed_in)


def test_when_no_worker_runs_the_station_master_is_told_to_telephone(watch, talk, signed_in):
    talk("AAA", "suspend", cause="contact")
    assert "telephone" not in banner(signed_in)
    watch.on(seconds=31)
    assert "telephone SE/JE (Signals), Signal maintainer, Section Controller" in banner(signed_in)

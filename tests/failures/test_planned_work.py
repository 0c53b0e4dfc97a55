import uuid

import pytest
from django.core.management import call_command

from failures import verification
from failures.models import Failure
from forms.models import Form
from register.journal import kinds
from register.models import Section
from tests.failures.desk import NOTICE

UP = {"line": "up", "train": "12601"}


def notice(gear, **more):
    return {"id": str(uuid.uuid4()), "station": "AAA", "section": "AAA-BBB", "gear": gear, **NOTICE, **more}


@pytest.fixture
def plan(call):
    def plan(gear):
        status, answer = call("MAINT", "POST", "/api/v1/disconnections", notice(gear))
        assert status == 201, answer
        return answer

    return plan


def test_an_instrument_gives_no_line_clear_from_the_consent_until_the_test(talk, desk, plan, drain, signed_in):
    work = plan("block_instrument")
    assert "T/351 awaits" in signed_in("AAA").get("/failures/banner").text
    assert "Allow the disconnection" in signed_in("AAA").get("/failures").text
    talk.line_clear("12600")
    assert desk.refused("AAA", work, "consent")["code"] == "instrument_idle"
    talk.run("12600")
    desk.refused("BBB", work, "consent", status=403)
    desk("AAA", work, "consent")
    assert "planned work AAA/D1" in talk.entries()[-1]["fields"]["text"]
    assert talk.refused("BBB", "enquire", line="down", train="12602")["code"] == "not_disconnected"
    desk("MAINT", work, "reconnect")
    assert talk.refused("AAA", "enquire", **UP)["code"] == "not_disconnected"
    assert desk.refused("SE", work, "certify", cause_found="None", action_taken="None")["code"] == "a_failure"
    desk("AAA", work, "confirm_reconnection")
    talk.line_clear("12601")
    drain()
    assert not Section.objects.get(pk="AAA-BBB").gear_disconnected
    assert (desk.failures(), Failure.objects.count(), desk.report()["number"]) == ([], 0, "AAA/F1")
    assert not [it for it in desk.inbox("AAA") if "Failure" in it["text"]]
    assert Form.objects.get(type="T/351").status == "used"
    assert [it["status"] for it in desk.get("CTRL", "disconnections")["results"]] == ["closed"]
    assert desk.get("SE-N", "disconnections")["results"] == []
    assert len(list(kinds.links("AAA.FD1", 0, 9))) == 4
    call_command("verify")


def test_trains_run_on_paper_while_the_instrument_is_disconnected(talk, desk, plan):
    desk("AAA", plan("block_instrument"), "consent")
    talk.go_on_paper("planned_work")
    talk.ticket("12601")
    talk.run("12601")
    assert talk.refused("AAA", "resume")["code"] == "not_disconnected"
    assert not desk.one()["gear_fault"]


def test_a_disconnected_signal_needs_a_ticket_and_a_counter_proves_nothing(talk, desk, plan):
    talk.line_clear("12601")
    pn = next(it["pn"] for it in talk.entries() if it["action"] == "give_pn")
    point = plan("point")
    for work in (plan("last_stop_signal"), plan("axle_counter"), point):
        desk("AAA", work, "consent")
    desk("SE", point, "reconnect")
    desk("AAA", point, "confirm_reconnection")
    assert talk.refused("AAA", "train_entering", **UP)["code"] == "has_ticket_if_needed"
    talk("AAA", "issue_ticket", pn=pn, loco_pilot="Loco Pilot", **UP)
    talk.signal("AAA", "train_entering", **UP)
    assert talk.refused("BBB", "train_out", proof="axle_counter", **UP)["code"] == "axle_counter_works"
    Section.objects.update(gear_disconnected=False)
    Failure.records.filter(serial=1).update(details="Other work")
    assert list(verification.faults()) == [
        "disconnection AAA/D1: its stored details differs from the replay",
        "AAA-BBB: its gear is disconnected under a T/351, but its row does not say so",
    ]


def test_the_notice_is_given_once_on_its_page_and_can_be_declined(desk, signed_in):
    engineer = signed_in("SE")
    page = engineer.post("/disconnections", notice("block_instrument", section=""))
    assert (page.status_code, "Section: must be given" in page.text, NOTICE["work"] in page.text) == (400, True, True)
    assert [signed_in(who).post("/disconnections", notice("point")).status_code for who in ("AAA", "SE-N")] == [403] * 2
    typed = notice("point")
    [url] = {engineer.post("/disconnections", typed).url for _ in range(2)}
    answer = {"id": uuid.uuid4(), "action": "decline", "reason": "Trains are due"}
    assert "Not disconnected" in signed_in("AAA").post(url, answer, follow=True).text
    assert Form.objects.get(type="T/351").status == "cancelled"

"""Registered templates, and reading the gateway's answer."""

import re

import pytest

from failures.messages import sms_templates
from failures.messages.channels.gateway_answers import reports_error
from failures.models import Delivery, Message
from interlock.fields import DANGER_BELLS
from register.models import Staff
from tests.failures.desk import FOUND, NOTICE
from tests.failures.test_planned_work import notice
from tests.support.product import ROOT

SENT_TEXT = "Signal S-12 failed: invalid aspect."
IDS = {kind: f"11070000000000000{number:02}" for number, kind in enumerate(Message.Kind.values)}


def documented():
    return dict(re.findall(r"^\| `(\w+)` \| `(.*\{#var#\}.*)` \|$", (ROOT / "docs/messages.md").read_text(), re.M))


def test_the_documented_templates_are_the_ones_that_are_sent():
    assert documented() == {kind: sms_templates.to_register(kind) for kind in Message.Kind.values}


def test_every_kind_of_message_fits_its_template(call, channels, settings, watch, talk_on, desk, drain, gateway):
    settings.SMS_TEMPLATES, settings.SMS_ENTITY_ID, settings.SMS_SENDER = IDS, "1101000000000000001", "RLYTSR"
    settings.EMAIL_URL = ""
    Staff.objects.filter(staff_id="TI").update(phone="9000000000")
    gateway.start()
    failure = desk.report(gear="panel", gear_name="सिग्नल {#var#}\n<b> " + "x" * 40)
    desk("MAINT", failure, "ask_disconnection", **NOTICE)
    desk("AAA", failure, "decline", reason="A train is due")
    desk.put_right(failure)
    talk = talk_on("AAA-BBB")
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="87")
    talk("AAA", "ask_line_clear", line="up", train="12601", pn="87")
    talk("BBB", "give_line_clear", line="up", train="12601")
    talk("AAA", "lss_failed", line="up")
    talk("AAA", "irregularity", line="down", kind="arrived_without_line_clear", train="12602")
    talk("AAA", "emergency", line="down", bell="6-4", details="Two wagons")
    other = talk_on("BBB-CCC")
    other.go_on_paper("bell_failed")
    other.certify_and_resume()
    desk("MAINT", desk.report(), "rectify", **FOUND)
    talk_on("BBB-DDD")("BBB", "token_balance", count=5)
    assert call("MAINT", "POST", "/api/v1/disconnections", notice("point_machine", gear_name="101"))[0] == 201
    watch.on(minutes=16)
    drain()

    templates = {IDS[kind]: text for kind, text in documented().items()}
    assert {it["template_id"] for it in gateway.received} == templates.keys()
    for sms in gateway.received:
        assert sms["text"] == templates[sms["template_id"]].replace("{#var#}", "{}").format(*sms["variables"])
        assert sms["text"].isascii() and "not stated" not in sms["text"]
        assert all(re.fullmatch("[A-Za-z0-9 ]{1,30}", it) for it in sms["variables"])
        assert (sms["entity_id"], sms["sender"]) == ("1101000000000000001", "RLYTSR")
    said = {it["template_id"]: it["variables"] for it in gateway.received}
    assert said[IDS["suspension"]] == ["BBB CCC", "1000 hrs on 10 Mar 2025", "Bell indistinct or failed", "BBB F1"]
    assert said[IDS["danger"]][0] == "Runaway in wrong direction"


def test_every_danger_signal_has_a_short_name():
    assert sms_templates._DANGERS.keys() == DANGER_BELLS.keys()


def test_a_message_that_an_earlier_release_queued_fits_its_template(channels, settings, desk, drain, gateway):
    settings.SMS_TEMPLATES = IDS
    gateway.start()
    desk.report(gear_name="S-12")
    Message.objects.update(sms_variables=None)
    drain()
    assert gateway.received[0]["variables"] == ["Signal S 12", "AAA", "1000 hrs on 10 Mar 2025", "AAA F1"]


def test_without_a_template_the_request_has_three_fields(channels, desk, drain, gateway):
    gateway.start()
    desk.report()
    drain()
    assert gateway.received[0].keys() - {"path", "token"} == {"id", "to", "text"}


def test_a_misspelt_kind_is_refused_at_start(new_product):
    done = new_product(None, TSR_SMS_TEMPLATES="suspention=1107").tsr("check", check=False)
    assert done.returncode and "TSR_SMS_TEMPLATES" in done.stderr and "suspension" in done.stderr


@pytest.mark.parametrize(
    "answer",
    [
        '{"type": "error", "message": "Template not matched"}',
        '{"errors": [{"code": 80, "message": "Invalid template"}], "status": "failure"}',
        '{"response": {"id": "105", "status": "error"}}',
        '{"return": false, "message": "No balance"}',
        '{"ErrorCode": "024", "ErrorMessage": "Bad template"}',
        '{"Status": "Error", "Details": "No such key"}',
        '{"status": "A402", "message": "Api Key not found"}',
        '{"error": "no credit"}',
        '{"success": false}',
        '{"statusCode": 401}',
        '{"message": "Invalid API key"}',
        '{"status": "ok", "messages": [{"status": "REJECTED"}]}',
        "error | 105 | The phone number is not valid",
        "ERROR: 401 Credentials",
        "Failed#Parameter Missing",
        "Message Rejected for Request ID= ~code=API-3& info=REJECTED: Empty mnumber",
        "Invalid Username or Password",
        "1702",
        "<response><ErrorCode>13</ErrorCode></response>",
    ],
)
def test_answers_that_say_no(answer):
    assert reports_error(answer, SENT_TEXT)


@pytest.mark.parametrize(
    "answer",
    [
        "",
        "OK",
        "5f3a9c",
        '{"error": null, "id": 7}',
        '{"errors": [], "failed": 0, "status": "queued"}',
        '{"error": false, "code": 200}',
        '{"error": {"code": 0, "message": ""}}',
        '{"ErrorCode": "000", "ErrorMessage": "Submitted"}',
        '{"return": true, "message": ["SMS sent successfully."]}',
        f'{{"status": "success", "message": "{SENT_TEXT}"}}',
        f"Sent: {SENT_TEXT}",
        "success | 919876543210 | 3601",
        "Message Accepted for Request ID=4231~code=API000 & info=Platform accepted",
        "402,MsgID = 1003",
        "1701|919876543210|a1",
        "sent=1&failed=0&error=",
        "Submitted with no errors",
        "<response><ErrorCode>000</ErrorCode><error/><errors></errors></response>",
    ],
)
def test_answers_that_say_yes(answer):
    assert not reports_error(answer, SENT_TEXT)


def test_an_error_under_a_200_is_retried_a_few_times_and_then_lets_the_next_go(
    channels, watch, desk, drain, gateway, caplog
):
    gateway.body = '{"status": "error", "message": "No credit for gateway-key"}'
    gateway.start()
    desk("MAINT", desk.report(), "rectify", **FOUND)
    for _ in range(6):
        drain()
        watch.on(minutes=1)
    gateway.body = '{"status": "success", "error": null}'
    drain()
    found = Delivery.objects.filter(channel="sms", staff__staff_id="SE").order_by("pk")
    assert [it.status for it in found] == ["failed", "sent"]
    assert "No credit" in caplog.text and "gateway-key" not in caplog.text


@pytest.mark.parametrize(("answer", "status"), [("S.100 errors ignored", "sent"), ("E.7", "retrying")])
def test_the_operator_may_say_what_success_looks_like(channels, settings, desk, drain, gateway, answer, status):
    settings.SMS_SUCCESS, gateway.body = r"^S\.\d+", answer
    gateway.start()
    desk.report()
    drain()
    assert Delivery.objects.get(channel="sms", staff__staff_id="SE").status == status

"""E-mail and SMS against real servers on loopback."""

import pytest

from failures.messages import attempts
from failures.models import Delivery
from register.models import Job, Staff
from tests.failures.desk import Desk
from tests.failures.servers import silent_at
from tests.support.servers import wait_for


def to_engineer():
    found = Delivery.objects.filter(staff__staff_id="SE", message__kind="gear_failure").exclude(channel="inbox")
    return {it.channel: (it.status, it.tries) for it in found}


def test_servers_that_are_down_and_then_up(channels, watch, desk, drain, mail_server, gateway):
    desk.report(gear_name="S-12")
    for _ in range(16):
        drain()
        watch.on(seconds=1)
    assert to_engineer() == {"sms": ("retrying", 5), "email": ("retrying", 5)}  # at 0, 1, 3, 7 and 15 seconds
    [message] = desk.one()["messages"]
    assert message["telephone"] == ["signal_engineer"]
    assert "the mail server refused the connection" in [it["error"] for it in message["deliveries"]]
    assert {it["status"] for it in message["deliveries"] if it["staff_id"] == "DRM"} == {"sent", "no_address"}

    mail_server.start()
    gateway.start()
    for _ in range(2):
        watch.on(minutes=5)
        drain()
    assert to_engineer() == {"sms": ("sent", 6), "email": ("sent", 6)}
    assert desk.one()["messages"][0]["telephone"] == []
    [(to, mail)], [sms] = mail_server.received, gateway.received
    assert (to, mail["Subject"]) == (["se@example.org"], "Failed: Signal S-12, AAA")
    assert message["text"] in mail.get_content()
    assert (sms["to"], sms["text"]) == ("+919876543210", message["text"])
    assert (sms["path"], sms["token"]) == ("/send?account=1", "Bearer gateway-key")


@pytest.mark.parametrize(("answer", "status"), [(302, "retrying"), (503, "retrying"), (400, "failed"), (202, "sent")])
def test_only_a_gateways_yes_counts_as_sent_and_no_redirect_is_followed(channels, desk, drain, gateway, answer, status):
    gateway.status = answer
    gateway.start()
    desk.report()
    drain()
    assert to_engineer()["sms"] == (status, 1)
    assert [it["path"] for it in gateway.received] == ["/send?account=1"]


def test_mail_that_the_server_does_not_take_is_not_sent(channels, watch, desk, drain, mail_server):
    mail_server.answer = "451 Try later"
    mail_server.start()
    Staff.objects.filter(staff_id="MAINT").update(email="gone@example.org", phone="ask Control")
    desk("SE", desk.report(), "acknowledge")
    drain()
    assert to_engineer()["email"] == ("retrying", 1)
    assert {it.status for it in Delivery.objects.filter(post="maintainer").exclude(channel="inbox")} == {"failed"}
    watch.on(days=8)
    drain()
    assert to_engineer()["email"] == ("retrying", 2), "the clock may only have stepped"
    Job.objects.update(tries=2000)
    watch.on(minutes=5)
    drain()
    assert to_engineer()["email"] == ("failed", 3)
    assert not Job.objects.filter(kind="failures.deliver")


def test_typed_text_cannot_add_a_header_or_a_recipient(channels, desk, drain, mail_server):
    mail_server.start()
    Staff.objects.filter(staff_id="MAINT").update(email="a@example.org\nBcc: b@example.org")
    desk.report(
        gear_name="S\r\nBcc: c@example.org =?utf-8?q?=0AX:_y?= सिग्नल", details="One\n\nTo: d@example.org\n.\nTwo"
    )
    drain()
    [(to, mail)] = mail_server.received
    assert (to, mail["Bcc"], mail["X"]) == (["se@example.org"], None, None)
    assert mail["Subject"].strip() == "Failed: Signal S Bcc: c@example.org = ?utf-8?q?=0AX:_y?= सिग्नल, AAA"
    assert "Two" in mail.get_content()


def test_a_silent_mail_server_is_left_to_rest_while_every_sms_goes(
    channels, settings, monkeypatch, watch, desk, drain, mail_server, gateway
):
    settings.EMAIL_TIMEOUT = 0.2
    monkeypatch.setattr(attempts, "SLOW_SECONDS", 0.1)
    Staff.objects.update(email="staff@example.org", phone="9876543210")
    gateway.start()
    with silent_at(mail_server.port):
        desk.report()
        drain()
        watch.on(seconds=5)
        drain()
    mails = Delivery.objects.filter(channel="email")
    assert (sum(it.tries for it in mails), len(gateway.received)) == (5, 5)
    assert {(it.status, it.error) for it in mails} == {("retrying", "the mail server did not answer in time")}
    mail_server.start()
    settings.EMAIL_TIMEOUT = 60
    watch.on(seconds=31)
    drain()
    assert len(mail_server.received) == 5


def test_the_product_reads_its_settings_and_retries_by_itself(new_product, mail_server, gateway):
    product = new_product(EMAIL_URL=mail_server.url, TSR_SMS_URL=gateway.url, TSR_ESCALATE_MINUTES="0.01")
    give_address = "Staff.objects.filter(staff_id='SE').update(email='se@example.org', phone='9876543210')"
    product.tsr("shell", "-c", give_address)
    product.serve().talk().take_charge()("AAA", "suspend", cause="contact")
    desk = Desk(product.call)

    def statuses():
        deliveries = [it for message in desk.one()["messages"] for it in message["deliveries"]]
        return [it["status"] for it in deliveries if it["staff_id"] == "SE" and it["channel"] != "inbox"]

    wait_for(lambda: statuses() == ["retrying"] * 2 + ["waiting"] * 2, "a try, with the escalation behind it")
    mail_server.start()
    gateway.start()
    wait_for(lambda: statuses() == ["sent"] * 4, "the retries")
    assert f"{product.url}/failures/1" in mail_server.received[0][1].get_content()
    assert len(gateway.received) == 2

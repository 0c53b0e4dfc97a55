"""Slow servers, repeats, and the order of one person's messages."""

import threading

import pytest

from failures.messages import attempts, delivery_job
from failures.models import Delivery
from register.models import Job, Staff
from register.outbox import jobs
from tests.evidence.running import sql
from tests.failures.desk import FOUND, Desk
from tests.support.servers import wait_for

ENGINEER = "+919876543210"


def deliveries(channel, who="SE"):
    return Delivery.objects.filter(staff__staff_id=who, channel=channel).order_by("message")


def statuses(channel, who="SE"):
    return [it.status for it in deliveries(channel, who)]


@pytest.fixture
def retry(channels, settings, watch, drain):
    """Lets every waiting job have that many turns."""
    settings.ESCALATE_MINUTES = 100_000

    def retry(turns):
        for _ in range(turns):
            drain()
            watch.on(minutes=5)

    return retry


@pytest.fixture
def released():
    event = threading.Event()
    yield event
    event.set()


def test_a_gateway_that_takes_messages_and_never_says_so_gets_three_copies(
    retry, settings, desk, gateway, released, signed_in
):
    settings.SMS_TIMEOUT = 0.1
    gateway.before_answering = lambda sms: released.wait(60)
    gateway.start()
    desk.report()
    retry(1)
    assert "SMS: May have been sent: trying again" in signed_in("AAA").get("/messages/sent").text
    retry(6)
    wait_for(lambda: len(gateway.received) >= 3, "the gateway to read them")
    assert [it["id"] for it in gateway.received] == [gateway.received[0]["id"]] * 3
    assert statuses("sms") == ["unconfirmed"]
    assert "SMS: May have been sent: not confirmed" in signed_in("AAA").get("/messages/sent").text
    assert desk.one()["messages"][0]["telephone"] == ["signal_engineer"]


def test_an_answer_that_trickles_for_ever_is_not_waited_for(retry, settings, monkeypatch, desk, released):
    settings.EMAIL_URL, settings.SMS_TIMEOUT, settings.EMAIL_TIMEOUT = "", 0.01, 0.01
    monkeypatch.setattr(delivery_job, "BEAT_SECONDS", 0.02)
    monkeypatch.setattr("failures.messages.channels.sms.send", lambda address, delivery: released.wait(60))
    desk.report()
    retry(3)
    assert statuses("sms") == ["unconfirmed"]


def test_a_proxy_that_gave_up_on_the_gateway_leaves_the_outcome_unknown(retry, desk, gateway):
    gateway.status = 504
    gateway.start()
    desk.report()
    retry(5)
    assert (statuses("sms"), len(gateway.received)) == (["unconfirmed"], 3)


@pytest.mark.parametrize(("step", "status", "copies"), [("DATA", "unconfirmed", 3), ("RCPT", "retrying", 0)])
def test_mail_is_in_doubt_only_once_the_server_has_the_message(
    retry, settings, desk, mail_server, step, status, copies
):
    settings.EMAIL_TIMEOUT, mail_server.stalls_at = 0.2, step
    mail_server.start()
    desk.report()
    retry(10 if copies else 4)  # a busy machine may lose a turn before the message is handed over
    assert (statuses("email"), len(mail_server.received)) == ([status], copies)


def test_mail_that_was_taken_is_sent_however_the_server_says_goodbye(retry, monkeypatch, desk, mail_server):
    def broken(connection):
        connection.close()
        raise ConnectionResetError

    monkeypatch.setattr("smtplib.SMTP.quit", broken)
    mail_server.start()
    desk.report()
    retry(2)
    assert (statuses("email"), len(mail_server.received)) == (["sent"], 1)


def test_others_get_their_messages_while_one_person_keeps_the_only_worker_waiting(
    retry, settings, monkeypatch, desk, gateway, released
):
    def hold_the_engineers_until_the_rest_are_in(sms):
        if sum(it["to"] != ENGINEER for it in gateway.received) == 4:
            released.set()
        if sms["to"] == ENGINEER:
            overtaken.append(released.wait(10))

    overtaken = []
    monkeypatch.setattr(delivery_job, "BEAT_SECONDS", 0.02, raising=False)
    Staff.objects.exclude(staff_id="SE").update(phone="9000000000")
    gateway.before_answering = hold_the_engineers_until_the_rest_are_in
    gateway.start()
    desk.report()
    retry(1)
    assert (overtaken, statuses("sms")) == ([True], ["sent"])


@pytest.mark.parametrize("clock_steps", [0, -10, 43_200])
def test_restored_never_overtakes_failed(retry, watch, drain, desk, gateway, mail_server, clock_steps):
    failure = desk.report()
    retry(3)
    drain()  # so that its next retry is some way off
    gateway.start()
    mail_server.start()
    watch.on(minutes=clock_steps)
    desk("MAINT", failure, "rectify", **FOUND)
    retry(5)
    assert ["failed at" in it["text"] for it in gateway.received if "acknowledged" not in it["text"]] == [True, False]
    subjects = [mail["Subject"].partition(":")[0] for _, mail in mail_server.received]
    assert subjects == ["Failed", "Rectified"]


def test_order_does_not_depend_on_which_message_is_addressed_first(retry, watch, desk, gateway):
    gateway.start()
    failure = desk.report()
    watch.on(minutes=-10)
    desk("MAINT", failure, "rectify", **FOUND)
    retry(4)
    assert ["failed at" in it["text"] for it in gateway.received] == [True, False]
    assert [it["kind"] for it in desk.inbox("SE")] == ["rectification", "gear_failure"]


def test_a_backlog_goes_as_soon_as_its_first_message_does(retry, watch, drain, desk, gateway):
    desk("MAINT", desk.report(), "rectify", **FOUND)
    retry(2)
    gateway.start()
    Job.objects.filter(payload__delivery=deliveries("sms")[1].pk).update(due_at=watch.now.replace(year=2030))
    drain()
    assert statuses("sms") == ["sent", "sent"]


def test_a_bounced_message_does_not_block_the_next(retry, desk, mail_server):
    mail_server.answer = "554 Refused as spam"
    mail_server.start()
    failure = desk.report()
    retry(1)
    mail_server.answer = "250 OK"
    desk("MAINT", failure, "rectify", **FOUND)
    retry(1)
    assert statuses("email") == ["failed", "sent"]


def test_a_try_whose_worker_died_counts_as_unconfirmed_and_is_repeated(retry, monkeypatch, desk, gateway):
    monkeypatch.setattr(attempts, "DEAD_AFTER_SECONDS", 0.05)
    gateway.start()
    desk.report()
    jobs.drain("urgent")
    deliveries("sms").update(tries=1, pulse=4)
    retry(3)
    assert [(it.status, it.tries, it.unconfirmed) for it in deliveries("sms")] == [("sent", 2, 1)]


def test_a_second_worker_neither_repeats_nor_overtakes_a_slow_send(new_product, redis_server, gateway, released):
    gateway.before_answering = lambda sms: released.wait(60)
    gateway.start()
    product = new_product("postgresql", REDIS_URL=redis_server.url, TSR_SMS_URL=gateway.url)
    sql(product, "UPDATE register_staff SET phone = '9876543210' WHERE staff_id = 'SE'")
    product.spawn("worker", "--beat", "--lanes", "urgent", "messages", "--processes", "4")
    desk = Desk(product.serve().call)
    desk("MAINT", desk.report(), "rectify", **FOUND)
    wait_for(lambda: gateway.received, "the first message")

    def both_jobs_were_put_off():
        # Every lease runs out at once when the clock steps forward.
        sql(product, "UPDATE register_job SET due_at = '2000-01-01' WHERE kind = 'failures.deliver'")
        return sql(product, "SELECT count(*) FROM register_job WHERE kind = 'failures.deliver' AND error > ''")

    wait_for(lambda: len(gateway.received) > 1 or both_jobs_were_put_off() == [(2,)], "the other worker")
    assert len(gateway.received) == 1
    released.set()
    sent = "SELECT tries FROM failures_delivery WHERE channel = 'sms' AND status = 'sent'"
    wait_for(lambda: sql(product, sent) == [(1,), (1,)], "both to go")
    assert ["failed at" in it["text"] for it in gateway.received] == [True, False]

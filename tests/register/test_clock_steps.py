"""The server's clock is set forward or back while its uptime runs on."""

from datetime import UTC, datetime, time, timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.utils import timezone

from office.models import Report
from register import clock
from register.clock_steps import detection
from register.models import ClockStep, Job
from register.outbox import jobs
from register.outbox.queues import URGENT
from tests.forms.printed import text_of
from tests.register.accounts.terminal import Terminal
from tsr.operations.gauges import Gauges

MONTH, TEN_MINUTES = timedelta(days=30), timedelta(minutes=10)


class Server:
    def __init__(self, monkeypatch, drain):
        self.time, self.uptime, self.drain = datetime.combine(clock.today(), time(10), clock.IST), 1000.0, drain
        monkeypatch.setattr(clock, "now", lambda: self.time)
        monkeypatch.setattr(timezone, "now", lambda: self.time.astimezone(UTC))
        monkeypatch.setattr("axes.handlers.proxy.now", timezone.now)
        monkeypatch.setattr(detection, "uptime", lambda: self.uptime)
        self.monkeypatch = monkeypatch

    def runs(self, **span):
        self.time += timedelta(**span)
        self.uptime += timedelta(**span).total_seconds()
        self.drain()

    def steps(self, size):
        self.drain()
        self.time += size
        self.runs(seconds=5)

    def starts_again(self, size):
        self.drain()
        self.time, self.uptime, boot = self.time + size, 10.0, f"started at {self.time}"
        self.monkeypatch.setattr(detection, "boot", lambda: boot)
        self.drain()


@pytest.fixture
def server(tokens, monkeypatch, drain):
    return Server(monkeypatch, drain)


def sizes():
    return [it.size for it in ClockStep.objects.order_by("pk")]


def exceptions(call, day):
    status, found = call("DRM", "GET", f"/api/v1/exception-reports/{day}")
    assert status == 200, found
    return {kind: count for kind, count in found["counts"].items() if count}, found["issued_at"]


def test_time_that_passes_is_no_step_and_nor_is_a_night_switched_off(server):
    server.runs(seconds=1)
    server.runs(days=2)
    server.starts_again(timedelta(hours=9))
    server.steps(timedelta(seconds=10))
    assert sizes() == []
    server.steps(-TEN_MINUTES)
    server.steps(MONTH)
    assert sizes() == [-TEN_MINUTES, MONTH]


@pytest.mark.parametrize("goes_wrong", [Server.steps, Server.starts_again])
def test_the_reports_go_on_after_a_month_forward_and_back(server, talk, call, goes_wrong):
    today = clock.today()
    talk("AAA", "suspend", cause="glass_broken")
    goes_wrong(server, MONTH)
    server.runs(minutes=1)
    talk("BBB", "emergency", line="down", bell="6", details="Tree on the line")
    server.runs(minutes=1)
    assert Report.objects.filter(division="SOUTH").count() == 30, "nothing could tell that those days had not passed"

    server.steps(-MONTH)
    server.runs(minutes=1)
    assert call("DRM", "GET", "/api/v1/exception-reports")[1]["results"] == []
    counts, issued_at = exceptions(call, today)
    assert (counts["danger"], counts["clock_step"], issued_at) == (1, len(sizes()), None)

    talk("AAA", "correct", entry=3, field="remarks", value="Front glass", reason="Left out")
    server.runs(days=1)
    counts, issued_at = exceptions(call, today)
    assert (counts["correction"], counts["open_failure"], issued_at[:10]) == (1, 1, str(today + timedelta(days=1)))
    assert [it["day"] for it in call("DRM", "GET", "/api/v1/exception-reports")[1]["results"]] == [str(today)]
    printed = text_of(call("DRM", "GET", f"/api/v1/exception-reports/{today}.pdf")[1])
    assert "Tree on the line" in printed and "clock was put back" in printed


def test_a_clock_that_is_wrongly_behind_moves_no_line_of_a_report(server, talk, call):
    first = clock.today()
    for _ in range(3):
        talk.signal("AAA", "emergency", line="down", bell="6", details="Cattle")
        talk.signal("AAA", "obstruction_removed", line="down")
        for _ in range(24):
            server.runs(hours=1)
    for size in (timedelta(days=-3), timedelta(days=-9000)):
        server.steps(size)
        server.runs(minutes=1)
        server.steps(-size)
        server.runs(minutes=1)
        days = [exceptions(call, first + timedelta(days=it)) for it in range(3)]
        assert [(counts["danger"], bool(issued_at)) for counts, issued_at in days] == [(1, True)] * 3


def test_late_entries_are_taken_in_order_after_the_clock_is_put_right(server, talk):
    start = clock.now()
    server.runs(minutes=10)
    server.steps(MONTH)
    talk.pass_train("12601")
    talk("AAA", "hand_over")
    server.steps(-MONTH)
    server.runs(minutes=60)

    def late(minutes):
        talk.at(start + timedelta(minutes=minutes))
        return talk

    assert late(5).refused("AAA2", "take_charge", test="passed")["code"] == "in_time_order"
    late(15)("AAA2", "take_charge", test="passed")
    assert late(5).refused("AAA2", "enquire", line="up", train="12603")["code"] == "in_time_order"
    late(30)("AAA2", "enquire", line="up", train="12603")
    assert late(20).refused("BBB", "give_pn", line="up", train="12603")["code"] == "in_time_order"
    late(31)("BBB", "give_pn", line="up", train="12603")


@pytest.mark.parametrize("steps", [[MONTH], [-MONTH], [-TEN_MINUTES], [MONTH, -MONTH]], ids=str)
def test_a_time_release_is_neither_cut_short_nor_drawn_out(server, talk_on, steps):
    talk = talk_on("DDD-EEE")
    talk.line_clear("56401", "single")
    talk("DDD", "ask_cancel", line="single", reason="Engine failed")
    server.runs(seconds=1)
    talk("EEE", "consent", line="single")
    server.runs(seconds=60)
    for size in steps:
        server.time += size  # the decision comes before any worker has noticed
        assert "seconds" in talk.refused("DDD", "cancel", line="single")["message"]
    server.runs(seconds=61)
    assert "cancel" in [it["action"] for it in talk.look()["available"]]
    talk("DDD", "cancel", line="single")


def test_a_step_is_shown_to_the_stations_and_the_operator_and_on_the_days_page(server, talk, call, signed_in):
    words, today = "clock jumped from", clock.today()
    route = f"/api/v1/registers/AAA/AAA-BBB/{today}.pdf"

    def gauge():
        return next(it for it in Gauges().collect() if it.name == "tsr_clock_step_seconds").samples[0].value

    def printed():
        call("AAA", "GET", route)
        server.drain()
        return text_of(call("AAA", "GET", route)[1])

    assert words not in signed_in("AAA").get("/console").text + printed()
    server.steps(-TEN_MINUTES)
    said = f"{words} {today:%d-%m-%Y} 10:00 to {today:%d-%m-%Y} 09:50"
    assert said in signed_in("AAA").get("/console").text
    assert said in signed_in("AAA").get("/register").text
    assert said in printed()
    assert gauge() == -600
    server.runs(minutes=61)
    assert gauge() == 0
    assert words not in signed_in("AAA").get("/console").text


def test_guesses_and_sign_ins_from_a_clock_that_ran_ahead_do_not_last_a_month(server, signed_in):
    server.steps(MONTH)
    signed_in("BBB")
    assert Terminal().guess("AAA", 6)[-1] == 429
    server.steps(-MONTH)
    assert not AccessAttempt.objects.exists()
    assert Session.objects.latest("expire_date").expire_date < clock.now() + timedelta(days=1)


@pytest.mark.parametrize("size", [MONTH, TEN_MINUTES], ids=str)
def test_background_work_goes_on_when_the_clock_is_set_back(server, monkeypatch, size):
    monkeypatch.setattr(jobs, "KINDS", {})
    done = []

    @jobs.handler("once")
    def work(job):
        if job.payload["name"] == "retried" and job.tries == 1:
            raise jobs.TryAgain("the server is down")
        done.append(job.payload["name"])

    jobs.handler("periodic", every=60)(lambda job: done.append("periodic"))
    jobs.put("once", {"name": "retried"})
    jobs.put("once", {"name": "in 15 minutes"}, due_at=timezone.now() + timedelta(minutes=15))
    jobs.drain(URGENT)
    jobs.put("once", {"name": "at once"})
    done.clear()

    server.time -= size
    server.runs(seconds=0)
    assert sorted(done) == ["at once", "periodic"]
    server.runs(seconds=11)
    assert done[2:] == ["retried"]
    server.runs(minutes=15)
    assert "in 15 minutes" in done[3:]
    assert Job.objects.count() == 1

"""Block failures arrive from the Train Signal Register by themselves."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from failures import signals, verification
from register.models import Job
from tests.failures.desk import FOUND


def test_one_record_runs_from_suspension_until_resumption_is_acknowledged(talk, desk):
    talk.go_on_paper("glass_broken")
    talk.signal("BBB", "suspend", cause="contact", details="Bell rings by itself")
    failure = desk.one()
    assert (failure["number"], failure["status"], failure["failure_class"]) == ("AAA/F1", "open", "M3")
    assert (failure["cause"], failure["causes"]) == ("glass_broken", ["glass_broken", "contact"])
    talk("SE", "certify", **FOUND)
    resume = talk("AAA", "resume")
    assert (desk.one()["status"], desk.one()["stage"], desk.one()["cause_found"]) == ("open", "rectified", "Lamp fused")
    talk("BBB", "acknowledge", entry=resume["seq"])
    assert [it["action"] for it in desk.one()["events"]] == ["report", "add_cause", "certify", "resume"]
    talk("BBB", "suspend", cause="contact")
    assert [(it["number"], it["status"]) for it in desk.failures()] == [("BBB/F1", "open"), ("AAA/F1", "closed")]
    assert list(verification.faults()) == []


def test_it_shows_at_both_stations_and_nowhere_else(talk, desk, call):
    talk("AAA", "suspend", cause="contact")
    readers = ["AAA", "BBB", "SE", "MAINT", "CTRL", "TI", "DRM"]
    assert [who for who in [*readers, "CCC", "SE-N", "DRM-N"] if desk.failures(who)] == readers
    for who in ("CCC", "SE-N", "ADMIN"):
        assert call(who, "GET", "/api/v1/failures?section=AAA-BBB")[0] == 403
        assert call(who, "GET", f"/api/v1/failures/{desk.one()['id']}")[0] == 403


def _failed_test(talk_on):
    talk_on("AAA-BBB")("AAA2", "take_charge", test="failed", reason="Taken ill")


def _pushed_back(talk_on):
    talk = talk_on("AAA-BBB")
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    talk.signal("AAA", "push_back", line="up", train="12601")


def _irregular(talk_on):
    talk_on("AAA-BBB")("BBB", "irregularity", line="up", kind="arrived_without_line_clear", train="12601")


def _token_lost(talk_on):
    talk_on("BBB-DDD")("BBB", "token_lost", line="single", token="7")


def _single_line(talk_on):
    talk_on("AAA-BBB").signal("AAA", "start_single_line", line="up", reason="Rail fracture", certified_by="PWI")


@pytest.mark.parametrize(
    ("happen", "cause", "counted"),
    [
        (_failed_test, "lss_free", True),
        (_pushed_back, "train_backed", False),
        (_irregular, "arrived_without_line_clear", False),
        (_token_lost, "token_lost", False),
        (_single_line, "single_line_working", False),
    ],
)
def test_every_way_of_suspending_opens_a_record(talk_on, desk, happen, cause, counted):
    happen(talk_on)
    failure = desk.one()
    assert (failure["causes"], failure["gear_fault"], failure["failure_class"]) == ([cause], counted, "M3" * counted)


def test_a_further_cause_undoes_the_certificate_and_a_resumption_that_it_overtakes(talk, desk):
    talk.go_on_paper()
    talk("SE", "certify", **FOUND)
    resume = talk("AAA", "resume")
    talk("BBB", "suspend", cause="contact")
    talk.send("BBB", "acknowledge", entry=resume["seq"])
    assert (desk.one()["stage"], desk.one()["rectified_at"]) == ("reported", None)


def test_the_last_stop_signal_is_one_record_at_its_own_station(talk, desk, drain):
    for train in ("12601", "16305"):
        pn = talk.line_clear(train) and talk.entries()[-2]["pn"]
        talk("AAA", "lss_failed", line="up")
        talk("AAA", "issue_ticket", line="up", train=train, pn=pn, loco_pilot="Loco Pilot")
        talk.run(train)
    drain()
    failure = desk.one()
    assert (failure["gear"], failure["failure_class"], failure["stations"]) == ("last_stop_signal", "M5", ["AAA"])
    assert [it["fields"]["train"] for it in failure["events"]] == ["12601", "16305"]
    assert "Last Stop Signal towards BBB at Alpha Road (AAA)" in desk.inbox("MAINT")[-1]["text"]
    desk.put_right(failure)
    assert desk.one()["status"] == "closed"


def test_late_entries_keep_their_own_times(watch, talk, desk, drain):
    watch.on(hours=6)
    talk.at(watch.now - timedelta(hours=5))
    talk.go_on_paper()
    talk.at(watch.now - timedelta(hours=3))
    talk.certify_and_resume()
    watch.on(hours=1)
    drain()
    failure = desk.one()
    assert (failure["failed_at"][11:16], failure["closed_at"][11:16], failure["late"]) == ("11:00", "13:00", True)
    assert failure["escalated_at"] is None
    assert all(it["text"].startswith("Recorded late") for it in desk.inbox("DRM"))


def test_a_correction_in_the_register_shows_in_the_record(talk, desk):
    entry = talk("AAA", "suspend", cause="glass_broken", details="Going To dial")
    talk("AAA", "correct", entry=entry["seq"], field="details", value="Coming From dial", reason="Slip")
    talk("AAA", "correct", entry=1, field="remarks", value="Relief", reason="Left out")
    failure = desk.one()
    assert (failure["details"], failure["events"][0]["fields"]["details"]) == ("Coming From dial", "Going To dial")
    assert failure["seq"] == 2
    assert list(verification.faults()) == []


def test_an_ordinary_train_costs_no_query(talk):
    with CaptureQueriesContext(connection) as queries:
        talk.pass_train("12601")
    assert not [it["sql"] for it in queries if "failures_" in it["sql"] or "register_job" in it["sql"]]


def test_a_fault_here_costs_no_entry_and_is_made_good_in_order(watch, talk, desk, drain):
    def broken(**signal):
        connection.cursor().execute("SELECT * FROM no_such_table")

    signals.form_issued.connect(broken)
    try:
        talk.go_on_paper()
        drain()
    finally:
        signals.form_issued.disconnect(broken)
    talk.certify_and_resume()
    assert desk.failures() == []
    for _ in range(3):
        watch.on(seconds=10)
        drain()
    assert (desk.one()["number"], [it["action"] for it in desk.one()["events"]]) == (
        "AAA/F1",
        ["report", "certify", "resume"],
    )
    assert not Job.objects.filter(kind="failures.catch_up")
    assert list(verification.faults()) == []

"""What people record on a failure."""

import uuid

import pytest

from failures import signals, verification
from failures.models import Event
from register.models import Staff
from tests.failures.desk import FOUND, NOTICE


def test_both_halves_of_a_record_are_filled_in_turn(watch, desk):
    failure = desk.report(gear="track_circuit", gear_name="12T", occurred_at="0950")
    for who, action, fields in [("SE", "acknowledge", {}), ("MAINT", "attend", {}), ("MAINT", "rectify", FOUND)]:
        assert desk.refused("AAA", failure, "accept")["code"] == "rectified"
        watch.on(minutes=10)
        desk(who, failure, action, **fields)
    watch.on(minutes=10)
    desk("AAA2", failure, "accept")
    done = desk.one()
    times = [
        done[f"{it}_at"][11:16] for it in ("failed", "reported", "acknowledged", "attended", "rectified", "closed")
    ]
    assert times == ["09:50", "10:00", "10:10", "10:20", "10:30", "10:40"]
    assert (done["rectified_by"], done["closed_by"], done["failure_class"]) == ("MAINT South", "Relief SM AAA", "M2")
    assert desk.refused("SE", failure, "attend")["code"] == "open"
    assert list(verification.faults()) == []


def test_gear_that_fails_the_station_masters_test_goes_back_to_st(desk):
    failure = desk.report()
    desk("SE", failure, "rectify", **FOUND)
    desk("AAA", failure, "reject", reason="Still dark")
    assert (desk.one()["stage"], desk.one()["rectified_at"]) == ("reported", None)
    desk.put_right(failure)
    assert desk.one()["status"] == "closed"


def test_each_post_keeps_to_its_own_half_and_place(desk):
    failure = desk.report()
    for who, action in [("AAA", "acknowledge"), ("SE", "accept"), ("SE-N", "acknowledge"), ("BBB", "accept")]:
        desk.refused(who, failure, action, 403)
    for who in ("CTRL", "TI", "DRM", "ADMIN"):
        desk.refused(who, failure, "note", 403, text="Seen")
    desk.refused("SE", failure, "acknowledge", 403, station="BBB")
    assert [desk.try_report("BBB", station="AAA")[0], desk.try_report("SE", station="AAA")[0]] == [403, 403]
    assert desk.send("SE", {"id": 10**30}, "acknowledge")[0] == 404
    Staff.objects.filter(staff_id="MAINT").update(stations=["CCC"])
    assert desk.failures("MAINT") == []


def test_a_double_submit_records_once_and_an_id_is_not_for_other_content(desk):
    first, second = str(uuid.uuid4()), str(uuid.uuid4())
    failure = desk.report(id=first)
    assert desk.report(id=first) == failure
    assert desk("SE", failure, "acknowledge", id=second) == desk("SE", failure, "acknowledge", id=second)
    assert desk.refused("SE", failure, "attend", id=second)["code"] == "id_reused"
    assert desk.try_report(id=first, details="Another")[1]["code"] == "id_reused"
    assert Event.objects.count() == 2


def test_bad_input_is_named(watch, desk):
    cases = {
        "gear": ["block_instrument", 7, ["signal"]],
        "details": [" ", "x" * 1001, "a\x00b", {}],
        "id": ["7", 7],
        "station": ["A A"],
        "section": ["BBB-CCC"],
        "occurred_at": ["soon", "2025-03-11T10:00:00+05:30", "2025-01-01T10:00:00+05:30"],
        "colour": ["red"],
    }
    Staff.objects.filter(staff_id="AAA").update(stations=["AAA", "CCC"])
    for field, values in cases.items():
        for value in values:
            status, answer = desk.try_report(**{field: value})
            assert (status, answer["field"]) == (400, field), value
    assert desk.call("AAA", "POST", "/api/v1/failures", [1])[1]["field"] == "body"
    failure = desk.report()
    assert desk.refused("SE", failure, "attend", 400, occurred_at="0900")["field"] == "occurred_at"
    assert desk.refused("AAA", failure, "detain", 400, train="12601", minutes=-1)["field"] == "minutes"
    assert desk.refused("SE", failure, "resume", 400)["field"] == "action"
    assert failure["number"] == "AAA/F1"


def test_certifying_is_an_entry_of_the_train_signal_register(talk, desk):
    talk.go_on_paper()
    failure, request = desk.one(), {"id": str(uuid.uuid4()), **FOUND}
    desk.refused("MAINT", failure, "certify", 403, **FOUND)
    assert desk.refused("SE", failure, "rectify", **FOUND)["code"] == "other_gear"
    event = desk("SE", failure, "certify", **request)
    entry = talk.entries()[-1]
    assert (entry["action"], entry["seq"], entry["fields"]) == ("certify", event["entry"], FOUND)
    talk.signal("AAA", "resume")
    assert desk("SE", failure, "certify", **request) == event
    assert desk.refused("SE", failure, "state_findings", **FOUND)["code"] == "no_certificate"


def test_a_stale_page_certifies_neither_a_new_cause_nor_a_later_failure(talk, desk):
    talk.go_on_paper()
    read = desk.one()
    talk.signal("BBB", "suspend", cause="contact")
    assert desk.refused("SE", read, "certify", seen=read["seq"], **FOUND)["code"] == "nothing_new_reported"
    talk.certify_and_resume()
    talk.signal("AAA", "suspend", cause="contact")
    assert desk.refused("SE", read, "certify", **FOUND)["code"] == "open"
    talk.refused("AAA", "resume")


def test_t351_runs_from_notice_to_the_station_masters_test(desk):
    heard = []

    def listen(event, **signal):
        heard.append((event.action, event.data.get("amends") or event.data["forms"][0]))

    failure = desk.report(gear="point")
    for signal in (signals.form_issued, signals.form_amended):
        signal.connect(listen)
    desk("SE", failure, "ask_disconnection", **NOTICE)
    desk("AAA", failure, "decline", reason="Express due")
    [form] = desk("MAINT", failure, "ask_disconnection", **NOTICE)["forms"]
    assert desk.refused("SE", failure, "reconnect")["code"] == "disconnected"
    desk("AAA", failure, "consent")
    assert desk.refused("SE", failure, "rectify", **FOUND)["code"] == "connected"
    desk("SE", failure, "reconnect")
    desk("SE", failure, "rectify", **FOUND)
    assert desk.refused("AAA", failure, "accept")["code"] == "no_notice_open"
    desk("AAA", failure, "confirm_reconnection")
    desk("AAA", failure, "accept")
    assert (form["type"], form["serial"], form["url"]) == ("T/351", 2, f"/api/v1/forms/{form['id']}.pdf")
    told = [action for action, it in heard if it["id"] == form["id"]]
    assert told == ["ask_disconnection", "consent", "reconnect", "confirm_reconnection"]
    assert list(verification.faults()) == []


def test_a_t351_is_answered_by_the_station_that_it_was_given_to(talk, desk):
    talk.go_on_paper()
    failure = desk.one()
    desk("SE", failure, "ask_disconnection", station="BBB", **NOTICE)
    desk.refused("AAA", failure, "consent", 403)
    desk("BBB", failure, "consent")
    assert desk.refused("SE", failure, "certify", **FOUND)["code"] == "connected"


def test_trains_detained_can_be_put_right_even_after_closing(desk):
    failure = desk.report()
    desk.put_right(failure)
    for train, minutes in [("12601", 5), ("16305", 9), ("12601", 15), ("16305", 0)]:
        desk("AAA", failure, "detain", train=train, minutes=minutes)
    assert desk.one()["detained"] == [{"train": "12601", "minutes": 15}]


@pytest.mark.parametrize(("minutes", "expected"), [(15, ""), (16, "M7")])
def test_a_telephone_is_classed_only_beyond_fifteen_minutes(watch, desk, minutes, expected):
    failure = desk.report(gear="telephone")
    watch.on(minutes=minutes)
    desk.put_right(failure)
    assert desk.one()["failure_class"] == expected
    desk("SE", failure, "classify", failure_class="m6")
    assert desk.one()["failure_class"] == "M6"


def test_the_list_is_filtered(watch, talk, desk, call):
    talk("AAA", "suspend", cause="contact")
    watch.on(days=1)
    desk.put_right(desk.report("CCC", gear="point_machine"), "CCC")
    block = ["section=aaa-bbb", "station=BBB", "status=open", "cause=contact", "until=2025-03-10"]
    other = ["station=ccc", "status=closed", "gear=point_machine", "failure_class=M4", "since=2025-03-11"]
    for queries, number in [(block, "AAA/F1"), (other, "CCC/F1")]:
        for query in queries:
            assert [it["number"] for it in desk.failures("SE", query)] == [number], query
    assert len(desk.failures("SE", "since=0001-01-01&until=9999-12-31")) == 2
    assert call("SE", "GET", "/api/v1/failures?since=soon")[1]["field"] == "since"

import uuid
from datetime import timedelta
from itertools import pairwise

import pytest

from register import clock
from register.models import Attempt, Entry, Section
from register.sections.verification import first_fault
from tests.support.railway import Talk


def test_a_train_is_signalled_through(talk):
    talk.line_clear("12601")
    assert talk.look()["lines"]["up"]["indication"] == "line_clear"
    talk.run("12601")
    entries = talk.entries()
    assert [entry["seq"] for entry in entries] == list(range(1, 11))
    assert ["".join(entry["bells"]) for entry in entries[2:]] == ["1", "1", "12", "2", "3", "3", "4", "4"]
    assert talk.look()["lines"]["up"]["indication"] == "line_closed"
    assert first_fault(Section.objects.get(pk="AAA-BBB")) == ""


def test_a_refusal_is_kept_but_leaves_the_log_alone(talk, call):
    talk.line_clear("12601")
    answer = talk.refused("AAA", "enquire", line="up", train="16305")
    assert "12601" in answer["message"]
    assert answer["rule"].startswith("BWM")
    [kept] = call("TI", "GET", f"{talk.route}/attempts")[1]["results"]
    assert (kept["train"], kept["after_seq"], kept["message"]) == ("16305", 6, answer["message"])
    assert call("AAA", "GET", f"{talk.route}/attempts")[0] == 403


def test_the_same_id_gets_the_same_entry(talk):
    request = {"id": str(uuid.uuid4()), "line": "up", "train": "12601"}
    assert talk("AAA", "enquire", **request) == talk("AAA", "enquire", **request)
    assert talk.look()["seq"] == 3


def test_the_same_id_gets_the_same_refusal_after_the_line_is_free(talk):
    talk.line_clear("12601")
    request = {"id": str(uuid.uuid4()), "line": "up", "train": "16305"}
    first = talk.refused("AAA", "enquire", **request)
    talk.run("12601")
    assert talk.refused("AAA", "enquire", **request) == first
    assert Attempt.objects.count() == 1


def test_an_id_cannot_be_used_for_other_content_or_by_another_person(talk):
    talk("AAA", "enquire", line="up", train="12601")
    request = {"id": str(uuid.uuid4()), "line": "up", "train": "12601"}
    talk("BBB", "give_pn", **request)
    assert talk.refused("BBB", "give_pn", **request, remarks="Again")["code"] == "id_reused"
    assert talk.refused("AAA", "give_pn", **request, station="BBB")["code"] == "id_reused"


def test_a_pn_is_secret_until_it_is_repeated(talk):
    talk("AAA", "enquire", line="up", train="12601")
    given = talk("BBB", "give_pn", line="up", train="12601")
    seen_by = {who: talk.entries(who)[given["seq"] - 1]["pn"] for who in ("AAA", "BBB", "BBB2", "SE", "DRM")}
    assert seen_by == {"AAA": None, "BBB": given["pn"], "BBB2": given["pn"], "SE": None, "DRM": None}
    talk("AAA", "ask_line_clear", line="up", train="12601", pn=given["pn"])
    assert talk.entries("DRM")[given["seq"] - 1]["pn"] == given["pn"]


def test_three_wrong_repeats_spend_a_pn(talk):
    step = {"line": "up", "train": "12601"}
    talk("AAA", "enquire", **step)
    talk("BBB", "give_pn", **step, pn="47")
    for wrong in ("74", "41", "17"):
        assert talk.refused("AAA", "ask_line_clear", **step, pn=wrong)["code"] == "wrong_pn"
    assert "fresh" in talk.refused("AAA", "ask_line_clear", **step, pn="47")["message"]
    talk("AAA", "ask_line_clear", **step, pn=talk("BBB", "give_pn", **step)["pn"])
    assert all(attempt.fields == {"train": "12601"} for attempt in Attempt.objects.all())


def test_drawn_pns_have_two_digits_and_never_repeat_the_last(talk):
    talk("AAA", "enquire", line="up", train="12601")
    pns = [int(talk("BBB", "give_pn", line="up", train="12601")["pn"]) for _ in range(60)]
    assert all(10 <= pn <= 99 for pn in pns)
    assert all(one != next_one for one, next_one in pairwise(pns))
    assert len(set(pns)) > 20


def test_a_late_entry_keeps_both_times_and_rounds_its_minute_up(talk):
    moment = (clock.now() - timedelta(days=1)).replace(hour=10, minute=15, second=1, microsecond=0)
    talk.at(moment)
    entry = talk("AAA", "enquire", line="up", train="12601")
    assert (entry["late"], entry["time"], entry["at"]) == (True, "10:16", moment.isoformat())
    assert entry["recorded_at"] > entry["at"]
    talk.at(moment - timedelta(seconds=2))
    assert talk.refused("BBB", "give_pn", line="up", train="12601")["field"] == "at"


@pytest.mark.parametrize("days", [-1, 8])
def test_a_late_entry_is_neither_in_the_future_nor_over_a_week_old(talk, days):
    talk.at(clock.now() - timedelta(days=days))
    assert talk.refused("AAA", "enquire", 400, line="up", train="12601")["field"] == "at"


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"line": "up"}, "train"),
        ({"line": "up", "train": 12601}, "train"),
        ({"line": "single", "train": "12601"}, "line"),
        ({"train": "12601"}, "line"),
        ({"line": "up", "train": "12601", "id": "7"}, "id"),
        ({"line": "up", "train": "12601", "colour": "red"}, "colour"),
        ({"line": "up", "train": "12601", "remarks": "a\0b"}, "remarks"),
        ({"line": "up", "train": "12601", "at": "2026-01-01T10:00:00", "late_reason": "Outage"}, "at"),
    ],
)
def test_a_malformed_request_names_its_field(talk, fields, named):
    answer = talk.refused("AAA", "enquire", 400, **fields)
    assert answer["field"] == named
    assert named in answer["message"]


@pytest.mark.parametrize(("who", "station"), [("AAA", "BBB"), ("CCC", "BBB"), ("XXX", "BBB"), ("DRM", "BBB")])
def test_nobody_speaks_for_another_station(talk, who, station):
    talk("AAA", "enquire", line="up", train="12601")
    talk.refused(who, "give_pn", 403, line="up", train="12601", station=station)


def test_an_end_kept_on_paper_is_recorded_as_heard(call):
    talk = Talk(call, "AAA-BBB")
    talk("AAA", "take_charge", test="passed")
    talk("AAA", "keep_on_paper", end="BBB", reason="Its terminal has failed")
    step = {"line": "up", "train": "12601"}
    talk("AAA", "enquire", **step)
    assert talk.refused("AAA", "give_pn", **step, station="BBB")["field"] == "pn"
    heard = talk("AAA", "give_pn", **step, station="BBB", pn="47")
    assert (heard["heard"], heard["station"], heard["staff_id"]) == (True, "BBB", "AAA")
    assert talk.entries("AAA")[-1]["pn"] == "47"


def test_failure_messages_are_numbered_and_quoted_back(talk):
    sent = talk.go_on_paper()["message"]
    reply = talk.entries()[3]["message"]
    assert sent["number"].startswith("AAA/")
    assert sent["number"].endswith("/1")
    assert "Dial glass broken" in sent["text"]
    assert reply["number"].startswith("BBB/")
    assert sent["number"] in reply["text"]


def test_form_serials_run_by_station_and_form(talk, talk_on):
    beyond = talk_on("BBB-CCC")
    for section in (talk, beyond):
        section.go_on_paper()
    talk.ticket("12602", "down")
    beyond.ticket("12601")
    forms = [(entry.station, form) for entry in Entry.objects.order_by("pk") for form in entry.data.get("forms", ())]
    assert [(form["type"], form["serial"]) for station, form in forms if station == "BBB"] == [
        ("T/A 1425", 1),
        ("T/D 1425", 1),
        ("T/A 1425", 2),
        ("T/C 1425", 1),
    ]


def test_a_long_log_comes_in_pages(talk, monkeypatch):
    monkeypatch.setattr("register.api.views.PAGE", 4)
    talk.pass_train("12601")
    assert [entry["seq"] for entry in talk.entries()] == list(range(1, 11))

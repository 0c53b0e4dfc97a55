"""A station's log through the API, and how it follows its sections."""

import json
from datetime import timedelta
from io import StringIO
from uuid import uuid4

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from forms import documents
from forms.models import Form
from register import clock
from register.journal import kinds
from register.models import Staff, StationLog
from register.stations import appending
from tests.forms.printed import Printed
from tests.support.railway import Talk
from tests.support.yard import Yard, imported
from tsr.backup import tables

UP = {"line": "up", "train": "12601"}


def faults():
    return list(kinds.KINDS[".STATION"].faults())


def test_a_line_is_occupied_from_arrival_to_departure_and_errors_are_taken_back(talk, ahead, yard):
    talk.line_clear("12601")
    yard("nominate", train="12601", running_line=2)
    assert yard("nominate", train="12601", running_line="1")["facts"] == {"moved_from": "2"}
    assert yard.refused("nominate", train="16305", running_line="1")["code"] == "line_not_nominated"
    talk.signal("AAA", "train_entering", **UP)
    out = talk("BBB", "train_out", proof="tail_lamp", **UP)
    assert (yard.line("1"), yard.line("2")) == (("occupied", "12601"), ("clear", None))
    talk.signal("AAA", "signal_in_error", entry=out["seq"])
    assert yard.line("1") == ("nominated", "12601")
    talk.signal("BBB", "train_out", proof="tail_lamp", **UP)
    ahead.line_clear("12601")
    left = ahead("BBB", "train_entering", **UP)
    assert yard.line("1") == ("clear", None)
    yard("nominate", train="16305", running_line="1")
    ahead.signal("BBB", "signal_in_error", entry=left["seq"])
    assert yard.line("1") == ("occupied", "12601")
    assert yard.look()["running_lines"]["1"]["voided"] == "16305"
    assert faults() == []


def test_a_nomination_takes_its_trains_corrected_number(talk, yard):
    enquiry = talk("AAA", "enquire", line="up", train="12610")
    yard("nominate", train="12610", running_line="1")
    talk.signal("AAA", "correct", entry=enquiry["seq"], field="train", value="12601", reason="Mistyped")
    assert yard.line("1") == ("nominated", "12601")


def test_a_name_that_two_trains_bear_frees_no_line(talk, ahead, yard):
    yard("place_train", train="BOXN", running_line="1")
    yard("nominate", train="BOXN", running_line="2")
    talk.pass_train("BOXN")
    ahead.pass_train("BOXN")
    assert [yard.line(it) for it in "12"] == [("occupied", "BOXN")] * 2


def test_a_class_a_station_nominates_before_line_clear(call, talk):
    yard = Yard(call, "BBB", "1", station_class="A")
    talk("AAA", "enquire", **UP)
    talk("AAA", "ask_line_clear", pn=talk("BBB", "give_pn", **UP)["pn"], **UP)
    assert "give_line_clear" not in {it["action"] for it in talk.look("BBB")["available"]}
    assert talk.refused("BBB", "give_line_clear", **UP)["rule"] == "GR 8.02"
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", **UP)
    assert talk.refused("BBB", "reply_on_paper", **UP)["code"] == "reception_line_nominated"
    yard("nominate", train="12601", running_line="1")
    talk("BBB", "reply_on_paper", **UP)
    assert yard.refused("withdraw_nomination", train="12601")["code"] == "no_line_clear_on_it"


def test_a_t509_is_barred_by_a_new_block_and_used_by_an_arrival(call, drain, talk, yard, client, signed_in):
    printed = Printed(call, drain)
    asked = {"train": "12601", "running_line": "2", "obstructed": True}
    assert yard.refused("nominate", loco_pilot="LP", **asked)["code"] == "obstruction_recorded"
    yard("block_running_line", who="BBB2", running_line="2", reason="Stabled load")
    assert yard.refused("nominate", **asked)["code"] == "needs_loco_pilot"
    first = yard("nominate", loco_pilot="LP", **asked)
    assert yard("block_running_line", running_line="2", reason="Tower wagon")["facts"] == {"voided": "12601"}
    assert printed.status(first) == "barred"
    assert yard.refused("nominate", train="12601", running_line="1")["code"] == "no_form_out"
    assert yard.refused("cancel_form", entry=first["seq"], recovered=False)["code"] == "form_recovered"
    yard("cancel_form", entry=first["seq"], recovered=True)
    assert "CANCELLED" in printed(first)
    second = yard("nominate", loco_pilot="LP", **asked)
    assert second["forms"][0]["url"] in signed_in("BBB").get("/station/lines").content.decode()
    talk.pass_train("12601")
    assert (second["forms"][0]["serial"], printed.status(second)) == (2, "used")
    assert yard.line("2") == ("blocked", "12601")
    page = client.get(documents.check_url(Form.objects.get(pk=second["forms"][0]["id"]).latest()))
    assert "already used" in page.content.decode()


def test_defective_signals(call, drain, talk, yard):
    printed, rear = Printed(call, drain), Yard(call, "AAA")
    said = {"train": "12601", "loco_pilot": "LP"}
    passing = {"points_secured": True, **said}
    warning = {"for_station": "BBB", "signal": "home", "reception_line": "1", **said}
    assert yard.refused("pass_defective_signal", signal="home", **passing)["code"] == "line_ready"
    assert yard.refused("pass_defective_signal", signal="last_stop", **passing)["code"] == "not_last_stop_signal"
    assert rear.refused("pass_defective_signal", signal="home", points_secured=False, **said)["rule"] == "SR 3.68.5"
    assert rear.refused("warn_of_defective_signal", **warning)["code"] == "line_ready_ahead"
    assert rear.refused("warn_of_defective_signal", **warning | {"signal": "starter"})["code"] == "approach_signal"
    yard("nominate", train="12601", running_line="1")
    forms = [rear("warn_of_defective_signal", **warning), yard("pass_defective_signal", signal="home", **passing)]
    talk.pass_train("12601")
    assert [(it["forms"][0]["type"], printed.status(it)) for it in forms] == [
        ("T/369(1)", "used"),
        ("T/369(3b)", "used"),
    ]


def test_repeats_refusals_and_bad_requests(call, yard):
    accepted = {"id": str(uuid4()), "running_line": "1", "reason": "Load"}
    refused = {"id": str(uuid4()), "running_line": "1", "train": "12601"}
    answers = yard.send("block_running_line", **accepted), yard.send("nominate", **refused)
    earlier = {"at": (clock.now() - timedelta(hours=1)).isoformat(), "late_reason": "From the book"}
    assert yard.refused("clear_running_line", running_line="1", **earlier)["code"] == "in_time_order"
    yard("clear_running_line", running_line="1")
    assert (yard.send("block_running_line", **accepted), yard.send("nominate", **refused)) == answers
    assert yard.refused("time_check", id=accepted["id"])["code"] == "id_reused"
    assert yard.refused("time_check", who="BBB2")["code"] == "in_charge"
    assert yard.refused("nominate", 400, train="12601", running_line="9")["field"] == "running_line"
    assert yard.refused("train_arrived", 400, train="12601")["field"] == "action"
    assert [yard.send("time_check", who=it)[0] for it in ("AAA", "SE", "TI-N")] == [403] * 3
    kept = call("TI", "GET", f"{yard.route}/attempts")[1]["results"]
    assert [it["code"] for it in kept] == ["in_charge", "in_time_order", "line_not_blocked"]
    assert [seq for seq, _ in kinds.search("BBB.STATION", "load")] == [1]


@pytest.mark.parametrize(
    ("tampering", "fault"),
    [
        ("UPDATE register_stationlog SET stored_state = '{}'", "not what the entries replay to"),
        ("UPDATE register_stationlog SET seq = 0, head = ''", "an entry was added"),
        ("UPDATE register_stationentry SET body = replace(body, 'Load', 'Road')", "does not match its hash"),
        ("UPDATE register_stationentry SET train = '1'", "`train` column"),
    ],
)
def test_verify_finds_tampering(yard, tampering, fault):
    yard("block_running_line", running_line="1", reason="Load")
    with connection.cursor() as cursor:
        cursor.execute("DROP TRIGGER register_stationentry_no_update")
        cursor.execute(tampering)
    assert fault in faults()[0]


def test_a_fault_in_the_stations_log_does_not_cost_the_section_its_entry(talk, yard, monkeypatch):
    yard("nominate", train="12601", running_line="1")
    monkeypatch.setattr(appending, "stored", json.loads)
    talk.pass_train("12601")
    assert yard.line("1") == ("nominated", "12601")


def test_importing(tokens):
    file = "station,running_line,class\nbbb,1.0,Class A\nBBB,Up loop,\nBBB,1,a\n"
    assert len(imported(file, dry_run=True).changes) == 3 and not StationLog.objects.exists()
    assert len(imported(file).changes) == 3 and not imported(file).changes
    imported("station,running_line\nBBB,3\n")
    assert [(it.lines, it.station_class) for it in StationLog.objects.all()] == [(["1", "UP LOOP", "3"], "A")]
    bad = 'station,running_line,class\nQQQ,1,\nXXX,1,\nAAA,"1,2",\nAAA,1,D\nAAA,1,A\nAAA,2,B\n'
    problems = imported(bad, Staff.objects.get(staff_id="ADMIN")).problems
    assert [it.column for it in problems] == ["station", "station", "running_line", "class", "class"]


def test_the_log_is_signed_and_backed_up(yard):
    yard("block_running_line", running_line="1", reason="Load")
    for command in ("checkpoint", "verify"):
        call_command(command, stdout=StringIO())
    assert any("BBB.STATION" in str(it) for it in settings.CHECKPOINT_DIR.rglob("*"))
    assert b"Load" in b"".join(tables.dump(tables.tables_at(tables.applied())["register_stationentry"]))


def test_a_train_that_arrives_with_no_line_is_outstanding_until_it_is_placed_or_leaves(talk, ahead, yard, signed_in):
    def warned():
        return "is on no recorded line" in signed_in("BBB").get("/station/lines").text

    talk.pass_train("12601")
    assert warned()
    ahead.pass_train("12601")
    assert not warned()
    talk.pass_train("12603")
    assert "12603 has arrived, and is on no" in signed_in("TI").get("/office/station?station=BBB").text
    yard("place_train", train="12603", running_line="2")
    assert (warned(), yard.line("2"), faults()) == (False, ("occupied", "12603"), [])


def test_a_late_departure_does_not_free_the_line_of_a_later_train_of_that_number(call, talk_on):
    earlier = clock.now() - timedelta(hours=3)
    ahead, yard = Talk(call, "BBB-CCC"), Yard(call, "BBB", "1", "2")
    ahead.at(earlier)
    ahead.take_charge()
    yard("place_train", train="12601", running_line="1")
    ahead.pass_train("12601")
    assert yard.line("1") == ("occupied", "12601")


def test_the_front_portion_of_a_divided_train_occupies_its_line(talk, yard):
    talk.line_clear("12601")
    yard("nominate", train="12601", running_line="1")
    talk.signal("AAA", "train_entering", **UP)
    talk.signal("BBB", "portion_arrived", details="The rear is still out", **UP)
    assert yard.line("1") == ("occupied", "12601")
    talk.signal("BBB", "train_out", proof="tail_lamp", last_portion=True, **UP)
    assert yard.line("1") == ("occupied", "12601")
    assert (StationLog.objects.get(pk="BBB").yard.unplaced, faults()) == ((), [])

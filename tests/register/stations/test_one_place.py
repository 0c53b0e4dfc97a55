"""What one section means for the next, and what the station does for all of them at once."""

from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from register import clock
from register.models import Section, Staff
from register.sections import surroundings
from register.stations import glance, permissions, presentation

UP = {"line": "up", "train": "12601"}


def ask(talk):
    talk("AAA", "enquire", **UP)
    talk("AAA", "ask_line_clear", pn=talk("BBB", "give_pn", **UP)["pn"], **UP)


@pytest.mark.parametrize(("bell", "line"), [("6-4", "up"), ("6-5", "down")])
def test_a_runaway_stops_line_clear_until_it_is_lifted_from_every_line(talk, ahead, bell, line):
    ask(talk)
    danger = ahead("CCC", "emergency", line=line, bell=bell)
    assert "BBB-CCC" in talk.refused("BBB", "give_line_clear", **UP)["message"]
    ahead("BBB", "acknowledge", entry=danger["seq"])
    ahead.signal("CCC", "obstruction_removed", line="up")
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", **UP)
    removal = ahead("CCC", "obstruction_removed", line="down")
    assert talk.refused("BBB", "reply_on_paper", **UP)["code"] == "no_runaway_approaching"
    ahead("BBB", "acknowledge", entry=removal["seq"])
    talk("BBB", "reply_on_paper", **UP)


def test_vehicles_that_run_away_from_a_station_do_not_stop_it(talk, ahead):
    ahead.signal("BBB", "emergency", line="up", bell="6-5")
    assert talk.line_clear("12601")["action"] == "give_line_clear"


def test_a_train_that_leaves_before_it_has_come_is_recorded_and_flagged(talk, ahead, yard, signed_in):
    talk.line_clear("12601")
    yard("nominate", train="12601", running_line="1")
    talk.signal("AAA", "train_entering", **UP)
    ahead.line_clear("12601")
    assert surroundings.not_yet_reached(Section.objects.get(pk="BBB-CCC"), "BBB", "12601") == "AAA-BBB"
    assert ahead("BBB", "train_entering", **UP)["facts"] == {"out_of_order": True}
    assert yard.line("1") == ("nominated", "12601")
    talk("BBB", "train_out", proof="tail_lamp", **UP)
    assert yard.line("1") == ("clear", None)
    assert surroundings.not_yet_reached(Section.objects.get(pk="BBB-CCC"), "BBB", "12601") == ""
    page = signed_in("CTRL").get("/train?train=12601").content.decode()
    assert all(it in page for it in ("AAA-BBB", "BBB-CCC", "Nominate a running line", "It had not reached"))
    assert "BBB-CCC" not in signed_in("AAA").get("/train?train=12601").content.decode()


def test_with_nothing_imported_a_train_costs_three_more_statements(talk):
    with CaptureQueriesContext(connection) as captured:
        assert talk.pass_train("12601")["facts"] == {}
    assert sum("register_stationlog" in it["sql"] for it in captured) == 3


def test_one_handover_covers_every_section_or_none(talk, ahead, yard):
    yard("block_running_line", running_line="2", reason="Stabled load")
    ahead.line_clear("12601")
    before = talk.look()["seq"]
    assert yard.refused("hand_over")["message"].startswith("BBB-CCC: A train holds Line Clear")
    assert talk.look()["seq"] == before
    request = {"id": str(uuid4()), "reason": "End of shift"}
    entry = yard("hand_over", **request)
    assert yard("hand_over", **request) == entry
    assert set(entry["facts"]["sections"]) == {"AAA-BBB", "BBB-CCC"}
    assert [it["detail"] for it in entry["facts"]["outstanding"]] == ["12601", "Stabled load"]
    assert yard.refused("take_charge", 400, who="BBB2")["field"] == "test"
    yard("take_charge", who="BBB2", test="passed", sections={"BBB-CCC": {"test": "not_tested"}})
    assert [it.look("BBB")["ends"]["BBB"]["in_charge"] for it in (talk, ahead)] == ["BBB2"] * 2
    assert yard.refused("take_charge", who="BBB2", test="passed")["code"] == "already_in_charge"


def test_the_handover_pages(talk, yard, signed_in):
    yard("block_running_line", running_line="2", reason="Stabled <load>")
    leaving, coming = signed_in("BBB"), signed_in("BBB2")
    assert "Line 2 is blocked: Stabled &lt;load&gt;" in leaving.get("/station/hand-over").content.decode()
    assert "sign-in" in leaving.post("/station/hand-over", {"id": uuid4()}).url
    assert coming.post("/station/take-charge", {"id": uuid4(), "AAA-BBB.test": "passed"}).status_code == 400
    tests = {f"{it.id}.test": "passed" for it in permissions.sections_at("BBB")}
    assert coming.post("/station/take-charge", {"id": uuid4(), **tests}).url == "/console?station=BBB"


def test_a_stale_button_clears_no_line(yard, signed_in):
    yard("block_running_line", running_line="1", reason="Load")
    sent = {"id": uuid4(), "action": "clear_running_line", "running_line": "1", "seen": 0}
    assert signed_in("BBB").post("/station", sent).status_code == 409
    assert [signed_in("BBB").post("/station", sent | {"seen": 1}).status_code for _ in range(2)] == [302, 302]
    assert (yard.line("1"), yard.look()["seq"]) == (("clear", None), 2)


def test_the_time_check_is_due_from_four_until_it_is_made(yard, monkeypatch):
    def due(hour):
        monkeypatch.setattr(clock, "now", lambda: today.replace(hour=hour))
        return glance.time_check_due("BBB", permissions.log_of("BBB").yard, [], clock.now())

    today = clock.now()
    assert (due(15), due(16)) == (False, True)
    yard("time_check", clock_error="1 minute slow")
    assert not due(17)


def test_the_pn_log_has_every_section_and_keeps_secrets(talk, ahead):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", **UP)
    talk.signal("BBB", "train_out", proof="guard_pn", guard_pn="417", **UP)
    ahead("BBB", "enquire", **UP)
    ahead("CCC", "give_pn", **UP)
    numbers = presentation.private_numbers(Staff.objects.get(staff_id="BBB"), "BBB", clock.today())
    given = talk.entries()[3]["pn"]
    assert [(it.given, it.number) for it in numbers] == [(True, given), (False, "417"), (False, None)]

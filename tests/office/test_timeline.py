import re
import uuid
from datetime import timedelta
from itertools import count
from urllib.parse import urlencode

import pytest
from django.db import connection
from playwright.sync_api import expect

from office.timeline import api, pages, sheet, states
from register import clock
from register.checkpoints import signing
from register.models import Entry, Section
from register.sections import log_reader
from tests.access.scene import words_of
from tests.support.browsing import assert_accessible
from tests.support.yard import Yard

ROUTE = "/api/v1/timeline?stations=AAA"


@pytest.fixture
def ticking(monkeypatch):
    """The office's tests hold the clock still, and a replay needs each entry to have its own time."""
    start, seconds = clock.now(), count()
    monkeypatch.setattr(clock, "now", lambda: start + timedelta(seconds=next(seconds)))


@pytest.fixture
def eventful(talk, talk_on, call):
    """Gives the time that the late entries claim."""
    earlier = clock.now() - timedelta(hours=2)
    talk.at(earlier)
    talk.pass_train("12602", "down")
    talk.refused("BBB", "train_entering", line="down", train="12604")
    talk.at(None)
    talk_on("BBB-CCC").pass_train("12699")
    talk.go_on_paper()
    talk.ticket("12601", loco_pilot="<i>Pilot</i>")
    talk("AAA", "spoil_ticket", line="up", reason="Torn")
    talk.refused("AAA", "enquire", line="up", train="12603")
    report = {"id": str(uuid.uuid4()), "station": "AAA", "gear": "signal", "details": "Dark"}
    assert call("AAA", "POST", "/api/v1/failures", report)[0] == 201
    return earlier


def everything(call, address):
    found = []
    while address:
        status, page = call("TI", "GET", address)
        assert status == 200, page
        found, address = found + page["results"], page["next"]
    return found


def test_every_kind_of_record_comes_in_one_order_however_it_is_paged(eventful, call, signed_in, monkeypatch):
    found = everything(call, ROUTE)
    assert [it["at"] for it in found] == sorted(it["at"] for it in found)
    assert [it["kind"] for it in found[:9]] == ["entry"] * 8 + ["attempt"]
    assert all(it["late"] and it["at"] == eventful.isoformat() < it["recorded_at"] for it in found[:9])
    assert [it["log"] for it in found if it["kind"] == "failure"] == ["AAA/F1", "AAA/F2"]
    assert "12699" not in {it["train"] for it in found}
    assert [it["station"] for it in found if it["action"] == "take_charge"] == ["AAA"]
    ticket = [(it["action"], form["change"]) for it in found for form in it["forms"] if form["type"] == "T/C 1425"]
    assert ticket == [("issue_ticket", "issued"), ("spoil_ticket", "cancelled")]
    assert everything(call, f"{ROUTE}&from={eventful.isoformat()}&to={eventful.isoformat()}") == found[:9]
    monkeypatch.setattr(api, "PAGE", 2)
    assert everything(call, ROUTE) == found
    page = signed_in("TI").get("/office/timeline?stations=aaa").text
    assert "&lt;i&gt;Pilot" in page and "T/C 1425 No. 1: Cancelled" in page and "Refused: " in page


def test_a_private_number_is_withheld_until_it_is_repeated(talk, call):
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="47")
    assert everything(call, ROUTE)[-1]["pn"] is None
    assert "47" not in everything(call, ROUTE)[-1]["text"]
    talk("AAA", "ask_line_clear", line="up", train="12601", pn="47")
    assert [it["pn"] for it in everything(call, ROUTE)[-2:]] == ["47", "47"]


def test_bad_input_is_named(eventful, call, monkeypatch):
    asked = {"": "stations", "stations=ZZZ": "stations", "stations=AAA&from=soon": "from"}
    asked |= {"stations=AAA&from=today&to=2020-01-01": "to", "stations=AAA&cursor=x": "cursor"}
    assert {query: call("TI", "GET", f"/api/v1/timeline?{query}")[1]["field"] for query in asked} == asked
    assert call("TI", "GET", "/api/v1/timeline?stations=AAA+XXX")[0] == 403
    monkeypatch.setattr(sheet, "MOST_LINES", 3)
    assert "more than 3 lines" in call("TI", "GET", "/api/v1/timeline.pdf?stations=AAA")[1]["message"]


@pytest.mark.parametrize(
    ("table", "edit", "fault"),
    [
        ("register_entry", "body = replace(body, '12602', '12604')", "does not match its hash"),
        ("register_entry", "at = '2020-01-01 00:00:00' WHERE seq = 3", "entry 3 was edited"),
        ("register_entry", "body = 'x' WHERE seq = 3", "cannot be read"),
        ("register_attempt", "train = '1'", "does not match its seal"),
        ("failures_event", "body = replace(body, 'Dark', 'Dim')", "event 1 does not match"),
    ],
)
def test_the_pdf_says_whether_the_chains_verified(eventful, signed_in, table, edit, fault):
    def printed():
        return " ".join(words_of(signed_in("TI").get("/api/v1/timeline.pdf?stations=AAA")).split())

    list(signing.sign_all())
    sound = printed()
    assert "The chains verified" in sound and "agree with the checkpoint" in sound and "<i>Pilot</i>" in sound
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TRIGGER {table}_no_update")
        cursor.execute(f"UPDATE {table} SET {edit}")
    edited = printed()
    assert "DID NOT VERIFY" in edited and fault in edited and "The chains verified" not in edited


def replayed(client, instant):
    query = urlencode({"stations": "AAA", "at": instant.isoformat()})
    return client.get(f"/office/replay?{query}", headers={"X-Frame": "1"}).text


def test_the_replay_shows_each_instant_with_the_instrument_of_that_time(talk, ticking, signed_in):
    talk.pass_train("12601")
    times, client = dict(Entry.objects.values_list("action", "recorded_at")), signed_in("TI")
    Section.objects.filter(pk="AAA-BBB").update(instrument="token")
    assert "Nothing recorded yet" in replayed(client, clock.now() - timedelta(days=1))
    assert "Up: Line Closed" in replayed(client, times["give_line_clear"] - timedelta(microseconds=1))
    assert "Up: Line Clear" in replayed(client, times["give_line_clear"])
    entered = replayed(client, times["train_entering"])
    for words in ("Up: Train On Line", "Double line (SGE)", "To acknowledge: Train Entering Section 12601"):
        assert words in entered


def test_a_late_entry_is_on_the_dials_only_from_when_it_was_recorded(eventful, signed_in):
    page = replayed(signed_in("TI"), eventful + timedelta(minutes=1))
    assert "Down: Line Closed" in page and "had not yet been recorded: 8" in page


def test_a_move_replays_only_from_the_last_sound_milestone(talk, ticking, signed_in, monkeypatch, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    for train in ("12601", "12603"):
        talk.pass_train(train)
    applied, apply = count(), log_reader.apply
    monkeypatch.setattr(log_reader, "apply", lambda *step: (next(applied), apply(*step))[1])
    monkeypatch.setattr(states, "APART", 5)
    monkeypatch.setattr(pages, "REPLAY_SECONDS", -1)
    client, times = signed_in("TI"), dict(Entry.objects.values_list("seq", "recorded_at"))
    assert ["data-preparing" in replayed(client, times[18]) for _ in range(4)] == [True, True, True, False]
    assert next(applied) == 18
    assert "Up: Train On Line" in replayed(client, times[16])
    assert next(applied) == 19 + 1
    (tmp_path / "replay/AAA-BBB/10").write_bytes((tmp_path / "replay/AAA-BBB/15").read_bytes())
    monkeypatch.setattr(pages, "REPLAY_SECONDS", 60)
    assert "Up: Line Closed" in replayed(client, times[11])
    assert next(applied) == 21 + 6


def test_an_inspector_has_one_page_for_a_station(eventful, talk, signed_in):
    def parts(station):
        page = signed_in("TI").get(f"/office/station?station={station}").text
        return dict(re.findall(r'<section class="card" id="(\w+)">(.*?)</section>', page, re.DOTALL))

    assert "Corrections: 0" in parts("AAA")["corrections"]
    talk("TI", "inspect", findings="Clock slow")
    note = talk("AAA", "note", text="Patrolman")
    talk("AAA", "correct", entry=note["seq"], field="text", value="Keyman", reason="Slip")
    talk("AAA2", "take_charge", test="not_tested", reason="Taken ill")
    found = parts("AAA")
    expected = {
        "outstanding": ["Dial glass broken", "AAA/F2", "12601"],
        "late": ["Late entries: 4", "From the paper book"],
        "corrections": ["Patrolman", "Keyman"],
        "refused": ["Refused attempts: 1", "12603"],
        "handovers": ["Taken ill", "AAA had not handed over"],
        "remarks": ["Clock slow"],
    }
    assert {name: [it for it in words if it in found[name]] for name, words in expected.items()} == expected
    assert "Clock slow" not in parts("BBB")["remarks"]


def test_the_slider_and_its_buttons_move_the_dials(product, visit):
    talk = product.talk().take_charge()
    talk.line_clear("12601")
    talk("AAA", "train_entering", line="up", train="12601")
    page = visit(product, "TI", "/office/station?station=AAA")
    assert_accessible(page)
    page.get_by_role("main").get_by_role("link", name="Timeline").click()
    page.get_by_role("link", name="Replay the dials", exact=True).click()
    dial = page.locator(".replayed").first
    expect(dial).to_contain_text("Line Closed")
    page.get_by_role("slider").press("End")
    expect(dial).to_contain_text("Train On Line")
    page.get_by_role("link", name="Entry before").click()
    expect(dial).to_contain_text("Line Clear")
    assert_accessible(page)


def test_the_stations_own_log_is_on_it_and_is_verified(talk, ticking, call, signed_in):
    yard = Yard(call, "AAA", "1", "2")
    yard("block_running_line", running_line="1", reason="Stabled load")
    yard.refused("nominate", train="12602", running_line="1")
    t509 = yard("nominate", train="12602", running_line="1", obstructed=True, loco_pilot="LP")
    yard("cancel_form", entry=t509["seq"], recovered=True)
    own = [it for it in everything(call, ROUTE) if it["log"] == "AAA.STATION"]
    assert [it["kind"] for it in own] == ["entry", "attempt", "entry", "entry"]
    assert [form["change"] for it in own for form in it["forms"]] == ["issued", "cancelled"]
    with connection.cursor() as cursor:
        cursor.execute("DROP TRIGGER register_stationentry_no_update")
        cursor.execute("UPDATE register_stationentry SET body = replace(body, 'Stabled', 'Running')")
    printed = " ".join(words_of(signed_in("TI").get("/api/v1/timeline.pdf?stations=AAA")).split())
    assert "DID NOT VERIFY" in printed and "AAA.STATION" in printed

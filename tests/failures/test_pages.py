import uuid

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.failures.desk import FOUND

PAGES = [
    *("/failures", "/failures/open", "/failures/banner", "/failures/figures", "/messages", "/messages/sent"),
    *("/disconnections", "/instruments", "/instruments/AAA-BBB/BBB"),
]


def test_st_starts_at_the_open_failures_with_the_unanswered_first(watch, desk, signed_in):
    for name in ("Answered", "Older", "Newer"):
        failure = desk.report(gear_name=name)
        watch.on(minutes=70)
        if name == "Answered":
            desk("SE", failure, "acknowledge")
    for who in ("SE", "MAINT"):
        page = signed_in(who).get("/", follow=True)
        assert [it.failure.gear_name for it in page.context["cards"]] == ["Older", "Newer", "Answered"]
        assert "2 h 20 min" in page.text


def test_readers_get_no_steps_and_other_divisions_nothing(talk, desk, drain, signed_in):
    talk("AAA", "suspend", cause="contact", details="<b>Wet</b> cable")
    drain()
    record = f"/failures/{desk.one()['id']}"
    for who in ("CTRL", "TI", "DRM"):
        for path in ("/failures", record, "/messages/sent"):
            text = signed_in(who).get(path).text
            assert "&lt;b&gt;Wet" in text
            assert 'name="action"' not in text
    north, admin = signed_in("SE-N"), signed_in("ADMIN")
    assert not [path for path in PAGES[:-1] if "AAA-BBB" in north.get(path).text]
    assert {north.get(path).status_code for path in (record, PAGES[-1], "/failures/figures?section=AAA-BBB")} == {403}
    assert {admin.get(path).status_code for path in (*PAGES, record)} == {403}


def test_a_rejected_form_comes_back_with_what_was_typed(desk, signed_in):
    typed = {"id": uuid.uuid4(), "station": "AAA", "gear": "point", "details": "No detection", "occurred_at": "soon"}
    page = signed_in("AAA").post("/failures/report", typed)
    assert (page.status_code, "No detection</textarea>" in page.text, "Must be a time" in page.text) == (
        400,
        True,
        True,
    )
    failure = desk.report()
    desk("MAINT", failure, "rectify", **FOUND)
    typed = {"id": uuid.uuid4(), "action": "rectify", "cause_found": "Rats at the cable", "remedy": "repaired"}
    page = signed_in("SE").post(f"/failures/{failure['id']}", typed)
    assert (page.status_code, "Rats at the cable" in page.text) == (409, True)


def test_odd_queries_get_an_answer(signed_in):
    engineer = signed_in("SE")
    for query, status in [
        ("since=soon", 400),
        ("since=0001-01-01", 400),
        ("until=0001-01-01", 200),
        ("until=9999-12-31", 200),
    ]:
        assert engineer.get(f"/failures/figures?{query}").status_code == status, query
    assert engineer.get("/failures?page=x&until=9999-12-31").status_code == 200
    assert engineer.get("/failures?station=%00").status_code == 400
    assert engineer.get("/instruments/AAA-BBB/CCC").status_code == 404


def test_no_page_asks_more_queries_for_more_rows(watch, talk_on, desk, drain, signed_in):
    def add(section):
        talk_on(section).signal("BBB", "suspend", cause="contact")
        desk.put_right(desk.report("BBB"), "BBB")
        desk("SE", shared, "note", text="Seen")
        desk("SE", shared, "rectify", **FOUND)
        desk("BBB", shared, "reject", reason="Still dark")
        check = {"id": uuid.uuid4(), "round": "earth_test", "earth_ohms": "4"}
        signed_in("SE").post("/instruments/AAA-BBB/BBB", check)
        drain()

    def counts():
        found = {}
        for who in ("SE", "BBB"):
            client = signed_in(who)
            for path in (*PAGES, f"/failures/{shared['id']}", "/api/v1/failures", "/api/v1/messages"):
                with CaptureQueriesContext(connection) as queries:
                    assert client.get(path).status_code == 200
                found[who, path] = sum("failures_" in it["sql"] or "register_" in it["sql"] for it in queries)
        return found

    shared = desk.report("BBB")
    add("AAA-BBB")
    few = counts()
    add("BBB-CCC")
    add("BBB-DDD")
    assert counts() == few

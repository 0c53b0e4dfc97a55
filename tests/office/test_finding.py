"""Finding forms and registers, and who may."""

import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from register.models import Section, Staff, Station
from tests.forms.traffic import DAY

PAGES = ["/office", "/office/exceptions", "/office/exports", "/office/inquiry", "/office/failure-position"]
ROUTES = ["exceptions", "exception-reports", f"exception-reports/{DAY}", f"exception-reports/{DAY}.pdf", "exports"]


def test_by_station_date_train_and_type(talk_on, clock, signed_in, call):
    talk = talk_on("AAA-BBB")
    talk.go_on_paper()
    talk.ticket("12601")
    clock.wait(days=1)
    talk.ticket("12602", "down")
    talk_on("BBB-CCC")

    def found(query, who="DRM"):
        page = signed_in(who).get(f"/forms?{query}").text
        return re.findall(r">(T/\w 1425) No", page), re.findall(r'registers/([^"]+)\.pdf', page)

    assert found("type=tc1425") == (["T/C 1425"], [])
    assert found("train=12602&station=Bravo Jun") == (["T/D 1425", "T/A 1425"], ["BBB/AAA-BBB/2026-03-11"])
    assert found("station=aaa&until=10/03/2026") == (["T/C 1425", "T/A 1425"], [f"AAA/AAA-BBB/{DAY}", "AAA/2026-03"])
    assert found("station=CCC&type=register") == ([], ["CCC/BBB-CCC/2026-03-11"])  # none from before its first entry
    assert found("", "CCC") == ([], ["CCC/BBB-CCC/2026-03-11", "CCC/2026-03"])
    assert found("", "DRM-N") == ([], ["XXX/2026-03", "YYY/2026-03"])
    Staff.objects.filter(staff_id="TI").update(stations=["CCC"])
    assert found("", "TI") == found("", "CCC")

    clock.wait(days=400)
    assert found("serial=1&type=tc1425") == found("serial=T/C 1425 No. 1") == found("serial=tc1425/1")
    assert found("serial=tc1425/1") == (["T/C 1425"], [])
    assert len(found("serial=No. 1")[0]) == 6 and found("serial=2") == found("serial=1", "DRM-N") == ([], [])
    assert len(call("DRM", "GET", "/api/v1/forms?serial=1&type=T/C 1425")[1]["results"]) == 1
    clock.wait(days=-400)

    listed = call("DRM", "GET", "/api/v1/registers?train=12601")[1]["results"]
    assert [it["url"] for it in listed] == [f"/api/v1/registers/{end}/AAA-BBB/{DAY}.pdf" for end in ("AAA", "BBB")]


def test_a_bad_search_says_what_is_wrong(signed_in, call):
    office = signed_in("DRM")
    for query, field, words in [
        ("since=31-02-2026", "since", "must be a date"),
        ("since=2025-01-01&until=2026-01-02", "until", "more than 366 days"),
        ("since=2026-01-02&until=2026-01-01", "until", "before the first day"),
        ("station=XXX", "station", "one of your stations"),
        ("station=o", "station", "fits several stations"),
        ("section=XXX-YYY", "section", "one of your sections"),
        ("serial=T/999 No. 1", "serial", "must be a number"),
        ("type=T/999", "type", "must be one of"),
    ]:
        page, (status, answer) = office.get(f"/forms?{query}"), call("DRM", "GET", f"/api/v1/registers?{query}")
        assert (page.status_code, status, answer.get("field")) == (400, 400, field), query
        assert words in page.text and words in answer["message"]
    assert office.get("/forms?since=2025-01-01&until=2026-01-01").status_code == 200
    assert office.get("/office/exceptions?day=0001-01-01").status_code == 400


def test_the_office_is_for_inspectors_and_the_drm_office(signed_in, call, client):
    for who in ("AAA", "SE", "MAINT", "CTRL", "ADMIN"):
        assert {signed_in(who).get(page).status_code for page in PAGES} == {403}
        assert {call(who, "GET", f"/api/v1/{route}")[0] for route in ROUTES} == {403}
        assert call(who, "POST", "/api/v1/exports", {"content": "entries"})[0] == 403
        assert signed_in(who).get("/forms").status_code == (200 if who == "AAA" else 403)
    assert {client.get(page).status_code for page in (*PAGES, "/forms")} == {302}
    assert [signed_in(who).get("/").url for who in ("DRM", "TI")] == ["/office"] * 2


def test_no_page_asks_once_for_each_section(eventful_day, flags, signed_in):
    def queries():
        with CaptureQueriesContext(connection) as asked:
            for page in (
                *PAGES[:3],
                "/office/exceptions?day=today",
                "/office/failure-position",
                "/forms",
                "/exceptions",
            ):
                assert office.get(page).status_code == 200
        return len(asked)

    office = signed_in("DRM")
    flags()
    few, like = queries(), Section.objects.values("division_id", "instrument", "km").get(pk="AAA-BBB")
    for station in Station.objects.bulk_create(Station(f"S{it}", "Siding") for it in range(20)):
        Section.objects.create(id=f"AAA-{station.code}", up_from_id="AAA", up_to=station, **like)
    assert queries() == few

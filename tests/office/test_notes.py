"""The station explains a line of the report, and an officer closes it."""

from uuid import uuid4

import pytest
from django.db import connection

from register.seals import verification
from tests.forms.printed import rows_of
from tests.forms.traffic import DAY
from tests.office.eventful import FORMULA


@pytest.fixture
def line(clock, talk, flags):
    talk.refused("AAA", "train_entering", line="up", train="12607")
    return flags()[0]["id"]


def test_through_the_api(line, call, flags, next_morning, exported):
    def note(who, action, text="Wrong key", **more):
        body = {"id": str(uuid4()), "action": action, "text": text, **more}
        status, answer = call(who, "POST", f"/api/v1/exceptions/{line}/notes", body)
        return status, answer.get("status") or answer.get("field") or answer["code"]

    next_morning()
    issued = call("DRM", "GET", f"/api/v1/exception-reports/{DAY}.pdf")
    assert [len(call(who, "GET", "/api/v1/exceptions/own")[1]["results"]) for who in ("AAA", "BBB")] == [1, 0]
    assert [note("BBB", "explain")[0], note("DRM-N", "close")[0], note("SE", "close")[0]] == [404, 404, 403]
    assert note("AAA", "close") == note("DRM", "explain") == (403, "not_your_role")
    assert note("AAA", "explain", " ") == note("AAA", "explain", "x" * 2001) == (400, "text")
    same = str(uuid4())
    assert note("AAA", "explain", FORMULA, id=same) == note("AAA", "explain", FORMULA, id=same) == (201, "explained")
    assert note("AAA", "explain", id=same) == (409, "id")
    assert [len(flags(f"status={it}")) for it in ("open", "explained", "closed")] == [0, 1, 0]
    assert [note("TI", "close", "Counselled"), note("DRM", "close")] == [(201, "closed"), (409, "already_closed")]
    assert [(it["staff_id"], it["text"]) for it in flags()[0]["notes"]] == [("AAA", FORMULA), ("TI", "Counselled")]
    (row,) = rows_of(exported("exceptions", status="closed"))
    assert row["explanation"].startswith(f"'{FORMULA} (AAA") and row["closure"].startswith("Counselled (TI")
    assert call("DRM", "GET", f"/api/v1/exception-reports/{DAY}.pdf") == issued

    assert list(verification.faults()) == []
    with connection.cursor() as cursor:
        for trigger in ("update", "delete"):
            cursor.execute(f"DROP TRIGGER office_note_no_{trigger}")
        cursor.execute("UPDATE office_note SET text = 'Other' WHERE action = 'explain'")
        cursor.execute("DELETE FROM office_note WHERE action = 'close'")
    assert list(verification.faults()) == [
        "exception note 1: it was edited after it was sealed",
        "exception note 2: it was sealed, and has been deleted",
    ]


def test_on_the_pages(line, signed_in):
    station, office, page = signed_in("AAA"), signed_in("DRM"), f"/exceptions/{line}"
    assert page in station.get("/exceptions").text and page not in office.get("/exceptions").text
    refused = station.post(page, {"id": uuid4(), "action": "explain", "text": "Kept\x07"})
    assert refused.status_code == 400 and "Explanation: holds a control" in refused.text and ">Kept" in refused.text
    assert station.post(page, {"id": uuid4(), "action": "explain", "text": FORMULA}).url == page
    assert "Explained, to be closed" in office.get("/office").text and page in office.get("/exceptions").text
    assert office.post(page, {"id": uuid4(), "action": "close", "text": "Counselled"}).url == page
    shown = station.get(page).text
    assert "Counselled" in shown and "&lt;b&gt;जाँच" in shown and "Close this line" not in office.get(page).text
    assert signed_in("BBB").get(page).status_code == office.get(f"/exceptions/{10**30}").status_code == 404

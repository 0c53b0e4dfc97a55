import uuid

import pytest

from tests.forms import traffic
from tests.forms.printed import form_of


@pytest.fixture
def ticket(talk):
    talk.go_on_paper()
    return talk.ticket("12601")


def found(call, who, query=""):
    status, page = call(who, "GET", f"/api/v1/forms?{query}")
    assert status == 200, page
    return [form["type"] for form in page["results"]]


def test_search(call, talk, clock, ticket):
    clock.wait(days=1)
    talk.ticket("gfcj", "down")
    assert len(found(call, "DRM")) == 7
    assert found(call, "DRM", "train=gfcj&station=aaa") == ["T/B 1425"]
    assert found(call, "DRM", f"until={traffic.DAY}&type=T/C+1425&section=AAA-BBB&status=valid") == ["T/C 1425"]
    assert sorted(found(call, "DRM", "since=2026-03-11&until=9999-12-31")) == ["T/A 1425", "T/B 1425", "T/D 1425"]
    for field, value in (("since", "soon"), ("type", "T/Z"), ("status", "lost")):
        status, answer = call("DRM", "GET", f"/api/v1/forms?{field}={value}")
        assert (status, answer["field"]) == (400, field)


def test_only_its_stations_and_division_see_a_form(call, ticket):
    routes = [form_of(ticket)["url"], form_of(ticket)["url"].removesuffix(".pdf")]
    routes += [f"/api/v1/registers/AAA/AAA-BBB/{traffic.DAY}.pdf", "/api/v1/failure-registers/AAA/2026-03.pdf"]
    for who, status in ((None, 401), ("CCC", 403), ("DRM-N", 403), ("XXX", 403)):
        assert [call(who, "GET", route)[0] for route in routes] == [status] * 4
    assert found(call, "CCC") == found(call, "DRM-N") == []
    assert "T/C 1425" in found(call, "BBB")
    assert "Failure message" in found(call, "SE")
    assert "Failure message" not in found(call, "ADMIN")


def test_what_is_not_there(call, ticket):
    url = form_of(ticket)["url"]
    wanted = {
        f"/api/v1/forms/{uuid.uuid4()}.pdf": 404,
        f"{url}?version=2": 404,
        f"{url}?version=0": 404,
        f"{url}?version=last": 400,
        "/api/v1/registers/CCC/AAA-BBB/2026-03-10.pdf": 404,
        "/api/v1/registers/AAA/AAA-ZZZ/2026-03-10.pdf": 404,
        "/api/v1/registers/AAA/AAA-BBB/2026-02-30.pdf": 400,
        "/api/v1/registers/AAA/AAA-BBB/2026-03-11.pdf": 404,
        "/api/v1/registers/AAA/AAA-BBB/0001-01-01.pdf": 404,
        "/api/v1/failure-registers/AAA/2026-13.pdf": 400,
        "/api/v1/failure-registers/ZZZ/2026-03.pdf": 404,
    }
    assert {route: call("DRM", "GET", route)[0] for route in wanted} == wanted


def test_a_browser_waits_on_a_page_and_caches_nothing(signed_in, drain, ticket):
    client, url = signed_in("AAA"), form_of(ticket)["url"]
    waiting = client.get(url, headers={"Accept": "text/html"})
    assert (waiting.status_code, waiting["Refresh"]) == (202, "1")
    assert "Making the PDF" in waiting.text
    drain()
    made = client.get(url)
    assert (made["Content-Type"], made["Cache-Control"]) == ("application/pdf", "private, no-store")
    assert "AAA-TC-1425-1-v1.pdf" in made["Content-Disposition"]

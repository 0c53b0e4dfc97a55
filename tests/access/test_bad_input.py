"""Whatever is sent, the answer is no 500, and what is too large is refused by a stated limit."""

import json
import re
import uuid
from base64 import b64encode
from itertools import product
from urllib.parse import parse_qsl, quote, urlencode

import pytest
from django.http import QueryDict

from tests.access.routes import uses

ODD = ["9" * 30, "0001-01-01", "9999-12-31", "-²ß\U0001f686" * 75]
CURSORS = [b64encode(it).decode() for it in (b"p=x", b"p=%00", b"p=" + b"9" * 30, b"p=0001-01-01T00:00%2B05:30")]


@pytest.fixture
def names_read(monkeypatch):
    """Collects the parameters that a view looks for, so that none has to be listed here."""
    names, look_up = set(), QueryDict.__getitem__

    def noting(query, name):
        names.add(name)
        return look_up(query, name)

    monkeypatch.setattr(QueryDict, "__getitem__", noting)
    return names


def spoilt(address, body, arguments, names):
    """The request with one value at a time replaced."""
    path, _mark, query = address.partition("?")
    for value, odd in product(arguments.values(), ODD):
        yield re.sub(rf"/{value}(?=[/.]|$)", "/" + quote(odd), path, count=1) + f"?{query}", body
    for name in sorted(names - {"format", "csrfmiddlewaretoken"}):
        for odd in CURSORS if name == "cursor" else ODD:
            if body is None:
                yield f"{path}?{urlencode(dict(parse_qsl(query)) | {name: odd})}", None
            else:
                yield address, body | {name: odd}


def test_odd_values_in_any_path_query_or_form_are_no_500(scene, names_read):
    failed, count = [], 0
    fullest = {(pattern.name, use.body is None): (pattern, use) for pattern, use in uses() if use.method == "POST"}
    for pattern, use in fullest.values():
        who, (address, body) = min(use.who, default="AAA"), scene.request_for(pattern, use)
        names_read.clear()
        scene.ask(who, address, body)
        for request in spoilt(address, body, scene.arguments(pattern), names_read | set(body or ())):
            reply, count = scene.ask(who, *request), count + 1
            if reply.status_code >= 500:
                failed.append(f"{request}: {reply.exc_info and reply.exc_info[1]!r}")
    print(f"{count} requests")
    assert count > 500
    assert not failed, "\n".join(failed)


def test_postgresql_is_given_no_value_that_it_cannot_hold(new_product):
    server = new_product("postgresql").serve()
    routes = [
        *("sections?cursor=", "sections/AAA-BBB/entries?after=", "sections/AAA-BBB/attempts?cursor=", "sections/"),
        *("failures/", "failures?cause=", "failures?since=", "forms?train=", "forms?cursor=", "messages?cursor="),
        *("exceptions?train=", "exceptions?since=", "registers?offset=", "exception-reports/"),
    ]
    spoilt = [it + quote(odd) for it in routes for odd in (CURSORS if "cursor" in it else [*ODD, "a\0b"])]
    answers = {it: server.call("DRM", "GET", f"/api/v1/{it}")[0] for it in spoilt}
    assert not [route for route, status in answers.items() if status >= 500]
    talk = server.talk().take_charge()
    for fields in ({"remarks": "a\0b"}, {"remarks": "\ud800"}, {"counter": 10**30}):
        talk.refused("AAA", "hand_over", 400, **fields)


def entry(**fields):
    return {"id": str(uuid.uuid4()), "station": "AAA", "action": "hand_over", **fields}


def test_each_stated_limit_is_the_limit(scene):
    entries, inquiry = "/api/v1/sections/AAA-BBB/entries", "/api/v1/sections/AAA-BBB/inquiry?from=2020-01-01&to="
    means = {"action": "interrupt", "unavailable": ["vhf"] * 6}
    beyond = {
        "at most 64 kB can be sent": ("AAA", entries, entry(remarks=" " * 65536)),
        "at most 1000 characters": ("AAA", entries, entry(remarks="x" * 1001)),
        "list of at most 5": ("AAA", entries, entry(**means)),
        "more than 7 days back": ("AAA", entries, entry(at="2020-01-01T10:00+05:30", late_reason="Paper")),
        "more than 31 days": ("DRM", inquiry + "2020-02-01"),
        "at most 64 kB": ("AAA", "/console/AAA-BBB/AAA/record", {"remarks": "x" * 65536}),
        "at most 4000 characters": ("AAA", "/register?day=" + "1" * 4000),
    }
    for limit, request in beyond.items():
        reply = scene.ask(*request)
        assert (reply.status_code, limit in reply.text) == (400, True), limit
    assert scene.ask("AAA", entries, entry(remarks="x" * 1000, reason="Ill")).status_code == 201
    assert scene.ask("DRM", inquiry + "2020-01-31").json()["code"] == "no_entries"


def test_a_large_upload_is_refused_before_it_is_read(client, db):
    reply = client.generic("POST", "/admin/import", "x", "multipart/form-data; boundary=b", CONTENT_LENGTH=6 << 20)
    assert (reply.status_code, "at most 5184 kB" in reply.text) == (400, True)


@pytest.mark.parametrize(
    "body", ["", "[]", "null", "{", "[" * 60_000, '{"id": 1e999}', f'{{"id": {"9" * 5000}}}'], ids=len
)
def test_a_body_that_is_no_json_object_is_a_400(client, tokens, body):
    headers = {"Authorization": f"Token {tokens['AAA']}"}
    for route in ("sections/AAA-BBB/entries", "failures"):
        reply = client.generic("POST", f"/api/v1/{route}", body, "application/json", headers=headers)
        assert (reply.status_code, "message" in json.loads(reply.text)) == (400, True)

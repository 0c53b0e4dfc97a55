import json
import logging
import secrets
import sys
from uuid import uuid4

import pytest
from django.urls import resolve

from tsr.operations import logs


def record(message, *args, exc_info=None, **extra):
    return logging.getLogger().makeRecord("tsr", logging.ERROR, "", 0, message, args, exc_info, extra=extra)


@pytest.mark.parametrize("formatter", [logs.Plain(), logs.Json()])
def test_an_error_is_logged_without_what_it_quotes(formatter):
    pn, token, row = str(40 + 7), secrets.token_hex(32), "Failing" + " row"
    try:
        try:
            raise ValueError(f"bad PN '{pn}' from 10.20.30.40 with {token}\nDETAIL: {row}")
        except ValueError as cause:
            raise RuntimeError(f"Step(pn={pn})") from cause
    except RuntimeError as error:
        text = formatter.format(record("job failed: %s", error, exc_info=sys.exc_info()))
    assert "job failed: Step(pn=**)" in text
    assert "ValueError: bad PN '**' from 10.20.30.40 with ***" in text
    assert "test_logs.py" in text
    assert not [it for it in (f"pn={pn}", token, row) if it in text]


@pytest.mark.parametrize(
    ("said", "logged"),
    [
        ("GET /register/search?pn=47 failed", "GET /register/search?*** failed"),
        ("no redis://:hunter2@127.0.0.1:6379/0", "no redis://***@127.0.0.1:6379/0"),
        pytest.param(f"at /link/{secrets.token_urlsafe(32)}", "at /link/***", id="link"),
        pytest.param(f"Error handling request /check/{uuid4()}/1", "Error handling request /check/***/1", id="form"),
        pytest.param(f"No file forms/{uuid4()}.pdf", "No file forms/***.pdf", id="pdf"),
        ("violates register_entry_section_and_seq_are_unique", "violates register_entry_section_and_seq_are_unique"),
    ],
)
def test_keys_and_queries_are_masked(said, logged):
    assert json.loads(logs.Json().format(record(said)))["message"] == logged


def test_a_failed_request_is_logged_by_its_route_and_nginxs_id(rf):
    request = rf.get("/api/v1/sections/SECRET", headers={"X-Request-ID": "abc"})
    request.resolver_match = resolve(request.path)
    line = json.loads(logs.Json().format(record("%s: %s", "Server Error", request.path, request=request)))
    assert line["message"] == "Server Error: /api/v1/sections/<slug:section_id>"
    assert (line["request_id"], line["level"]) == ("abc", "ERROR")

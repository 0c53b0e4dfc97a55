from datetime import timedelta

import pytest

from office.report import issuing
from register import clock as real_clock
from register.outbox import jobs
from tests.forms.conftest import printed, tokens  # noqa: F401 - fixtures
from tests.forms.traffic import Clock
from tests.office import eventful


@pytest.fixture
def clock(monkeypatch):
    """The outbox's too, since an export is cleared by a job that falls due when it expires."""
    clock = Clock()
    monkeypatch.setattr("register.clock.now", clock)
    monkeypatch.setattr("django.utils.timezone.now", clock)
    return clock


@pytest.fixture
def eventful_day(talk_on, clock):
    eventful.day(talk_on, clock)


@pytest.fixture
def next_morning(clock):
    """Moves the clock past midnight, and has the reports issued."""

    def next_morning(days=1):
        clock.time = real_clock.span(clock().date() + timedelta(days=days))[0] + timedelta(minutes=5)
        issuing.catch_up()

    return next_morning


@pytest.fixture
def flags(call):
    """The lines of the reports, once the logs have been read."""

    def flags(query="", who="DRM"):
        issuing.catch_up()
        status, page = call(who, "GET", f"/api/v1/exceptions?{query}")
        assert status == 200, page
        return page["results"]

    return flags


@pytest.fixture
def exported(call):
    def exported(content, who="DRM", **asked):
        status, export = call(who, "POST", "/api/v1/exports", {"content": content, **asked})
        assert (status, export.get("status")) == (202, "waiting"), export
        jobs.drain("bulk")
        export = call(who, "GET", f"/api/v1/exports/{export['id']}")[1]
        assert (export["status"], export["done"]) == ("ready", export["total"])
        status, file = call(who, "GET", export["url"])
        assert (status, len(file)) == (200, export["size"])
        return file

    return exported

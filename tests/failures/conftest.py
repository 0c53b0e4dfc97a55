from contextlib import closing
from datetime import datetime, timedelta

import pytest

from register import clock
from tests.failures.desk import Desk
from tests.failures.servers import Gateway


@pytest.fixture
def desk(call):
    return Desk(call)


class Watch:
    def __init__(self):
        self.now = datetime(2025, 3, 10, 10, 0, tzinfo=clock.IST)

    def on(self, **length):
        self.now += timedelta(**length)


@pytest.fixture
def watch(monkeypatch):
    """Stops the clock at 10:00 on 10 March 2025, until the test moves it `on`."""
    watch = Watch()
    monkeypatch.setattr("register.clock.now", lambda: watch.now)
    monkeypatch.setattr("register.outbox.timezone", type("Clock", (), {"now": staticmethod(lambda: watch.now)}))
    return watch


@pytest.fixture
def gateway():
    with closing(Gateway()) as server:
        yield server

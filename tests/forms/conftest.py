import pytest

from tests.forms.printed import Printed
from tests.forms.traffic import Clock


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr("register.clock.now", clock)
    return clock


@pytest.fixture
def tokens(clock, tokens):
    """The railway, with its clock stopped before anyone takes charge."""
    return tokens


@pytest.fixture
def printed(call, drain, caplog):
    yield Printed(call, drain)
    # A fault in following the log is only logged, so that the entry is kept. It must not pass unseen here.
    watched = ("forms", "office", "register.outbox", "register.sections.followers")
    assert not [record for record in caplog.get_records("call") if record.name.startswith(watched)]

from datetime import timedelta

import pytest

from register import clock
from tests.access.scene import Scene


@pytest.fixture
def scene(talk_on, tokens, drain, monkeypatch):
    """The register's clock starts at noon yesterday, so that the scene never crosses midnight."""
    now = clock.now
    behind = now() - (now() - timedelta(days=1)).replace(hour=12, minute=0)
    monkeypatch.setattr(clock, "now", lambda: now() - behind)
    return Scene(talk_on("AAA-BBB"), tokens, drain, monkeypatch)

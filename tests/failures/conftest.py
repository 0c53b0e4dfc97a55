from contextlib import closing
from datetime import datetime, timedelta

import pytest

from register import clock
from register.models import Staff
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
    monkeypatch.setattr("django.utils.timezone.now", lambda: watch.now)
    return watch


@pytest.fixture
def gateway():
    with closing(Gateway()) as server:
        yield server


@pytest.fixture
def channels(watch, tokens, settings, mail_server, gateway):
    settings.EMAIL_URL, settings.EMAIL_HOST, settings.EMAIL_PORT = mail_server.url, "127.0.0.1", mail_server.port
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.SMS_URL, settings.SMS_TOKEN = gateway.url, "gateway-key"
    settings.EMAIL_TIMEOUT = settings.SMS_TIMEOUT = 60
    Staff.objects.filter(staff_id="SE").update(email="se@example.org", phone="+91 98765-43210")

import uuid
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F

from register.accounts.lockout import client_address
from tests.register.accounts.terminal import Terminal, is_signed_in

pytestmark = pytest.mark.usefixtures("tokens")


def test_five_wrong_passwords_lock_out_for_five_minutes_however_the_id_is_typed():
    terminal = Terminal()
    assert [terminal.sign_in(who, "wrong") for who in ("AAA2", "aaa2", " Aaa2 ", "AAA२", "AAA2")] == [200] * 4 + [429]
    assert terminal.sign_in("AAA2") == 429
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=5))
    assert terminal.sign_in(" aaa२") == 302


def test_guesses_leave_the_open_console_and_the_own_terminal_alone():
    """The stranger even shares the station's address."""
    console = Terminal()
    console.sign_in("AAA")
    assert Terminal().guess("AAA", 25)[-1] == 429
    step = {"id": str(uuid.uuid4()), "station": "AAA", "action": "take_charge", "test": "passed"}
    assert console.post("/api/v1/sections/AAA-BBB/entries", step, "application/json").status_code == 201
    console.post("/sign-out")
    assert not is_signed_in(console)
    assert console.sign_in("AAA") == 302


def test_the_own_terminal_has_a_limit_too_but_stays_signed_in():
    console = Terminal()
    console.sign_in("AAA")
    assert console.guess("AAA", 20) == [200] * 19 + [429]
    assert is_signed_in(console)
    assert console.sign_in("AAA2") == 302


def test_a_made_up_terminal_cookie_or_address_does_not_lift_the_lock():
    Terminal().guess("AAA", 5)
    stranger = Terminal("192.0.2.99, 192.0.2.10")
    stranger.cookies["terminal"] = "AAA"
    assert stranger.sign_in("AAA") == 429
    assert Terminal("192.0.2.11").sign_in("AAA") == 302


def test_an_administrator_unlocks():
    Terminal().guess("AAA", 5)
    call_command("unlock", "aaa")
    assert Terminal().sign_in("AAA") == 302


def test_guesses_at_the_old_password_count_and_are_not_stored(signed_in):
    client = signed_in("AAA")
    form = {"old_password": "first secret", "new_password1": "second secret", "new_password2": "second secret"}
    assert [client.post("/password", form).status_code for _ in range(5)] == [200] * 4 + [429]
    assert "secret" not in AccessAttempt.objects.get().post_data


@pytest.mark.parametrize(
    ("peer", "forwarded", "client"),
    [
        ("127.0.0.1", "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        ("", "192.0.2.2", "192.0.2.2"),
        ("192.0.2.3", "192.0.2.2", "192.0.2.3"),
        ("127.0.0.1", "nonsense", "127.0.0.1"),
        ("127.0.0.1", "", "127.0.0.1"),
    ],
)
def test_only_a_trusted_proxy_names_the_client(rf, peer, forwarded, client):
    assert client_address(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == client

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.db import OperationalError, connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from tests.register.accounts.terminal import Terminal, is_signed_in


def hours_pass(hours):
    Session.objects.update(expire_date=F("expire_date") - timedelta(hours=hours))


def test_the_console_of_the_station_master_in_charge_never_expires(talk, signed_in):
    in_charge, relieved = signed_in("AAA"), signed_in("AAA2")
    seen = []
    for _ in range(5):
        hours_pass(5)
        seen.append((is_signed_in(in_charge), is_signed_in(relieved)))
    assert seen == [(True, True)] * 3 + [(True, False)] * 2
    hours_pass(16)
    assert not is_signed_in(in_charge)


def test_opening_a_page_gives_another_shift(signed_in):
    client = signed_in("CTRL")
    hours_pass(15)
    client.get("/", headers={"Accept": "text/html,*/*"})
    hours_pass(15)
    assert is_signed_in(client)
    hours_pass(1)
    assert not is_signed_in(client)


def test_polls_write_once_an_hour(talk, signed_in):
    client = signed_in("AAA")
    hours_pass(1)
    with CaptureQueriesContext(connection) as queries:
        assert all(is_signed_in(client) for _ in range(5))
    assert [it["sql"][:6] for it in queries if not it["sql"].startswith("SELECT")] == ["UPDATE"]


def test_a_failed_renewal_does_not_spoil_the_answer(talk, signed_in):
    def disk_full(execute, sql, *rest):
        if sql.startswith("UPDATE"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    client = signed_in("AAA")
    hours_pass(2)
    with connection.execute_wrapper(disk_full):
        assert is_signed_in(client)


def test_a_call_with_a_token_reads_no_session(call):
    with CaptureQueriesContext(connection) as queries:
        assert call("AAA", "GET", "/api/v1/sections")[0] == 200
    assert len(queries) == 2  # the token's holder, and the sections


def test_a_relief_signs_in_over_the_last_person_and_ended_sign_ins_are_swept(signed_in):
    signed_in("BBB")
    hours_pass(17)
    terminal = Terminal()
    terminal.sign_in("AAA")
    assert terminal.sign_in("AAA2", query_params={"next": "https://example.org/"}) == 302
    assert "Relief SM AAA" in terminal.get("/password").text
    assert Session.objects.count() == 1

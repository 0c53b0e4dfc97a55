from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command

from register.models import Change, Token
from tests.register.accounts.terminal import Terminal, is_signed_in
from tests.register.importing.files import staff
from tests.support.railway import PASSWORD

NEW = "green flag at dawn"


@pytest.fixture
def tsr(db, capsys):
    def tsr(*words):
        call_command(*words)
        return [line.split() for line in capsys.readouterr().out.splitlines()]

    return tsr


def use_link(link, password=NEW):
    terminal = Terminal()
    page = terminal.get(urlsplit(link).path, follow=True)
    form = {"new_password1": password, "new_password2": password}
    return terminal.post(page.request["PATH_INFO"], form).status_code == 302


def test_the_first_administrator_gets_in_by_a_link_that_works_once(tsr):
    staff("ADM,Division Administrator,admin,PGT,")
    assert [Terminal().sign_in("ADM", it) for it in ("", "ADM", "!")] == [200] * 3
    [[who, link]] = tsr("password_link", "adm")
    assert not any(use_link(link, weak) for weak in ("short", "4815162342108", "qwertyuiop", "administrator"))
    assert use_link(link)
    assert not use_link(link, "another good one")
    assert Terminal().sign_in(who, NEW) == 302
    assert [it.action for it in Change.objects.order_by("pk")][-2:] == ["link_issued", "password_set"]


def test_a_reset_leaves_the_console_open_until_the_link_is_used(tsr, signed_in):
    console = signed_in("AAA")
    Terminal().guess("AAA", 5)
    [[_, link]] = tsr("password_link", "AAA")
    assert is_signed_in(console)
    assert use_link(link)
    assert not is_signed_in(console)
    assert (Terminal().sign_in("AAA"), Terminal().sign_in("AAA", NEW)) == (200, 302)


def test_a_link_is_for_one_person_and_three_days(tsr, tokens, monkeypatch):
    (_, link), (_, other) = tsr("password_link", "AAA", "BBB")
    assert not use_link(other.rpartition("/")[0] + "/" + link.rpartition("/")[2])
    later = default_token_generator._now() + timedelta(days=3, minutes=1)
    monkeypatch.setattr(default_token_generator, "_now", lambda: later)
    assert not use_link(link)


def test_changing_ones_password_signs_out_only_elsewhere(signed_in):
    here, elsewhere = signed_in("AAA"), signed_in("AAA")
    new = {"new_password1": NEW, "new_password2": NEW}
    assert here.post("/password", {"old_password": "wrong", **new}).status_code == 200
    assert here.post("/password", {"old_password": PASSWORD, **new}).status_code == 302
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert Terminal().sign_in("AAA", NEW) == 302


def test_tokens_are_stored_hashed_listed_and_revoked(tsr, tokens, call):
    [[who, tokens["second"]]] = tsr("token", "AAA")
    assert who == "AAA"
    assert tokens["second"] not in str([*Token.objects.values(), *Change.objects.values()])
    _first, second = tsr("list_tokens", "AAA")
    with pytest.raises(CommandError, match="no token"):
        tsr("revoke_tokens", "BBB", "--number", second[0])
    tsr("revoke_tokens", "AAA", "--number", second[0])
    assert [call(it, "GET", "/api/v1/sections")[0] for it in ("AAA", "second")] == [200, 401]
    tsr("revoke_tokens", "AAA")
    assert [call(it, "GET", "/api/v1/sections")[0] for it in ("AAA", "BBB")] == [401, 200]
    assert tsr("list_tokens", "AAA") == []


def test_an_unknown_id_issues_no_token_to_anyone(tsr, tokens):
    with pytest.raises(CommandError, match="Nobody has the staff ID ZZZ"):
        tsr("token", "AAA", "ZZZ")
    assert Token.objects.count() == len(tokens)


def test_leaving_service_ends_every_way_in_for_good(tsr, signed_in, call):
    console = signed_in("AAA")
    [[_, link]] = tsr("password_link", "AAA")
    staff("AAA,SM AAA,station_master,SOUTH,AAA,no", more=",in_service")
    for command in ("token", "password_link"):
        with pytest.raises(CommandError, match="out of service"):
            tsr(command, "AAA")
    staff("AAA,SM AAA,station_master,SOUTH,AAA,yes", more=",in_service")
    assert not is_signed_in(console)
    assert not use_link(link)
    assert Terminal().sign_in("AAA") == 200
    assert call("AAA", "GET", "/api/v1/sections")[0] == 401


def test_check_deploy_is_clean_and_each_installation_has_its_own_secret(new_product, settings):
    product = new_product(None, TSR_BASE_URL="https://tsr.example.org", DJANGO_ALLOW_ASYNC_UNSAFE="")
    assert "no issues (0 silenced)" in product.tsr("check", "--deploy", "--fail-level", "WARNING").stdout
    key = product.data / "secret-key"
    assert key.read_text() != settings.SECRET_KEY
    assert key.stat().st_mode & 0o077 == 0

import time
from urllib.parse import urlsplit

import pytest
from django.core.management import call_command

from register.models import Change, Role, Staff
from tests.register.accounts.terminal import Terminal
from tests.register.importing.files import everything, sections, staff
from tests.support.railway import PASSWORD

DETAILS = {"division": "PGT", "staff_id": "ADM", "name": "Division Administrator"}
DEAD = "This link no longer works"


@pytest.fixture
def printed(db, capsys):
    def printed():
        call_command("first_admin_link")
        return capsys.readouterr().out

    return printed


@pytest.fixture
def link(printed):
    return urlsplit(printed().split()[-1]).path


def use(link, password=PASSWORD, **changes):
    form = {**DETAILS, "new_password1": password, "new_password2": password, **changes}
    return Terminal().post(link, form, follow=True).text


def test_the_link_makes_one_administrator_and_is_then_dead(link, printed):
    assert "Your password is set" in use(link)
    assert list(Staff.objects.values_list("staff_id", "role", "division")) == [("ADM", Role.ADMIN, "PGT")]
    assert Terminal().sign_in("ADM") == 302
    assert Change.objects.order_by("pk").last().action == "password_set"

    before = everything()
    assert DEAD in use(link, staff_id="SECOND")
    assert "http" not in printed()
    assert everything() == before


def test_guesses_made_before_the_link_was_used_do_not_lock_the_administrator_out(link):
    assert Terminal().guess("ADM", 6)[-1] == 429
    use(link)
    assert Terminal().sign_in("ADM") == 302


def test_a_used_link_stays_dead_when_the_administrator_takes_another_post(link, printed):
    use(link)
    assert not staff("ADM,Division Administrator,inspector,PGT,").problems
    assert DEAD in use(link, staff_id="SECOND")
    assert "No administrator is in service" in printed()


def test_nothing_is_stored_until_it_is_used(link):
    """A backup can be restored only into an empty database, and the installer has printed a link by then."""
    assert "Give your own details" in Terminal().get(link).text
    assert not any(everything())


def test_a_link_that_is_altered_or_old_is_dead(link, monkeypatch):
    assert DEAD in use(link[:-4] + link[-4:].swapcase()[::-1] + "x")
    assert DEAD in use("/admin/first/first")
    later = time.time() + 3 * 86400 + 60
    monkeypatch.setattr(time, "time", lambda: later)
    assert DEAD in use(link)
    assert not any(everything())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"password": "short"}, "too short"),
        ({"password": "division administrator"}, "too similar"),
        ({"new_password2": "a signal box at noon"}, "match"),
        ({"name": ""}, "required"),
        ({"division": "PTG"}, "no such division. It has: PGT."),
        ({"staff_id": "sm1"}, "already"),
    ],
)
def test_a_slip_is_named_and_the_link_still_works(link, changes, said):
    assert not sections("PGT,AAA,Alpha,BBB,Bravo,double_line,8").problems
    assert not staff("SM1,Station Master,station_master,PGT,AAA").problems
    before = everything()
    assert said in use(link, **changes)
    assert everything() == before
    assert "Your password is set" in use(link, division="pgt")


def test_an_imported_administrator_gets_an_ordinary_link(link, printed):
    staff("ADM,Division Administrator,admin,PGT,")
    assert DEAD in use(link, staff_id="SECOND")
    page = Terminal().get(urlsplit(printed().split()[-1]).path, follow=True)
    page.client.post(page.request["PATH_INFO"], {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert Terminal().sign_in("ADM") == 302

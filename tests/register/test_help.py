"""The rule cards as pages, and the ways to them from the console."""

import re
import uuid

from playwright.sync_api import expect

from interlock import RULES
from interlock.engine import GUARDS
from tests.register.console.driver import Seat
from tests.register.console.test_languages import english_in
from tests.support.browsing import assert_accessible


def test_the_index_leads_to_every_card_and_each_refusal_has_one_place_on_it(talk, signed_in):
    client = signed_in("AAA")
    assert re.findall(r'href="/help/rules/(\w+)"', client.get("/help/rules").text) == list(RULES)
    for action, guards in GUARDS.items():
        places = re.findall(r'<li id="(\w+)"', client.get(f"/help/rules/{action}").text)
        assert sorted(places) == sorted({guard.code for guard in guards}), action
    assert client.get("/help/rules/whistle").status_code == 404


def test_every_card_is_in_hindi(talk, signed_in):
    client = signed_in("AAA", headers={"Accept-Language": "hi"})
    pages = [client.get(route).text for route in ("/help/rules", *(f"/help/rules/{action}" for action in RULES))]
    client.cookies["django_language"] = "en"
    assert "Line" in english_in(client.get("/help/rules").text)
    assert set().union(*map(english_in, pages)) <= {"Annex", "iii", "note", "step"}  # parts of citations


def test_only_a_refusal_by_the_rules_names_a_card(talk, signed_in):
    def card(**fields):
        sent = {"id": uuid.uuid4(), "station": "AAA", "action": "enquire", "line": "up", **fields}
        return signed_in("AAA").post("/console/AAA-BBB/AAA/record", sent).json()["card"], sent["id"]

    talk.line_clear("12601")
    link, request = card(train="12603")
    assert link == "/help/rules/enquire#line_free"
    assert signed_in("AAA").get("/console/AAA-BBB/AAA/outcome", {"id": request}).json()["card"] == link
    assert card()[0] == card(action="whistle")[0] == ""


def test_a_refusal_on_the_console_opens_its_card_at_that_condition(new_product, visit):
    product = new_product().serve()
    talk = product.talk("AAA-BBB").take_charge()
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="47")
    seat = Seat(visit(product, "AAA"), talk, "AAA")
    form = seat.form("ask_line_clear", pn="48")
    form.locator(".main").click()
    with seat.page.context.expect_page() as opened:
        form.get_by_role("alert").get_by_role("link", name="Rule card").click()
    expect(opened.value.locator(":target")).to_contain_text("That is not the Private Number that was given.")
    assert_accessible(opened.value)

    menu = seat.menu()
    menu.get_by_text("Why is a step not here?").click()
    expect(menu.get_by_role("link", name="Train Entering Section")).to_have_attribute(
        "href", "/help/rules/train_entering"
    )
    menu.locator("[data-action=note]").click()
    expect(menu.get_by_role("link", name="Rule card")).to_have_attribute("href", "/help/rules/note")

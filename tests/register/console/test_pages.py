"""What lies around the dials: handover, corrections, failures of other gear, and the other posts' steps."""

import pytest
from playwright.sync_api import expect

from tests.register.console.driver import Seat, ready
from tests.register.console.looking import assert_usable
from tests.support.browsing import assert_accessible
from tests.support.railway import PASSWORD


def test_a_junction_is_handed_over_on_a_shared_terminal(product, visit):
    talks = [product.talk(it).take_charge() for it in ("AAA-BBB", "BBB-CCC", "BBB-DDD")]
    talks[0].line_clear("12601")
    page = visit(product, "BBB")
    page.get_by_role("link", name="Hand over").click()
    expect(page.get_by_text("Up line, from AAA: 12601, yet to enter")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Reason for handing over").fill("End of the shift")
    page.get_by_role("button", name="Hand over and sign out").click()

    page.locator("[name=username]").fill("BBB2")
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("**/station/take-charge")
    expect(page.get_by_text("Up line, from AAA: 12601, yet to enter")).to_be_visible()
    page.get_by_label("in order").first.focus()
    page.keyboard.type("1")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("BBB-CCC")  # the first instrument that was left untested
    expect(page.get_by_label("in order").first).to_be_checked()
    assert_accessible(page)
    for passed in page.get_by_label("in order").all():
        passed.check()
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Hand over")).to_be_visible()
    for talk in talks:
        relief = [(it["action"], it["staff_id"]) for it in talk.entries()[-2:]]
        assert relief == [("hand_over", "BBB"), ("take_charge", "BBB2")]


def test_a_correction_an_inspection_an_unsent_message_and_other_gear(product, visit):
    talk = product.talk().take_charge()
    talk.pass_train("12601", description="Male")
    talk.go_on_paper()
    seat = Seat(visit(product, "AAA"), talk, "AAA")
    page, sheet = seat.page, seat.menu()
    sheet.get_by_role("button", name="Correct an entry").click()
    sheet.get_by_label("Train").fill("12601")
    with page.expect_response("**/step?*find=12601*"):
        sheet.get_by_role("button", name="Find").click()
    expect(sheet.locator(".entries button")).to_have_count(4)
    assert_usable(page, "dialog[open]")
    sheet.get_by_role("button", name="Enquire").click()
    sheet.get_by_label("Description: Male").check()
    sheet.locator("[name=value]").fill("Mail")
    sheet.locator("[name=reason]").fill("Mistyped")
    assert_usable(page, "dialog[open]")
    sheet.locator(".main").click()
    expect(page.locator("[data-book] del")).to_have_text("Male")

    inspector = ready(visit(product, "TI", "/steps?section=AAA-BBB&station=AAA"))
    assert_accessible(inspector)
    inspector.locator("[data-action=inspect]").click()
    inspector.locator("form.step .main").click()
    expect(page.locator("[data-book]")).to_contain_text("TI South")

    # This installation has neither e-mail nor SMS.
    expect(page.get_by_role("link", name="Message not sent: telephone SE/JE")).to_be_visible()
    assert_usable(page)
    seat.menu().get_by_role("link", name="Report a failure of other gear").click()
    page.get_by_label("Gear", exact=True).select_option("point")
    page.get_by_label("Number or name of the gear").fill("11")
    page.get_by_label("What is wrong").fill("No detection in reverse")
    page.get_by_role("button", name="Record and tell S&T").click()
    page.get_by_text("Recorded as failure").wait_for()
    page.get_by_role("link", name="Console").click()
    expect(page.locator("[data-banner]")).to_contain_text("Point")


@pytest.mark.parametrize(
    ("who", "route"),
    [
        ("CCC", "/console?station=AAA"),
        ("CCC", "/console/feed?station=AAA"),
        ("CCC", "/console/hand-over?station=AAA"),
        ("BBB", "/console/AAA-BBB/AAA/register"),
        ("BBB", "/console/AAA-BBB/AAA/menu"),
        ("BBB", "/console/AAA-BBB/AAA/step?action=enquire"),
        ("XXX", "/console/AAA-BBB/AAA/menu"),
        ("DRM", "/console"),
    ],
)
def test_nobody_opens_another_stations_console(signed_in, who, route):
    assert signed_in(who).get(route).status_code in (403, 404)
    assert signed_in("AAA").get(route).status_code == 200


def test_a_private_number_is_on_its_givers_console_alone(talk, signed_in):
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="47")
    for route in ("/console/feed", "/console/AAA-BBB/{}/register"):
        assert ">47<" in signed_in("BBB").get(route.format("BBB")).text
        assert ">47<" not in signed_in("AAA").get(route.format("AAA")).text

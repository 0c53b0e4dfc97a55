"""A day of each post, in a real browser."""

from playwright.sync_api import expect

from tests.failures.desk import FOUND, NOTICE, Desk
from tests.support.browsing import assert_accessible

PHONE = {"width": 390, "height": 844, "has_touch": True}


def assert_usable(page):
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{page.url} scrolls sideways"


def press(within, name):
    within.locator("button, summary, a").get_by_text(name, exact=True).locator("visible=true").first.click()


def test_the_engineers_day_on_a_phone(product, visit):
    talk, desk = product.talk().take_charge(), Desk(product.call)
    page = visit(product, "SE", **PHONE)
    expect(page.get_by_text("No failure is open.")).to_be_visible()
    talk.go_on_paper("glass_broken")
    card = page.get_by_role("article", name="Block instrument, AAA-BBB")
    expect(card).to_contain_text("Not acknowledged")  # with no reload
    press(card, "Acknowledge")
    press(card, "Arrived at site")
    expect(card).to_contain_text("Attended")

    press(card, "Certify")  # the first tap
    assert_usable(page)
    press(card, "Part replaced and tested")  # and the second
    expect(card).to_contain_text("The Station Masters may resume")
    assert talk.entries()[-1]["fields"] == {
        "cause_found": "Dial glass broken",
        "action_taken": "Part replaced and tested",
    }
    talk.signal("AAA", "resume")
    talk("BBB", "suspend", cause="contact")

    press(page, "Filter")
    page.get_by_label("Status").select_option("closed")
    press(page, "Show")
    expect(page.locator("tbody tr")).to_have_count(1)
    assert_usable(page)
    press(page, "AAA/F1")
    expect(page.locator(".history li")).to_have_count(5)
    assert_usable(page)

    page.goto("/failures")
    press(page, "Figures")
    expect(page.get_by_role("img", name="By section or station. AAA-BBB: 2")).to_be_visible()
    expect(page.get_by_role("heading", name="Block instrument, AAA-BBB × 2")).to_be_visible()
    assert_usable(page)

    press(page, "Instruments")
    press(page, "AAA-BBB, Alpha Road (AAA)")
    press(page, "Change the particulars")
    page.get_by_label("Make", exact=True).fill("SGE")
    page.get_by_label("Last overhauled on").fill("2015-06-01")
    press(page, "Record")
    earth = page.get_by_role("region", name="Earth test, yearly")
    press(earth, "Record this check")
    earth.get_by_label("Earth resistance, ohms").fill("14")
    press(earth, "Record")
    expect(page.get_by_text("Out of range. Earth resistance, ohms: 14").first).to_be_visible()
    assert_usable(page)
    press(page, "Instruments")
    expect(page.locator("tbody tr").first).to_contain_text("Overhaul overdue")
    assert_usable(page)

    press(page, "Messages")
    expect(page.get_by_role("article").last).to_contain_text("Alpha Road (AAA) and Bravo Junction (BBB) is suspended")
    assert_usable(page)
    assert desk.inbox("SE")[-1]["read_at"]


def test_the_station_masters_half(product, visit):
    talk, desk = product.talk().take_charge(), Desk(product.call)
    page = visit(product, "AAA", "/failures")
    press(page, "Report a failure")
    page.get_by_label("Gear", exact=True).select_option("point")
    page.get_by_label("Number or name of the gear").fill("11")
    page.get_by_label("What is wrong").fill("No detection in reverse")
    assert_usable(page)
    press(page, "Record and tell S&T")
    expect(page.get_by_text("Recorded as failure AAA/F1.")).to_be_visible()
    failure = desk.one()

    press(page, "Failures")
    expect(page.locator(".call")).to_contain_text("Message not sent. Telephone: SE/JE (Signals)")
    assert_usable(page)
    press(page, "I have telephoned")
    expect(page.locator(".call")).to_have_count(0)

    desk("MAINT", failure, "ask_disconnection", **NOTICE)
    page.reload()
    press(page, "Allow the disconnection")
    expect(page.get_by_text("Disconnected under T/351")).to_be_visible()
    desk("MAINT", failure, "reconnect")
    desk("MAINT", failure, "rectify", **FOUND)
    page.reload()
    press(page, "Reconnection tested")
    press(page, "Tested and accepted")
    expect(page.get_by_text("No failure is open.")).to_be_visible()

    talk.go_on_paper()
    talk.ticket("12601")
    page.reload()
    press(page, "Block instrument, AAA-BBB")
    page.get_by_label("12601, minutes").fill("14")
    assert_usable(page)
    press(page, "Add")
    expect(page.get_by_role("definition").filter(has_text="12601, 14 min")).to_be_visible()
    expect(page.get_by_label("12601, minutes")).to_have_count(0)
    press(page, "Messages")
    press(page, "Sent, with status")
    expect(page.get_by_text("Told by telephone")).to_be_visible()
    assert_usable(page)

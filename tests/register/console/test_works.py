"""Gates, cautions, units and running lines on the console."""

import re

from playwright.sync_api import expect

from tests.register.console.driver import Seat, Typist, shows
from tests.register.console.junction import add_gates, add_running_lines
from tests.register.console.looking import assert_in_view, assert_usable


def test_one_train_goes_through_a_gate_a_caution_and_a_running_line_by_keyboard_alone(product, visit):
    """BBB is of class A. Its dial B is from AAA, and C is to CCC."""
    add_gates(product, "AAA-BBB", ("21", "BBB", False))
    yard = add_running_lines(product, "BBB", 3, "A")
    rear, ahead = (product.talk(it).take_charge() for it in ("AAA-BBB", "BBB-CCC"))
    ahead.signal("CCC", "impose_caution", line="up", km="77/3", speed=30, reason="Weak rail", each_train=True)
    yard("block_running_line", running_line="1", reason="Stabled load")
    page = visit(product, "BBB")
    coming, going = (Typist(Seat(page, talk, "BBB")) for talk in (rear, ahead))
    lane, onward, lines = coming.seat.lane("up"), going.seat.lane("up"), page.locator("[data-running-line]")
    expect(going.seat.panel).to_contain_text("30 km/h at km 77/3 (Up): Weak rail. Every train needs a caution order.")

    rear("AAA", "enquire", line="up", train="12601")
    coming.record("b")
    pn = coming.seat.pn("up")
    rear("AAA", "ask_line_clear", line="up", train="12601", pn=pn)
    before = coming.cost
    coming.record("b")
    expect(coming.seat.caught_up().lane("up").locator(".pn")).to_have_text(
        f"Say PN Gate 21 {rear.entries('BBB')[-1]['pn']}"
    )
    coming.record("b58")
    assert [after - it for it, after in zip(before, coming.cost, strict=True)] == [2, 6]
    assert [rear.entries("BBB")[-1][name] for name in ("action", "pn")] == ["gate_closed", "58"]

    expect(coming.seat.caught_up().lane("up").locator(".main:visible")).to_contain_text("Nominate a running line")
    page.keyboard.type("b\n1\n")
    expect(coming.seat.sheet.get_by_role("alert")).to_contain_text("Line 1 is blocked: Stabled load")
    assert_usable(page, "dialog[open]")
    page.keyboard.type("2\n")
    expect(page.locator("[data-told]")).to_have_text("Line 2 is nominated for 12601.")
    expect(lines).to_have_text([re.compile("1 Blocked"), "2 Nominated 12601", "3 Line is clear"])
    expect(lane.locator(".main:visible")).to_contain_text("Give Line Clear")
    coming.record("b")
    rear.signal("AAA", "train_entering", line="up", train="12601")

    going.record("c")
    pn = ahead("CCC", "give_pn", line="up", train="12601")["pn"]
    going.record(f"c{pn}")
    ahead("CCC", "give_line_clear", line="up", train="12601")
    going.record("cLoco Pilot")
    expect(going.seat.caught_up().lane("up").locator(".main:visible")).to_contain_text("Print T/409")

    ahead.signal("CCC", "impose_caution", km="80", speed=0, reason="Flood")
    expect(going.seat.caught_up().panel).to_contain_text("The caution order for 12601 is outdated")
    expect(going.seat.panel.get_by_role("link", name="T/409")).to_have_count(0)
    going.record("cLoco Pilot")
    expect(going.seat.caught_up().panel.locator("a.form")).to_have_text(["T/409 No. 2 · 12601"])
    with page.context.expect_event("request", lambda it: it.url.endswith(".pdf")):
        page.keyboard.type("c\n")

    # It has yet to arrive, so its departure is questioned, and Enter alone does not get past that.
    seq = ahead.look()["seq"]
    for keys in ("c\n", "\n"):
        with page.expect_response("**/record"):
            page.keyboard.type(keys)
        expect(onward.get_by_role("alert")).to_contain_text("12601 is not recorded as out of AAA-BBB.")
    assert ahead.look()["seq"] == seq
    assert_usable(page)
    page.keyboard.press("Escape")
    coming.record("b1")
    expect(lines.nth(1)).to_have_text("2 Occupied 12601")
    going.record("c")
    expect(lines.nth(1)).to_have_text("2 Line is clear")
    assert "out_of_order" not in ahead.entries()[-1]["facts"]

    # F4 nominates from inside a field, and a line that is then blocked says so.
    rear("AAA", "acknowledge", entry=rear.look()["seq"])
    rear("AAA", "enquire", line="up", train="12603")
    expect(shows(page, rear).locator("[data-running-lines]")).to_contain_text("no line nominated: 12603")
    page.keyboard.press("F4")
    page.keyboard.type("3\n")
    expect(lines.nth(2)).to_have_text("3 Nominated 12603")
    yard("block_running_line", running_line="3", reason="Points failed")
    page.evaluate("document.dispatchEvent(new Event('updated'))")
    expect(page.get_by_role("alert").filter(has_text="12603 has lost its nomination")).to_be_in_viewport()


def test_a_runaway_holds_back_line_clear_and_a_doubted_departure_can_be_confirmed(product, visit):
    rear, ahead = (product.talk(it).take_charge() for it in ("AAA-BBB", "BBB-CCC"))
    rear.line_clear("12601")
    ahead.line_clear("12601")
    ahead("CCC", "enquire", line="down", train="12602")
    pn = ahead("BBB", "give_pn", line="down", train="12602")["pn"]
    ahead("CCC", "ask_line_clear", line="down", train="12602", pn=pn)
    seat, asked = Seat(visit(product, "BBB"), ahead, "BBB"), []
    page, step = seat.page, seat.lane("down").locator(".slot > :visible")
    page.on("request", lambda it: asked.append(it.url))
    page.keyboard.type("c\n")
    seat.lane("up").get_by_role("button", name="It has left").wait_for()
    page.keyboard.press("Shift+Tab")
    with page.expect_response("**/record"):
        page.keyboard.press("Enter")
    assert ahead.entries()[-1]["facts"]["out_of_order"]
    ahead("CCC", "acknowledge", entry=ahead.look()["seq"])

    rear.signal("AAA", "emergency", line="up", bell="6-5")
    expect(shows(page, rear).locator("[data-standing]")).to_contain_text("Runaway vehicles: give no Line Clear")
    expect(step).to_have_text("Runaway vehicles: give no Line Clear")
    assert_in_view(page)
    expect(seat.menu().locator(".hindrances")).to_contain_text("running away towards BBB in AAA-BBB")
    page.keyboard.press("Escape")
    rear.signal("AAA", "obstruction_removed", line="up")
    shows(page, rear)
    expect(step).to_contain_text("Runaway vehicles")  # the other line is still held
    rear.signal("AAA", "obstruction_removed", line="down")
    expect(step).to_contain_text("Give Line Clear")
    # This station has no running lines.
    assert not [it for it in asked if "/station/" in it]
    expect(page.locator(".yard")).to_have_count(0)

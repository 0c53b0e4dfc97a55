"""What the console shows and sounds without being asked."""

import re

from playwright.sync_api import expect

from tests.register.console.driver import Seat, ready, tune
from tests.register.console.looking import LISTEN, assert_in_view, assert_laid_out, assert_usable, beats


def seat_at(visit, product, station, section):
    talk = product.talk(section).take_charge()
    return Seat(visit(product, station), talk, station).caught_up()


def test_a_junction_shows_its_dials_and_whose_turn_it_is_and_rings_its_bells(product, visit):
    seat = seat_at(visit, product, "BBB", "AAA-BBB")
    page, talk, lane = seat.page, seat.talk, seat.lane("up")
    assert_usable(page)  # with charge still to be taken of two instruments
    ahead = Seat(page, product.talk("BBB-CCC").take_charge(), "BBB")
    page.evaluate(LISTEN)
    page.get_by_role("heading", level=1).click()
    expect(page.get_by_role("button", name="Bells on")).to_be_visible()

    def dial():
        swing = lane.locator(".needle").evaluate("it => Math.sign(new DOMMatrix(getComputedStyle(it).transform).b)")
        return lane.locator(".indication").inner_text(), swing, seat.panel.locator(".turn").inner_text()

    assert dial() == ("Line Closed", 0, "")
    talk("AAA", "enquire", line="up", train="12601")
    seat.caught_up()
    assert dial() == ("Line Closed", 0, "Answer now")
    [own_tone] = beats(page)
    seat("give_pn", due=True)
    pn = seat.pn("up")
    assert dial() == ("Line Closed", 0, "AAA's turn")
    assert beats(page) == []
    assert_laid_out(page)
    talk("AAA", "ask_line_clear", line="up", train="12601", pn=pn)
    seat("give_line_clear", due=True).caught_up()
    assert dial() == ("Line Clear", 1, "AAA's turn")
    assert beats(page) == [own_tone] * 3  # Call Attention, then two
    talk.signal("AAA", "train_entering", line="up", train="12601")
    seat.caught_up()
    assert dial() == ("Train On Line", -1, "When it happens")

    beats(page)
    ahead.talk("CCC", "enquire", line="down", train="12602")
    ahead.caught_up()
    [other_tone] = beats(page)
    assert other_tone != own_tone
    expect(page.locator("[data-book] .pn")).to_have_text(pn)
    assert_in_view(page)
    assert_usable(page)

    # A danger signal rings though the bells are off, over an open dialog, and Escape does not dismiss it.
    page.get_by_role("button", name="Bells on").click()
    ahead.menu()
    assert_usable(page, "dialog[open]")
    talk("AAA", "emergency", line="up", bell="6-2", details="<b>No tail lamp</b>")
    seat.caught_up()
    alarm = page.get_by_role("alertdialog")
    expect(alarm).to_contain_text("<b>No tail lamp</b>")
    assert [alarm.bounding_box()[it] for it in ("x", "y", "width")] == [0, 0, 1366]
    assert len(beats(page)) >= 8
    for key in ("Escape", "Escape"):
        page.keyboard.press(key)
    expect(alarm).to_be_visible()
    assert talk.entries()[-1]["action"] == "emergency"
    assert_usable(page, "[data-takeover]")
    alarm.get_by_role("button", name="Acknowledge").click()
    expect(alarm).to_be_hidden()
    expect(lane).to_contain_text("Danger 6-2")


def test_each_instrument_shows_its_own_indications(product, visit):
    handle, buttons = (product.talk(it).take_charge() for it in ("DDD-EEE", "EEE-FFF"))
    page = visit(product, "EEE")
    rear, ahead = Seat(page, handle, "EEE"), Seat(page, buttons, "EEE")
    lit = ".lamp:is(.go, .stop, .white, .yellow) + .legend, .legend.set"
    for seat in (rear, ahead):
        expect(seat.panel.locator(lit)).to_have_text(["Line Closed"])
        seat.talk.line_clear("56001", "single")
    expect(rear.caught_up().panel.locator(lit)).to_have_text(["TCF"])
    expect(ahead.caught_up().panel.locator(lit)).to_have_text(["TGT"])
    handle.signal("DDD", "train_entering", line="single", train="56001")
    expect(rear.caught_up().panel.locator(lit)).to_have_text(["TCF", "Train On Line"])
    assert_usable(page)

    single, double = (product.talk(it).take_charge() for it in ("FFF-GGG", "GGG-HHH"))
    single.line_clear("56003", "single")
    single.signal("FFF", "train_entering", line="single", train="56003")
    double.line_clear("56005")
    page = ready(visit(product, "GGG"))
    red, green = "rgb(255, 75, 62)", "rgb(53, 226, 122)"
    assert page.locator(".arrow").evaluate_all("all => all.map(it => getComputedStyle(it).fill)") == [red, green]
    expect(page.locator(lit)).to_have_text(["Occupied", "Closed"])
    assert_usable(page)


def test_time_alone_brings_the_prompts(product, visit):
    seat = seat_at(visit, product, "AAA", "AAA-BBB")
    talk, prompts = seat.talk, seat.panel.locator(".prompt:visible")
    talk.line_clear("12602", "down")
    talk.signal("BBB", "train_entering", line="down", train="12602")
    talk.line_clear("BALLAST", purpose="block_forward", train_type="material")
    talk("AAA", "issue_order", line="up", train="BALLAST", return_by="1045", loco_pilot="Loco Pilot")
    talk("AAA", "train_entering", line="up", train="BALLAST")
    product.clock.advance(seat.page, seconds=20)
    expect(prompts).to_have_text([re.compile("no answer from BBB in 20 seconds")])
    talk("BBB", "acknowledge", entry=talk.look()["seq"])
    expect(prompts).to_have_count(0)
    product.clock.advance(seat.page, minutes=19)
    expect(prompts).to_have_text([re.compile("12602 is overdue .*GR 6.04")])
    product.clock.advance(seat.page, minutes=30)
    expect(prompts.filter(has_text="BALLAST was to be back by 10:45")).to_be_visible()
    product.clock.advance(seat.page, hours=6)
    expect(prompts.filter(has_text="check the station clock")).to_be_visible()
    assert_usable(seat.page)


def test_an_update_disturbs_nothing_and_a_refusal_appears_in_place(product, visit):
    seat = seat_at(visit, product, "AAA", "AAA-BBB")
    page, talk, up, down = seat.page, seat.talk, seat.lane("up"), seat.lane("down")
    page.keyboard.type("a126")
    place = up.locator(".main").bounding_box()
    talk("BBB", "enquire", line="down", train="12602")
    seat.caught_up()
    page.keyboard.type("01")
    expect(up.locator("[name=train]")).to_have_value("12601")
    assert up.locator(".main").bounding_box() == place

    # Under the Enter key: the step that has the focus is overtaken, and Enter must not press the one in its place.
    page.keyboard.press("Escape")
    page.keyboard.press("b")
    expect(down.locator(".main")).to_be_focused()
    tune(page, settleMs=60_000)
    talk("BBB", "withdraw", line="down", train="12602")
    talk("BBB", "enquire", line="down", train="12604")
    seq = seat.caught_up().talk.look()["seq"]
    expect(down.locator(".main:focus")).to_contain_text("12602")
    page.keyboard.press("Enter")
    expect(down.get_by_role("alert")).to_contain_text("No such train")
    page.keyboard.press("Escape")
    expect(down.locator(".main")).to_contain_text("12604")
    # Under the finger.
    down.locator(".main").click(force=True)
    expect(page.locator("[data-told]")).to_contain_text("only just appeared")
    assert talk.look()["seq"] == seq

    tune(page, settleMs=0)
    talk("AAA", "enquire", line="up", train="12601")
    pn = talk("BBB", "give_pn", line="up", train="12601")["pn"]
    seat.caught_up()
    page.keyboard.type(f"a{'22' if pn == '11' else '11'}\n")
    expect(up.get_by_role("alert")).to_contain_text(re.compile(r"Private Number.*\(.+\)"))
    expect(up.locator("[name=pn]")).to_be_focused()
    assert_usable(page)

    # What was typed stays, with a notice, when its step is overtaken.
    page.keyboard.type("4")
    talk("BBB", "suspend", cause="glass_broken")
    expect(seat.caught_up().lane("up")).to_contain_text("The line changed while you were typing.")
    expect(up.locator("[name=pn]")).to_have_value("4")
    assert_usable(page)
    up.get_by_role("button", name="Show what is due").click()
    expect(up.locator("[name=pn]")).to_have_count(0)

"""The keyboard never makes a false entry."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from interlock.fields import MEANS
from register import clock
from tests.register.console.driver import Seat, ready, shows, tune
from tests.register.console.junction import make_busy
from tests.register.console.looking import assert_in_view


@pytest.fixture
def junction(product, visit):
    """BBB's seats towards AAA and CCC. Their dials are A and B, then C and D."""
    talks = [product.talk(it).take_charge() for it in ("AAA-BBB", "BBB-CCC")]
    page = visit(product, "BBB")
    return [Seat(page, talk, "BBB") for talk in talks]


def press_enter(page):
    with page.expect_response("**/record") as answer:
        page.keyboard.press("Enter")
    assert answer.value.status == 201, answer.value.json()
    page.wait_for_selector("[aria-busy]", state="detached")


def test_a_private_number_survives_whatever_arrives_while_it_is_typed(junction):
    rear, ahead = junction
    page, field = rear.page, ahead.lane("up").locator("[name=pn]")
    ahead.talk("BBB", "enquire", line="up", train="12601")
    ahead.caught_up()
    page.keyboard.type("c4")  # it is heard before its field has arrived
    ahead.talk("CCC", "give_pn", line="up", train="12601", pn="47")
    expect(ahead.caught_up().lane("up").locator("[name=pn]")).to_have_value("4")
    page.keyboard.type("7")

    ahead.talk("CCC", "enquire", line="down", train="12602")
    rear.talk("AAA", "emergency", line="up", bell="6")
    expect(rear.caught_up().page.get_by_role("alertdialog")).to_be_visible()
    expect(field).to_be_focused()
    expect(field).to_have_value("47")
    press_enter(page)
    assert ahead.talk.entries()[-1]["action"] == "ask_line_clear"
    assert rear.talk.entries()[-1]["action"] == "emergency"


def test_one_sections_fragment_is_swapped_alone(junction):
    rear, ahead = junction
    page = rear.page
    page.route("**/feed?*", lambda route: None)
    page.keyboard.type("c126")
    for seat in junction:
        seat.talk(seat.talk.other("BBB"), "emergency", line="up", bell="6")
    page.evaluate("""async () => {
        const {swap} = await import("/static/register/console/parts.js");
        const {fragment} = await import("/static/register/console/page.js");
        swap(new DOMParser().parseFromString(await fragment("/console/BBB-CCC/BBB/panel"), "text/html"));
    }""")
    expect(page.locator(".panel.in-danger h2")).to_have_text(["CCC Charlie Halt"])
    expect(page.get_by_role("alertdialog")).to_contain_text("Charlie Halt")
    expect(ahead.lane("up").locator("[name=train]:focus")).to_have_value("126")


def test_a_fragment_holds_nothing_of_the_person_or_the_moment(talk, signed_in, monkeypatch):
    talk.pass_train("12599")
    talk.line_clear("12601")
    talk("AAA", "train_entering", line="up", train="12601")
    talk("AAA", "emergency", line="down", bell="6")
    now = clock.now()
    drawn = set()
    for moment in (now, min(now + timedelta(hours=1), clock.span(now.date())[1] - timedelta(microseconds=1))):
        monkeypatch.setattr(clock, "now", lambda moment=moment: moment)
        drawn.add(signed_in("BBB").get("/console/AAA-BBB/BBB/panel").text)
    [fragment] = drawn
    assert "12601 is overdue" in fragment and "csrf" not in fragment


def test_a_shortcut_in_a_field_and_a_name_outside_one_record_nothing(junction):
    rear, ahead = junction
    page, field = rear.page, ahead.lane("up").locator("[name=train]")
    for stray in ("e", "b1", "a12601", "12601e"):
        page.keyboard.type(f"c{stray}\n\n")
        expect(ahead.lane("up").get_by_role("alert")).to_contain_text("looks like a shortcut key")
        page.keyboard.press("Escape")

    rear.talk("AAA", "enquire", line="up", train="12601")
    rear.caught_up()
    for astray in ("b12603\n", "b \n", "bz\n"):  # B is Give Private Number
        page.keyboard.type(astray)
    tune(page, settleMs=60_000)
    page.keyboard.type("eb\n")
    expect(page.locator("[data-told]")).to_contain_text("only just appeared")
    assert [it.talk.look()["seq"] for it in junction] == [3, 2]

    field.fill("E")  # but a train may really be so named
    page.keyboard.press("Enter")
    ahead.lane("up").locator(".main").evaluate("it => it.removeAttribute('aria-disabled')")
    with page.expect_response("**/record"):
        ahead.lane("up").get_by_role("button", name="It is right").click()
    assert ahead.talk.entries()[-1]["train"] == "E"


def test_only_what_the_register_knows_is_filled_in(junction):
    rear, ahead = junction
    page, field = rear.page, ahead.lane("up").locator("[name=train]")
    rear.talk.line_clear("GFCJ", description="Ballast empties")  # the rules guess a material train from that
    expect(rear.caught_up().page.locator('[data-section="BBB-CCC"] [name=train]')).to_have_value("GFCJ")

    # The approaching train is not the engine that blocks back.
    ahead.lane("up").get_by_label("More details").click()
    ahead.sheet.get_by_label("Block back").check()
    expect(ahead.sheet.locator("[name=train]")).to_have_value("")
    ahead.sheet.get_by_role("button", name="Close").click()

    page.keyboard.press("c")
    press_enter(page)
    assert ahead.talk.entries()[-1]["fields"] == {"train": "GFCJ", "description": "Ballast empties"}
    ahead.talk("BBB", "withdraw", line="up")

    # With two trains coming, the register cannot know which goes first.
    rear.talk.run("GFCJ")
    rear.talk.line_clear("12603", train_type="passenger")
    rear.caught_up(), ahead.caught_up()
    expect(ahead.lane("up").locator("datalist option")).to_have_count(2)
    expect(field).to_have_value("")
    page.keyboard.type("c12603")
    press_enter(page)
    assert ahead.talk.entries()[-1]["fields"] == {"train": "12603", "train_type": "passenger"}


def test_a_block_back_on_a_single_line_asks_which_end_shunts(product, visit):
    talk = product.talk("DDD-EEE").take_charge()
    seat = Seat(visit(product, "DDD"), talk, "DDD")
    form = seat.form("enquire", train="WDS6", purpose="block_back")
    seat.page.keyboard.press("Enter")
    expect(form.get_by_role("alert")).to_contain_text("the station that shunts: this is needed")
    seat.page.keyboard.type("1")
    press_enter(seat.page)
    assert seat.talk.entries()[-1]["fields"] == {"train": "WDS6", "purpose": "block_back", "from": "DDD"}
    seat.talk("EEE", "give_pn", line="single", train="WDS6")
    expect(seat.caught_up().lane("single").locator(".main")).to_contain_text("WDS6 · Block back")


def test_a_late_entry_is_not_answered_by_enter_alone(product, visit):
    talk = product.talk().take_charge()
    talk.line_clear("12601")
    talk.at(product.clock.now())
    talk("AAA", "train_entering", line="up", train="12601")
    talk("BBB", "enquire", line="down", train="12602")
    seat = Seat(visit(product, "BBB"), talk, "BBB")
    page, seq = seat.page, talk.look()["seq"]
    page.keyboard.type("b\n")
    expect(seat.sheet).to_contain_text("was copied from the paper book")
    page.keyboard.press("Enter")
    expect(seat.sheet.get_by_role("alert")).to_contain_text("I am doing this now")
    assert talk.look()["seq"] == seq
    page.keyboard.press("Space")
    press_enter(page)
    assert [talk.entries()[-1][name] for name in ("action", "late")] == ["acknowledge", False]

    # In catching up, no Private Number is drawn and no reason is assumed.
    seat = Seat(visit(product, "AAA", "/console/catch-up"), talk, "AAA")
    form = seat.form("give_pn", due=True, clock="1001")
    for needed, answer in (("PN from a paper sheet", "47"), ("Why these entries are late", "No power")):
        form.locator(".main").click()
        expect(form.get_by_role("alert")).to_have_text(f"{needed}: this is needed.")
        seat.page.keyboard.type(answer)
    assert talk.look()["seq"] == seq + 1


def test_a_line_worked_under_tc_602_shows_no_line_clear_and_signing_out_is_queried(product, visit):
    talk = product.talk().take_charge()
    talk.go_on_paper()
    talk("AAA", "interrupt", unavailable=list(MEANS))
    talk("AAA", "issue_authority", line="up", train="12601", loco_pilot="Loco Pilot")
    page = ready(visit(product, "AAA"))
    expect(page.locator(".indication")).to_have_text(["On written authority", "Line Closed"])
    expect(page.locator(".needle").first).to_have_css("transform", "none")

    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("You are still in charge")
    expect(page.get_by_role("link", name="Hand over · AAA")).to_be_visible()
    page.get_by_role("button", name="Sign out without handing over").click()
    expect(page.locator("[name=username]")).to_be_visible()


def test_a_busy_junction_is_worked_by_keyboard_through_a_failure_and_a_danger(big_junction, visit):
    talks = make_busy(big_junction)
    page = ready(visit(big_junction, "BBB", height=625))
    alpha, _charlie, delta, papa, quebec, romeo, *_others = talks

    def record(talk, keys, action):
        shows(page, talk).keyboard.type(keys)
        press_enter(page)
        assert talk.entries()[-1]["action"] == action

    record(alpha, "a" + alpha.entries("AAA")[-1]["pn"], "ask_line_clear")
    record(alpha, "b1", "train_out")
    record(papa, "c", "train_entering")
    record(delta, "p17", "issue_token")

    quebec("QQQ", "emergency", line="up", bell="6-1")
    record(quebec, "+", "acknowledge")
    expect(page.locator(".panel.in-danger h2")).to_have_text(["QQQ Quebec Road"])

    romeo("RRR", "suspend", cause="glass_broken")
    shows(page, romeo).keyboard.type("g+\n")
    expect(page.locator("[data-sheet] .wording")).to_contain_text("is suspended")
    record(romeo, "", "acknowledge")
    romeo.signal("RRR", "adopt_means", means="block_phone")
    record(romeo, "g", "enquire_on_paper")
    pn = romeo("RRR", "reply_on_paper", line="down", train="22615")["pn"]
    shows(page, romeo).keyboard.type(f"g{pn}")
    page.keyboard.press("Tab")
    record(romeo, "Loco Pilot", "issue_ticket")
    expect(shows(page, romeo).get_by_role("link", name="Print T/D 1425")).to_be_visible()
    assert_in_view(page)

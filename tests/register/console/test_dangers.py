"""A danger cannot be missed, and can be sent, on whichever page a Station Master has open."""

import re

from playwright.sync_api import expect

from register.models import Staff
from tests.register.console.driver import Seat, ready, shows
from tests.register.console.looking import LISTEN, assert_usable, beats

RED = "rgb(163, 23, 14)"
PAGES = ["/register", "/failures", "/forms", "/messages", "/password", "/console/hand-over", "/console/catch-up"]
# A browser that allows no sound until a key is pressed.
BLOCKING = """
const state = Object.getOwnPropertyDescriptor(BaseAudioContext.prototype, "state").get;
let allowed = false;
function get() { return allowed ? state.call(this) : "suspended"; }
Object.defineProperty(BaseAudioContext.prototype, "state", { get });
const resume = AudioContext.prototype.resume;
AudioContext.prototype.resume = function () {
    allowed = true;
    return resume.call(this).then(() => this.dispatchEvent(new Event("statechange")));
};
"""
# A hidden tab whose own timers have all but stopped.
HIDE = """() => {
    Object.defineProperty(document, "hidden", { value: true });
    const last = setTimeout(() => {});
    window.setTimeout = () => 0;
    for (let timer = 0; timer <= last; timer++) clearTimeout(timer);
    document.dispatchEvent(new Event("visibilitychange"));
}"""


def test_every_page_of_a_station_master_watches_for_danger(talk, signed_in):
    client = signed_in("BBB")
    links = re.findall(r'<a href="(/[^"]*)"', client.get("/password").text)
    assert len(links) > 5
    for route in {*PAGES, *links, "/console/take-charge", "/register/search", "/nothing-here"}:
        page = client.get(route).text
        assert all(it in page for it in ("data-takeover", "data-sos", "data-feed", "console/main.js")), route
    assert "data-takeover" not in signed_in("SE").get("/failures").text


def test_a_danger_shows_and_sounds_away_from_the_console_and_in_a_hidden_tab(product, visit):
    talk = product.talk().take_charge()
    page = visit(product, "BBB", "/healthz")
    page.add_init_script(f"{BLOCKING}; ({LISTEN})()")
    page.goto("/register")
    alarm = ready(page).get_by_role("alertdialog")
    talk("AAA", "emergency", line="up", bell="6-3", details="Coupling parted")
    expect(shows(page, talk).locator(".alarm")).to_contain_text("Coupling parted")
    expect(alarm.get_by_text("The browser has blocked the sound")).to_be_visible()
    assert beats(page) == []
    assert_usable(page, "[data-takeover]")
    page.keyboard.press("Shift")
    expect(page.locator(".blocked:visible")).to_have_count(0)
    assert len(beats(page)) == 9

    page.locator("#train").fill("126")
    alarm.get_by_role("button", name="Acknowledge").click()
    expect(alarm).to_be_hidden()
    expect(page.locator("[data-standing]")).to_contain_text("Alpha Road: 6-3 · Train divided")

    page.evaluate(HIDE)
    page.wait_for_event("response", lambda it: "/console/watch" in it.url)
    talk("AAA", "emergency", line="down", bell="6")
    expect(alarm).to_contain_text("Obstruction danger")
    assert page.title().startswith("⚠ DANGER · ")
    assert len(beats(page)) == 6
    expect(page.locator("#train")).to_have_value("126")


def test_a_danger_is_sent_in_three_keys_from_any_page_and_from_inside_a_field(product, visit):
    talk = product.talk("BBB-CCC").take_charge()
    page = visit(product, "BBB", "/healthz")
    for route, field, keys, sent in (
        ("/register", "#train", ["F2", "c", "Enter"], ["up", ["6"]]),
        ("/console", '[data-section="BBB-CCC"] [name=train]', ["F2", "d", "3"], ["down", ["6-3"]]),
    ):
        page.goto(route)
        shows(ready(page), talk)
        page.locator(field).fill("126")
        with page.expect_response("**/record"):
            for key in keys:
                page.keyboard.press(key)
        assert [talk.entries()[-1][name] for name in ("action", "line", "bells")] == ["emergency", *sent]
        expect(page.locator(field)).to_be_focused()
        expect(page.locator(field)).to_have_value("126")
        talk("CCC", "acknowledge", entry=talk.look()["seq"])
        talk.signal("BBB", "obstruction_removed", line=sent[0])

    seq = talk.look()["seq"]
    page.keyboard.press("F2")
    page.keyboard.press("Enter")  # no line is assumed
    expect(page.locator("[data-sos]").get_by_role("alert")).to_contain_text("Line: this is needed")
    assert_usable(page, "[data-sos]")
    assert talk.look()["seq"] == seq


def test_the_panel_takes_the_colour_of_its_dangers_and_no_held_line_looks_free(product, visit):
    talk = product.talk().take_charge()
    talk.line_clear("12601")
    seat = Seat(visit(product, "AAA"), talk, "AAA")
    talk.signal("BBB", "emergency", line="up", bell="6", details="Rail fracture")
    talk.signal("BBB", "emergency", line="down", bell="6-3")
    expect(seat.caught_up().panel).to_have_css("background-color", RED)
    expect(seat.panel.locator(".dangers")).to_have_text("6 · Obstruction danger; 6-3 · Train divided")
    expect(seat.panel.locator(".indication")).to_have_text(["Danger", "Danger"])
    for line in ("up", "down"):
        talk.signal("BBB", "obstruction_removed", line=line)
    expect(seat.caught_up().panel).not_to_have_css("background-color", RED)
    expect(seat.panel.locator(".indication")).to_have_text(["Not free", "Line Closed"])  # its Line Clear is barred
    assert "DANGER" not in seat.page.title()


def test_a_relieving_station_master_hears_a_danger_then_picks_one_station(big_junction, visit):
    product = big_junction
    talk = product.talk("DDD-EEE").take_charge()
    talk("DDD", "emergency", line="single", bell="6")
    page = ready(visit(product, "RELIEF"))
    expect(page.get_by_role("heading", level=1)).to_have_text("Which station are you at?")
    expect(page.get_by_role("alertdialog")).to_contain_text("Danger signal from Delta")
    page.get_by_role("link", name="Echo (EEE)").click()
    expect(page.locator(".panel h2")).to_have_text(["DDD Delta", "FFF Foxtrot"])
    page.get_by_role("link", name="Take charge to acknowledge").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Take charge · Echo (EEE)")
    expect(page.get_by_role("alertdialog")).to_be_visible()
    page.get_by_role("link", name="Register", exact=True).click()
    expect(page.locator("#book option")).to_have_text([re.compile(r"^Echo \(EEE\)")] * 2)


def test_an_instrument_that_is_still_in_his_charge_is_heard_at_another_station(talk, signed_in):
    Staff.objects.filter(staff_id="AAA").update(stations=["AAA", "EEE", "GGG"])
    talk("BBB", "emergency", line="up", bell="6")
    client = signed_in("AAA")
    assert 'data-section="AAA-BBB"' in client.get("/console").text
    assert "Which station are you at?" in client.get("/console?pick").text
    for page in (client.get("/console?station=EEE").text, client.get("/console/watch").text):
        assert 'data-alarm="6"' in page
        assert 'data-section="AAA-BBB"' not in page and "GGG-HHH" not in page


def test_a_ticket_is_offered_for_printing_before_its_train_leaves(product, visit):
    talk = product.talk().take_charge()
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", line="up", train="12601")
    pn = talk("BBB", "reply_on_paper", line="up", train="12601")["pn"]
    seat = Seat(visit(product, "AAA"), talk, "AAA")
    seat("issue_ticket", due=True, pn=pn, loco_pilot="Loco Pilot")
    page, step = seat.caught_up().page, seat.lane("up").locator(".main:visible")
    expect(step).to_contain_text("Print T/C 1425")
    with page.context.expect_event("request", lambda it: it.url.endswith(".pdf")):
        page.keyboard.type("a\n")
    expect(step).to_contain_text("Train Entering Section")
    assert talk.entries()[-1]["action"] == "issue_ticket"

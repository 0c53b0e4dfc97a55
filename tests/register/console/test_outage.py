"""The console while the register is slow, silent or down, and afterwards."""

import time
from datetime import timedelta

from playwright.sync_api import expect

from register import clock
from register.sections import store
from tests.register.console.driver import Pair, Seat, ready, tune
from tests.register.console.looking import assert_usable
from tests.support.browsing import assert_accessible
from tests.support.servers import kill, wait_for


def test_a_step_shows_within_a_second_and_silence_within_five(product, visit):
    """The page's timers are stepped by the test, so the machine's speed plays no part."""
    talk = product.talk().take_charge()
    page = visit(product, "BBB", "/healthz")
    page.clock.install()
    page.goto("/console")
    page.wait_for_selector("body.ready")
    page.clock.pause_at(time.time() + 1)
    lane = page.locator('[data-section="AAA-BBB"] .lane[data-line=up]')
    talk("AAA", "enquire", line="up", train="12601")
    wait_for(lambda: page.clock.run_for(50) or "12601" in lane.inner_text(), "a poll to end")

    talk("AAA", "withdraw", line="up", train="12601")
    page.clock.run_for(900)
    expect(lane).not_to_contain_text("12601")

    notice = page.locator("[data-unreachable]")
    expect(notice).to_be_hidden()
    page.route("**/feed?*", lambda route: None)  # no answer, and no error
    page.clock.run_for(4900)
    expect(notice).to_contain_text("Use the paper book")
    expect(notice).to_be_visible()
    expect(page.locator(".panel").first).to_have_css("filter", "grayscale(1)")


def test_a_lost_answer_is_asked_for_under_the_same_id_and_nothing_is_queued(product, visit):
    talk = product.talk().take_charge()
    seat, ids = Seat(visit(product, "AAA"), talk, "AAA"), []
    page = seat.page

    def lose_the_first_answer(route):
        ids.append(route.request.post_data_json["id"])
        answer = route.fetch()
        route.abort() if len(ids) == 1 else route.fulfill(response=answer)

    page.route("**/record", lose_the_first_answer)
    seat("enquire", line="up", train="12601")
    assert len(ids) > 1
    assert len(set(ids)) == 1
    assert [it["action"] for it in talk.entries()[2:]] == ["enquire"]

    page.route("**/record", lambda route: route.abort())
    tune(page, retryMs=100)
    form = seat.form("withdraw")
    form.locator(".main").click()
    expect(form.get_by_role("alert")).to_contain_text("It was not recorded")
    assert talk.look()["seq"] == 3


def test_after_an_outage_both_ends_catch_up_or_sign_a_gap_entry(product, visit):
    pair = Pair(visit, product, "AAA-BBB")
    x, y, talk = pair.x, pair.y, pair.talk
    y.menu()
    kill(product.server)
    expect(x.page.locator("[data-unreachable]")).to_be_visible()
    expect(y.sheet.get_by_text("Use the paper book")).to_be_visible()
    x.page.keyboard.type("a12699\n")
    expect(x.lane("up").get_by_role("alert")).to_contain_text("Not sent")
    assert_accessible(x.page)

    start = product.clock.now()
    product.clock.advance(minutes=40)
    product.serve()
    x.page.get_by_role("link", name="The register is back").click()
    y.page.goto("/console/catch-up")
    x.page.wait_for_url("**/catch-up*")
    ready(x.page), ready(y.page)
    for seat in (x, y):
        seat.page.get_by_label("Why these entries are late").fill("The server was down")
    assert talk.look()["seq"] == 2  # the enquiry that was not sent stays so

    def at(minutes):
        return {"clock": f"{start + timedelta(minutes=minutes):%H%M}"}

    x("enquire", due=True, line="up", train="12601", **at(5))
    y("give_pn", due=True, pn="47", **at(5))
    x("ask_line_clear", due=True, pn="47", **at(6))
    y("give_line_clear", due=True, **at(6))
    copied = talk.entries()[2:]
    assert [(it["late"], it["at"][11:16].replace(":", "")) for it in copied] == [
        (True, at(minutes)["clock"]) for minutes in (5, 5, 6, 6)
    ]
    assert_usable(x.caught_up().page)

    pair.signal(x, "gap", line="up", pages="41 to 43", holds="train_on_line", train="12607")
    y.page.get_by_role("link", name="Back to live working").click()
    y.page.wait_for_selector("body.ready:not(.late)")
    ready(y.page)
    y("train_out", due=True, train="12607", proof="tail_lamp")
    assert [it["late"] for it in talk.entries()[-3:]] == [False] * 3
    expect(y.page.locator("[data-book]")).to_contain_text("41 to 43")


def test_a_step_held_up_on_the_way_is_turned_away(talk, signed_in):
    step = {"id": "7e57" * 8, "action": "enquire", "station": "AAA", "line": "up", "train": "12601"}
    client, route = signed_in("AAA"), "/console/AAA-BBB/AAA"
    stale = {**step, "expires": time.time() - 1}
    assert "was not recorded" in client.post(f"{route}/record", stale).json()["message"]
    assert client.get(f"{route}/outcome", {"id": step["id"]}).json()["absent"]
    assert client.post(f"{route}/record", step).status_code == 201
    assert client.post(f"{route}/record", stale).status_code == 201  # a repeat gets the first answer
    assert client.get(f"{route}/outcome", {"id": step["id"]}).status_code == 201
    assert talk.look()["seq"] == 3


def test_a_step_that_expires_while_it_waits_for_the_lock_does_not_land(talk, signed_in, monkeypatch):
    step = {"id": "7e57" * 8, "action": "enquire", "station": "AAA", "line": "up", "train": "12601"}
    client, route, expires = signed_in("AAA"), "/console/AAA-BBB/AAA", time.time() + 30
    assert client.get(f"{route}/outcome", {"id": step["id"], "expires": expires}).status_code == 503, "it may yet come"
    lock_section = store.lock_section

    def after_a_long_wait(cursor, section_id):
        monkeypatch.setattr(clock, "now", lambda: clock.from_epoch(expires + 1))
        return lock_section(cursor, section_id)

    monkeypatch.setattr(store, "lock_section", after_a_long_wait)
    assert client.post(f"{route}/record", {**step, "expires": expires}).json()["code"] == "expired"
    assert client.get(f"{route}/outcome", {"id": step["id"], "expires": expires}).json()["absent"]
    assert talk.look()["seq"] == 2


def test_a_step_is_recorded_although_the_servers_clock_has_just_jumped(product, visit):
    talk = product.talk().take_charge()
    seat = Seat(visit(product, "AAA"), talk, "AAA")
    unanswered = []
    seat.page.route("**/feed?*", lambda route: unanswered.append(route))  # so the page does not hear of the jump
    wait_for(lambda: seat.page.wait_for_timeout(50) or unanswered, "a poll")
    product.clock.advance(minutes=10)
    seat.page.keyboard.type("a12601\n")
    expect(seat.page.locator("[data-told]")).to_contain_text("Recorded at")

"""The console at each size of station and of screen, in each theme and language."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

import register
from tests.register.console.driver import ready, shows
from tests.register.console.junction import add_works, make_busy
from tests.register.console.looking import assert_in_view, assert_laid_out, assert_usable
from tests.support.browsing import assert_accessible

SCREENS = [{"width": 1366, "height": 625}, {"width": 1024, "height": 768}]
# A panel lays itself out by its own size, so a smaller station is the same page with fewer of them.
KEEP = """count => {
    document.querySelectorAll(".panel").forEach((it, index) => (it.hidden = index >= count));
    document.querySelector(".panels").dataset.count = count;
    document.querySelector(".desk").classList.toggle("few", count < 3);
}"""
NOT_IN_FIREFOX_115 = re.compile(
    r":has\(|\.aria[A-Z]|popover|light-dark\(|@scope|@starting-style|text-wrap|^\s*&|\bcheckVisibility|\.groupBy\("
    r"|withResolvers|AbortSignal\.any|URL\.parse|\.(union|intersection|difference)\(",
    re.MULTILINE,
)


def assert_each_size_fits(page):
    for screen in SCREENS:
        page.set_viewport_size(screen)
        for count in range(1, 9):
            page.evaluate(KEEP, count)
            assert_in_view(page)
            assert_laid_out(page)


def test_all_that_awaits_is_in_view_at_one_to_eight_sections(big_junction, visit):
    talks = make_busy(big_junction)
    page = ready(visit(big_junction, "BBB"))
    expect(page.locator(".pressing")).to_have_count(15)
    expect(page.locator(".awaiting > span")).to_have_text(["8 Answer now", "7 When it happens"])
    assert page.title().startswith("(8) ")
    assert set(page.locator(".later .label").all_inner_texts()) == {"Train Entering Section", "Train Out of Section"}
    for _ in range(9):
        page.keyboard.press("+")
        expect(page.locator(".pressing.now:focus-within")).to_have_count(1)
    page.keyboard.press("Escape")

    talks[3].signal("PPP", "emergency", line="down", bell="6", details="Tree across the line")
    talks[5]("RRR", "suspend", cause="glass_broken")
    talks[1]("BBB", "give_pn", line="down", train="12601")
    assert_each_size_fits(shows(page, talks[1]))
    assert_accessible(page)

    page.get_by_role("button", name="Night").click()
    expect(page.locator("body")).to_have_css("background-color", "rgb(12, 16, 23)")
    assert_accessible(page)
    if not (shutil.which("fc-list") and subprocess.check_output(["fc-list", ":lang=hi"])):
        pytest.skip("no Devanagari font is installed, so only English was tried")
    page.get_by_role("button", name="हिन्दी").click()
    page.wait_for_selector("html[lang=hi][data-theme=night] body.ready")
    assert_each_size_fits(ready(page))


def test_it_still_fits_with_running_lines_gates_cautions_and_units(big_junction, visit):
    add_works(big_junction, make_busy(big_junction))
    page = ready(visit(big_junction, "BBB"))
    expect(page.locator("[data-running-line]")).to_have_count(8)
    assert_each_size_fits(page)
    assert_accessible(page)


def test_a_junction_is_worked_by_touch(big_junction, visit):
    talk = big_junction.talk().take_charge()
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    page = ready(visit(big_junction, "BBB", width=1024, height=768, has_touch=True))
    arrival = page.locator("[data-action=train_out]")
    arrival.locator(".main").tap()  # it only unfolds the question
    expect(arrival.get_by_role("alert")).to_have_count(0)
    assert_laid_out(page)
    arrival.get_by_label("Tail lamp").tap()
    with page.expect_response("**/record"):
        arrival.locator(".main").tap()
    assert talk.entries()[-1]["fields"] == {"train": "12601", "proof": "tail_lamp"}

    page.get_by_role("banner").get_by_role("button", name="Danger").tap()
    page.get_by_label("Up line, from AAA").last.tap()
    with page.expect_response("**/record"):
        page.get_by_role("button", name="6-2").tap()
    assert talk.entries()[-1]["bells"] == ["6-2"]


def test_the_register_has_up_and_down_sides_by_day_and_by_night(product, visit):
    talk = product.talk("DDD-EEE").take_charge()
    talk.pass_train("56001", "single")
    talk.pass_train("56002", "single", "EEE")
    page = ready(visit(product, "EEE", "/register?section=DDD-EEE", color_scheme="dark"))
    expect(page.locator("th.side")).to_have_text(["Up trains · Train Coming From", "Down trains · Train Going To"])
    spine = page.locator("th.side.spine").bounding_box()["x"]
    assert [page.get_by_role("rowheader", name=it).bounding_box()["x"] < spine for it in ("56001", "56002")] == [1, 0]
    expect(page.locator("html")).to_have_attribute("data-theme", "night")
    assert_usable(page)


def test_nothing_is_used_that_firefox_115_lacks():
    files = [it for kind in ("css", "js") for it in Path(register.__file__).parents[1].glob(f"*/static/**/*.{kind}")]
    assert len(files) > 20
    assert {it.name: found[0] for it in files if (found := NOT_IN_FIREFOX_115.search(it.read_text()))} == {}

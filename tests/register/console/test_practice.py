"""One person alone with the demo."""

from playwright.sync_api import expect

from tests.register.console.driver import ready
from tests.register.console.looking import assert_usable


def test_a_visitor_takes_a_train_from_one_simulated_neighbour_and_offers_it_to_the_next(new_product, visit):
    page = visit(new_product(None).serve("demo", "--days", 1))
    page.locator("button[value=MDJ]").click()
    rear, ahead = (page.locator(f'[data-section="{it}"] .lane[data-line=up]') for it in ("SNG-MDJ", "MDJ-KSP"))
    ready(page)
    expect(page.get_by_text("is in charge of this instrument")).to_have_count(0)
    page.get_by_role("link", name="Take charge").click()
    page.wait_for_url("**/take-charge*")
    for passed in page.get_by_label("in order").all():
        passed.check()
    page.get_by_role("button", name="Take charge").click()
    ready(page)

    rear.get_by_role("button", name="Give Private Number").click()
    train = rear.locator(".trains b").inner_text()
    # A train from the branch may be approaching as well, and then that one may be filled in.
    expect(ahead.locator(f'datalist [value="{train}"]')).to_have_count(1)
    ahead.locator("[name=train]").fill(train)
    ahead.get_by_role("button", name="Enquire").click()
    spoken = page.locator("#telephone p", has_text=f"KSP: “For {train}").inner_text()
    page.locator('[data-section="MDJ-KSP"] [data-action=ask_line_clear] [name=pn]').fill(spoken[-4:-2])
    telephone, danger = (page.locator(it).last.bounding_box() for it in ("#telephone", ".panel .danger"))
    assert telephone["y"] + telephone["height"] <= danger["y"]
    page.keyboard.press("Enter")
    rear.locator("[data-action=give_line_clear] .main").click()
    expect(ahead.locator(".indication")).to_have_text("Line Clear")
    expect(rear.locator("[data-action=acknowledge]")).to_contain_text(train)
    assert_usable(page)

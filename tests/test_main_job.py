"""The main job, by three people in three browsers: a double line is signalled, fails, works on paper and resumes."""

from playwright.sync_api import expect

from tests.forms.printed import text_of
from tests.register.console.driver import Pair
from tests.register.console.moved_clock import ProductClock


def open_form(page, name):
    """The text of the PDF behind a link. Until the background has made it, the link answers 202."""
    link = page.get_by_role("link", name=name)
    with page.context.expect_event("response", lambda it: it.headers.get("content-type") == "application/pdf") as got:
        link.click()
    page.bring_to_front()
    return text_of(page.request.get(got.value.url).body(), "-raw")


def test_a_double_line_is_signalled_fails_works_on_a_ticket_and_resumes(new_product, visit):
    product = new_product()
    ProductClock(product)
    product.serve()
    pair = Pair(visit, product, "AAA-BBB", take_charge=False)
    alpha, bravo = pair.x, pair.y

    def both_dials_show(words):
        for seat in (alpha, bravo):
            expect(seat.lane("up").locator(".face")).to_contain_text(words)

    for seat in (alpha, bravo):
        seat("take_charge", due=True, test="passed")
    pair.line_clear(alpha, "up", "12601")
    both_dials_show("Line Clear")
    pair.signal(alpha, "train_entering", due=True)
    both_dials_show("Train On Line")
    pair.signal(bravo, "train_out", due=True, proof="tail_lamp")
    both_dials_show("Line Closed")

    pair.signal(alpha, "suspend", cause="glass_broken")
    pair.signal(alpha, "adopt_means", due=True, means="block_phone")
    both_dials_show("Suspended")
    alpha("enquire_on_paper", due=True, line="up", train="12603")
    bravo("reply_on_paper", due=True)
    pn = bravo.pn("up")
    alpha("issue_ticket", due=True, pn=pn, loco_pilot="Loco Pilot")
    ticket = open_form(alpha.page, "T/C 1425 No. 1 · 12603")
    for words in ("T/C 1425", "12603", "Alpha Road", "Bravo Junction", f" {pn} "):
        assert words in ticket
    pair.run(alpha, "up", "12603")

    expect(alpha.panel).to_contain_text("The SE/JE must certify before you resume.")
    expect(alpha.caught_up().panel.locator("[data-action=resume]")).to_have_count(0)
    engineer = visit(product, "SE", "/messages")
    expect(engineer.get_by_role("article").last).to_contain_text("Bravo Junction (BBB) is suspended")
    engineer.goto("/")
    failure = engineer.get_by_role("article", name="Block instrument, AAA-BBB")
    failure.get_by_text("Certify", exact=True).click()
    failure.get_by_role("button", name="Part replaced and tested").click()

    expect(alpha.panel).to_contain_text("Certified by the SE/JE")
    pair.signal(alpha, "resume", due=True)
    expect(engineer.get_by_text("No failure is open.")).to_be_visible()
    pair.line_clear(alpha, "up", "12605")
    both_dials_show("Line Clear")

    for seat in (alpha, bravo):
        book = seat.page.locator("[data-book]")
        expect(book.get_by_role("row").filter(has_text="12603").first).to_contain_text("1425")
        expect(book.get_by_role("row").filter(has_text="12601")).to_have_count(1)
        expect(book.locator(".red").first).to_be_visible()

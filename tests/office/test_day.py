"""The DRM office's day in a browser, on PostgreSQL as the runtime role; then its records survive a restore."""

import zipfile
from datetime import timedelta

from playwright.sync_api import expect

from register import clock
from tests.forms.printed import cells_of, text_of
from tests.support.browsing import assert_accessible
from tests.support.product import Product
from tests.support.servers import kill, wait_for
from tests.support.stack import make_roles


def test_the_offices_day(own_postgres, new_product, visit, tmp_path):
    day = clock.day_of(clock.now() - timedelta(minutes=5)) - timedelta(days=1)  # its report is due by now
    owner_url, runtime_url = make_roles(own_postgres)
    product = new_product(None, DATABASE_URL=runtime_url)
    owner = Product(product.folder, DATABASE_URL=owner_url, TSR_RUNTIME_ROLE="tsr").seed()
    product.tokens, product.sessions = owner.tokens, owner.sessions
    product.python("-m", "tests.office.eventful", day)
    report = f"/api/v1/exception-reports/{day}.pdf"
    product.serve()
    issued = wait_for(lambda: (answer := product.call("DRM", "GET", report))[0] == 200 and answer, "the report")

    page = visit(product, "DRM")
    sees_what_went_wrong(page, day)
    finds_a_ticket_and_takes_its_papers(page)
    takes_a_spreadsheet(page)
    for path in ("/office", f"/office/exceptions?day={day}", "/forms", "/office/exports"):
        page.set_viewport_size({"width": 360, "height": 740})
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path

    export = product.call("DRM", "GET", "/api/v1/exports")[1]["results"][0]["url"]
    asked = [report, f"/api/v1/exceptions?until={day}", export]
    before = [product.call("DRM", "GET", route) for route in asked]
    product.tsr("backup", tmp_path / "backup.zip")
    kill(product.server)
    restored = new_product(None)
    restored.tokens = product.tokens
    restored.tsr("restore", tmp_path / "backup.zip")
    restored.serve()
    assert [restored.call("DRM", "GET", route) for route in asked] == before and before[0] == issued
    assert "Traceback" not in product.log.read_text()


def sees_what_went_wrong(page, day):
    expect(page.get_by_role("region", name="At this moment")).to_contain_text("Dial glass broken")
    assert_accessible(page)
    pdf = page.get_by_role("link", name=f"{day:%a} {day.day} {day:%b}").get_attribute("href")
    assert "Tree across the line" in text_of(page.request.get(pdf).body())

    page.get_by_role("link", name="Exception report").click()
    page.get_by_label("Day", exact=True).fill(str(day))
    page.get_by_role("button", name="Show").click()
    expect(page.locator("#lines")).to_contain_text("Tree across the line")
    assert_accessible(page)
    page.get_by_role("link", name="Impossible running times").click()
    expect(page.locator("#lines td.what")).to_have_text(["8 km in 2 min 0 s, from 08:34 to 08:36."])
    page.locator("#lines").get_by_role("link", name="Entry").click()
    expect(page.locator("main")).to_contain_text("12603")


def finds_a_ticket_and_takes_its_papers(page):
    page.get_by_role("link", name="Office", exact=True).click()
    page.get_by_label("Train", exact=True).fill("16607")
    page.get_by_role("button", name="Find").click()
    ticket = page.get_by_role("link", name="T/C 1425 No. 1").get_attribute("href")
    assert "16607" in wait_for(lambda: (it := page.request.get(ticket)).status == 200 and text_of(it.body()))
    assert_accessible(page)

    page.get_by_role("button", name="Download all as a ZIP").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()  # it appears without a reload
    with zipfile.ZipFile(download.value.path()) as archive:
        assert sorted(name.rpartition("/")[0] for name in archive.namelist()) == [
            *("", "BBB/forms", "BBB/forms", "BBB/registers", "CCC/forms", "CCC/registers")
        ]


def takes_a_spreadsheet(page):
    page.get_by_label("Content").select_option("exceptions")
    page.get_by_label("Train", exact=True).fill("12603")
    page.get_by_role("button", name="Make XLSX").click()
    with page.expect_download() as download:
        page.get_by_role("row", name="XLSX").get_by_role("link", name="Download").click()
    assert [row[1].value for row in cells_of(download.value.path().read_bytes())] == [
        "Exception",
        "Impossible running times",
    ]
    assert_accessible(page)

"""The DRM office's day in a browser, on PostgreSQL as the runtime role; then its records survive a restore."""

import hashlib
import zipfile
from datetime import timedelta

import psycopg
from playwright.sync_api import expect

from register import clock
from tests.forms.printed import cells_of, text_of
from tests.support.browsing import assert_accessible
from tests.support.servers import kill, wait_for

ROLE = "office_runtime"


def test_the_offices_day(postgres, new_product, visit, tmp_path):
    """It shares the suite's database server and migrated database, and starts one web server."""
    day = clock.day_of(clock.now() - timedelta(minutes=5)) - timedelta(days=1)  # its report is due by now
    product = new_product("postgresql")
    owner_url = product.env["DATABASE_URL"]
    with psycopg.connect(owner_url, autocommit=True) as owner:
        owner.execute(f"CREATE ROLE {ROLE} LOGIN")
        owner.execute(f"REVOKE TEMPORARY ON DATABASE {owner.info.dbname} FROM PUBLIC")  # as roles.sql does
    product.python("-m", "tests.office.eventful", day, ROLE)
    product.env["DATABASE_URL"] = owner_url.replace("postgres@", f"{ROLE}@")
    product.serve()

    page = visit(product, "DRM", "/office")
    report = f"/api/v1/exception-reports/{day}.pdf"
    issued = page.request.get(report).body()
    sees_what_went_wrong(page, day)
    finds_a_ticket_and_takes_its_papers(page)
    takes_a_spreadsheet(page)

    export = product.call("DRM", "GET", "/api/v1/exports")[1]["results"][0]["url"]
    asked = [report, f"/api/v1/exceptions?until={day}", export]
    before = [page.request.get(route) for route in asked]
    assert [it.status for it in before] == [200] * 3 and before[0].body() == issued
    digests = [hashlib.sha256(it.body()).hexdigest() for it in before]
    page.close()
    kill(product.server)
    product.tsr("backup", tmp_path / "backup.zip")
    restored = new_product(None).python(
        "-m", "tests.office.restored", tmp_path / "backup.zip", product.tokens["DRM"], *asked
    )
    assert restored.stdout.split() == digests
    assert "Traceback" not in product.log.read_text()


def assert_usable(page):
    """On a phone as well. The page is not loaded again for that."""
    assert_accessible(page)
    size = page.viewport_size
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, page.url
    page.set_viewport_size(size)


def sees_what_went_wrong(page, day):
    expect(page.get_by_role("region", name="At this moment")).to_contain_text("Dial glass broken")
    assert_usable(page)
    pdf = page.get_by_role("link", name=f"{day:%a} {day.day} {day:%b}").get_attribute("href")
    assert "Tree across the line" in text_of(page.request.get(pdf).body())

    page.get_by_role("link", name="Exception report").click()
    page.get_by_label("Day", exact=True).fill(str(day))
    page.get_by_role("button", name="Show").click()
    expect(page.locator("#lines")).to_contain_text("Tree across the line")
    assert_usable(page)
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
    assert_usable(page)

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
    assert_usable(page)

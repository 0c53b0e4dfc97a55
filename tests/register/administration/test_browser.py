from playwright.sync_api import expect

from register.limits import LARGEST_FILE
from tests.register.importing.files import SECTION_HEAD
from tests.support.browsing import assert_accessible


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()
    assert_accessible(page)


def choose(page, text):
    page.get_by_label("CSV file").set_input_files({"name": "s.csv", "mimeType": "text/csv", "buffer": text.encode()})


def import_a_section(page):
    follow(page, "Sections")
    follow(page, "Import a file")
    choose(page, " " * (LARGEST_FILE + 1))
    assert "5 MB" in page.get_by_label("CSV file").evaluate("input => input.validationMessage")
    choose(page, f"{SECTION_HEAD}\nSOUTH,HHH,,NAN,Nandgaon Road,token,far")
    press(page, "Import")
    expect(page.locator("#outcome")).to_contain_text("Row 2: km “far” must be a length")
    choose(page, f"{SECTION_HEAD}\nSOUTH,HHH,,NAN,Nandgaon Road,token,6")
    press(page, "Check")
    expect(page.locator("#outcome")).to_contain_text("Changes to make: 2")
    press(page, "Import")
    expect(page.locator("#outcome")).to_contain_text("Changes saved: 2")
    expect(page.locator("#unsent")).to_be_hidden()
    follow(page, "Sections")
    follow(page, "HHH-NAN")


def add_a_station_master(page):
    follow(page, "Staff")
    follow(page, "Add a person")
    for label, value in {"Staff ID": "00123", "Name": "SM Nandgaon", "Stations": "nan"}.items():
        page.get_by_label(label).fill(value)
    press(page, "Save")
    expect(page.get_by_role("heading", name="SM Nandgaon (00123)")).to_be_visible()
    assert_accessible(page)
    press(page, "Make a password link")
    link = page.locator("#link").inner_text()
    assert_accessible(page)
    return link


def test_a_new_station_is_set_up_and_its_station_master_signs_in(product, visit):
    page = visit(product, "ADMIN")
    import_a_section(page)
    link = add_a_station_master(page)
    follow(page, "Changes")
    expect(page.get_by_role("row").nth(1)).to_contain_text("Password link issued")

    page = visit(product, None, link)
    assert_accessible(page)
    for field in page.get_by_label("New password").all():
        field.fill("green flag at dawn")
    press(page, "Set password")
    expect(page.get_by_text("Your password is set")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Staff ID").fill("00123")
    page.get_by_label("Password").fill("green flag at dawn")
    press(page, "Sign in")
    follow(page, "SM Nandgaon")
    expect(page.get_by_role("heading", name="Change your password")).to_be_visible()

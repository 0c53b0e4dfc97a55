"""The main job, from outside: only commands, pages and the API. `site` is a `Product` of any kind of install."""

import csv
import re
import urllib.request
from contextlib import closing
from http.cookiejar import CookieJar
from urllib.parse import urlencode

import openpyxl

from tests.forms.printed import form_of, text_of
from tests.support.listening import Stream
from tests.support.product import direct_opener
from tests.support.railway import PASSWORD, SECTIONS, STAFF
from tests.support.servers import wait_for

ENGINEERS_MAIL = "se@division.example"


class Browser:
    def __init__(self, site):
        self.cookies = CookieJar()
        self.opener = direct_opener(site.tls, urllib.request.HTTPCookieProcessor(self.cookies))

    def submit(self, url, **fields):
        """Opens a page, sends its form, and gives the page that follows."""
        with self.opener.open(url, timeout=60) as page:
            fields["csrfmiddlewaretoken"] = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', page.read().decode())[1]
        request = urllib.request.Request(page.url, urlencode(fields).encode(), {"Referer": page.url})
        with self.opener.open(request, timeout=60) as page:
            return page.read().decode()


def become_first_admin(site, printed):
    """Uses the link that ends what was printed, and keeps the sign-in."""
    link, browser = printed.split()[-1], Browser(site)
    assert link.startswith(f"{site.url}/")
    details = {"division": "SOUTH", "staff_id": "FIRST", "name": "Division Administrator"}
    assert "Your password is set" in browser.submit(link, **details, new_password1=PASSWORD, new_password2=PASSWORD)
    sign_in(site, "FIRST")


def sign_in(site, staff_id):
    browser = Browser(site)
    assert "Sign out" in browser.submit(f"{site.url}/sign-in", username=staff_id, password=PASSWORD)
    site.sessions[staff_id] = next(it.value for it in browser.cookies if it.name == "sessionid")


def import_the_railway(site):
    """One CSV file and one workbook, since each has a reader of its own. `site.cwd` is where commands run."""
    with (site.cwd / "sections.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, SECTIONS[0])
        writer.writeheader()
        writer.writerows(SECTIONS)
    workbook = openpyxl.Workbook()
    workbook.active.append([*STAFF[0], "email"])
    for person in STAFF:
        workbook.active.append([*person.values(), ENGINEERS_MAIL if person["staff_id"] == "SE" else ""])
    workbook.save(site.cwd / "staff.xlsx")
    site.tsr("import_sections", "sections.csv")
    site.tsr("import_staff", "staff.xlsx")
    site.tokens = dict(line.split() for line in site.tsr("token", "AAA", "BBB", "CCC", "SE", "DRM").stdout.splitlines())


def its_static_files_are_served(site):
    addresses = re.findall(r'"(/static/[^"]+)"', site.call(None, "GET", "/sign-in")[1].decode())
    assert {site.call(None, "GET", it)[0] for it in addresses} == {200}


def an_entry_is_pushed(site, talk):
    with closing(Stream(f"{site.url}/push", site.sessions["FIRST"], talk.section, site.tls)) as stream:
        _, seq = stream.change()
        talk("AAA", "enquire", line="up", train="12599")
        assert stream.change() == (talk.section, seq + 1)
    talk("AAA", "withdraw", line="up")


def work_until_a_ticket(talk):
    """A train passes on the instrument, the instrument fails, and the next gets a ticket. Gives its address."""
    talk.pass_train("12601")
    talk.go_on_paper()
    return address_of(talk.ticket("12603"))


def address_of(ticket):
    return form_of(ticket, "T/C 1425")["url"]


def made(site, who, url):
    """A file that a worker makes. Until then its address answers 202."""

    def answer():
        status, content = site.call(who, "GET", url)
        assert status in (200, 202), content
        return status == 200 and content

    return wait_for(answer, f"a worker to make {url}", seconds=120)


def the_ticket(site, url):
    pdf = made(site, "AAA", url)
    text = text_of(pdf)
    assert [it for it in ("T/C 1425", "12603", "Alpha Road", "Bravo Junction") if it not in text] == []
    assert re.search("[\u0900-\u097f]", text), "its Hindi headings are missing"
    return pdf


def the_engineer_is_told(site, mail):
    news = "Bravo Junction (BBB) is suspended"
    assert any(news in it["text"] for it in site.call("SE", "GET", "/api/v1/messages")[1]["results"])
    sent = wait_for(lambda: [it for to, it in mail.received if ENGINEERS_MAIL in to], "the mail to S&T", seconds=120)
    assert news in " ".join(sent[0].get_content().split())


def the_office_gets_an_export(site):
    status, asked = site.call("DRM", "POST", "/api/v1/exports", {"content": "entries"})
    assert status == 202, asked

    def finished():
        export = site.call("DRM", "GET", f"/api/v1/exports/{asked['id']}")[1]
        return export["status"] == "ready" and export

    assert made(site, "DRM", wait_for(finished, "the export", seconds=120)["url"])


def all_of_it(site, mail):
    """For a site that has its railway. Gives the ticket's address and its PDF."""
    its_static_files_are_served(site)
    talk = site.talk().take_charge()
    an_entry_is_pushed(site, talk)
    url = work_until_a_ticket(talk)
    pdf = the_ticket(site, url)
    the_engineer_is_told(site, mail)
    the_office_gets_an_export(site)
    return url, pdf

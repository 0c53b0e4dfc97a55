"""The page behind the QR code."""

import re
import uuid

from tests.forms.printed import form_of
from tests.support.browsing import assert_accessible


def test_the_printed_link_follows_the_form_without_a_sign_in(talk, client, printed, settings):
    settings.BASE_URL = "https://tsr.example"
    talk.go_on_paper()
    ticket = talk.ticket("12601", loco_pilot="Named Pilot")
    link = re.search(rb"/URI \(https://tsr\.example(.*?)\)", printed.pdf(form_of(ticket)["url"]))[1].decode()

    def verdict():
        return re.search("<h1.*?>(.*)</h1>", client.get(link).text)[1]

    page = client.get(link)
    assert all(words in page.text for words in ("T/C 1425", "12601", "Alpha Road (AAA)", "08:01 on 10-03-2026"))
    assert not any(words in page.text for words in ("Private Number", f">{ticket['pn']}<", "Named Pilot", "SM AAA"))
    assert "no-store" in page["Cache-Control"]
    assert verdict() == "Genuine and valid"
    talk("AAA", "correct", entry=ticket["seq"], field="loco_pilot", value="Other", reason="Misheard")
    assert verdict() == "Genuine and valid", "the register is corrected, and the ticket is not"
    entering = talk("AAA", "train_entering", line="up", train="12601")
    assert verdict() == "Genuine, and already used"
    talk.signal("AAA", "signal_in_error", entry=entering["seq"])
    talk("AAA", "ask_cancel", line="up", reason="Engine failed")
    assert verdict() == "Genuine, but not to be used"
    talk("BBB", "consent", line="up")
    talk("AAA", "cancel", line="up", recovered=True)
    assert verdict() == "Genuine, but cancelled"

    for forged in (f"/check/{uuid.uuid4()}/1", f"{link}0", f"{link}{'0' * 30}"):
        answer = client.get(forged)
        assert (answer.status_code, "Not genuine" in answer.text) == (404, True)


def test_a_message_that_was_corrected_says_so(talk, client):
    talk.go_on_paper()
    enquiry = talk("AAA", "enquire_on_paper", line="up", train="12601", description="Mial")
    talk("AAA", "correct", entry=enquiry["seq"], field="description", value="Mail", reason="Slip")
    assert "Genuine, but corrected since it was printed" in client.get(f"/check/{form_of(enquiry)['id']}/1").text


def test_it_reads_on_a_phone(product, visit):
    talk = product.talk().take_charge()
    talk.go_on_paper()
    page = visit(product, None, f"/check/{form_of(talk.ticket('12601'))['id']}/1", width=360, height=740)
    assert page.locator("h1").inner_text() == "Genuine and valid"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert_accessible(page)

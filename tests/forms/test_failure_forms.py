"""T/351, the failure message and the month's failure register."""

from forms.models import Form
from tests.forms import traffic
from tests.forms.printed import text_of
from tests.forms.traffic import on_failure


def newest(kind):
    form = Form.objects.filter(type=kind).latest("serial")
    return {"forms": [{"type": kind, "id": form.id, "url": f"/api/v1/forms/{form.id}.pdf"}]}


def test_a_disconnection_notice_fills_in_as_each_side_signs(call, clock, printed):
    failure = traffic.report_signal(call)
    traffic.ask_disconnection(call, failure)
    declined = newest("T/351")
    on_failure(call, failure, "AAA", "decline", reason="A train is due")
    assert "CANCELLED" in printed(declined)
    assert "A train is due" in printed(declined)

    traffic.ask_disconnection(call, failure)
    notice = newest("T/351")
    for who, action in (("AAA", "consent"), ("SE", "reconnect"), ("AAA", "confirm_reconnection")):
        clock.wait(minutes=10)
        on_failure(call, failure, who, action)
    assert printed.changes(notice) == ["issued", "replied", "replied", "used"]
    text = printed(notice)
    assert all(words in text for words in ("Allowed at 08:11", "Reconnected at 08:21", "Tested at 08:31"))
    assert "Not to be disconnected" not in text
    assert call("BBB", "GET", notice["forms"][0]["url"])[0] == 403


def test_a_correction_to_the_suspension_reaches_its_message(talk, printed):
    suspension = talk("AAA", "suspend", cause="other", details="Smell of burning")
    talk("AAA", "correct", entry=suspension["seq"], field="details", value="Smoke seen", reason="Looked again")
    assert "Details Smoke seen Smell of burning" in printed(newest("Failure message"), who="BBB")


def test_the_months_register(call, talk, clock, printed):
    def register(station, month):
        return text_of(printed.pdf(f"/api/v1/failure-registers/{station}/{month}.pdf"), "-raw")

    assert "Nil: no failure" in register("BBB", "2026-03")
    talk.go_on_paper()
    clock.wait(minutes=95)
    talk.certify_and_resume()
    talk.signal("AAA", "suspend", cause="trolley")
    signal = traffic.report_signal(call)
    assert "Total 2 1 95 0 0" in register("AAA", "2026-03")
    on_failure(call, signal, "AAA", "detain", train="16606", minutes=12)
    march = register("AAA", "2026-03")
    assert all(words in march for words in ("Total 2 1 95 1 12", "Glass replaced", "not in the total 1", "not over"))
    assert "AAA/F1" in register("BBB", "2026-03")
    assert "S-12" not in register("BBB", "2026-03")

    clock.wait(days=25)
    assert "Month-end summary" in register("AAA", "2026-03")
    april = register("AAA", "2026-04")
    assert all(words in april for words in ("Brought forward", "S-12", "Total 0 0 0 0 0"))
    assert "Glass replaced" not in april

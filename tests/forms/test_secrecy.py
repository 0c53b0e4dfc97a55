"""A Private Number that has not been repeated is on no copy but the giving station's."""

from forms.models import Version
from tests.forms import traffic

UP = {"line": "up", "train": "12601"}
WORDS = "Seventy-three"


def shows_pn(text):
    assert ("Private Number 73" in text) == (WORDS in text)
    return WORDS in text


def test_the_reply_and_the_enquirys_reply_half(talk, printed):
    talk.go_on_paper()
    enquiry = talk("AAA", "enquire_on_paper", **UP)
    reply = talk("BBB", "reply_on_paper", **UP, pn="73")
    for entry in (enquiry, reply):
        assert [who for who in ("BBB", "AAA", "DRM", "SE", "TI") if shows_pn(printed(entry, who=who))] == ["BBB"]
    assert "Withheld until repeated" in printed(reply, who="AAA")
    assert not [version for version in Version.objects.all() if version.content.get("pn")]
    assert " 73 " not in printed.register(traffic.DAY, "BBB", who="AAA")

    talk("AAA", "issue_ticket", **UP, pn="73", loco_pilot="LP")
    assert shows_pn(printed(enquiry))
    assert shows_pn(printed(reply))
    assert " 73 " in printed.register(traffic.DAY, "BBB", who="AAA")


def test_a_misheard_number_is_never_shown(talk, printed):
    talk.go_on_paper()
    enquiry = talk("AAA", "enquire_on_paper", **UP)
    first = talk("BBB", "reply_on_paper", **UP, pn="73")
    for _ in range(3):
        talk.refused("AAA", "issue_ticket", **UP, pn="11", loco_pilot="LP")
    second = talk("BBB", "reply_on_paper", **UP, pn="46")
    talk("AAA", "issue_ticket", **UP, pn="46", loco_pilot="LP")
    assert [printed.status(entry) for entry in (enquiry, first, second)] == ["valid", "cancelled", "valid"]
    assert "Forty-six" in printed(enquiry)
    for entry in (enquiry, first):
        for version in printed.about(entry)["versions"]:
            assert not shows_pn(printed(entry, who="AAA", version=version["number"]))


def test_a_block_back_has_no_order_until_its_number_is_repeated(talk, printed):
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", **UP, purpose="block_back")
    reply = talk("BBB", "reply_on_paper", **UP, pn="73")
    talk.refused("BBB", "issue_order", **UP, loco_pilot="LP")
    assert not shows_pn(printed(reply, who="AAA"))
    talk("AAA", "ask_line_clear", **UP, pn="73")
    assert shows_pn(printed(reply, who="AAA"))
    assert shows_pn(printed(talk("BBB", "issue_order", **UP, loco_pilot="LP")))


def test_the_conditional_reply_carries_its_number_only_on_the_givers_copy(talk_on, printed):
    talk = talk_on("DDD-EEE")
    _, back = traffic.open_communication(talk)
    assert [who for who in ("EEE", "DDD", "DRM") if shows_pn(printed(back, "T/F 602", who))] == ["EEE"]
    assert not shows_pn(printed(back, "T/H 602", "EEE"))
    traffic.run_alone(talk, "EEE", line="single", train="LE 40123")
    talk("DDD", "issue_conditional_ticket", line="single", train="56323", pn="73", loco_pilot="LP")
    assert shows_pn(printed(back, "T/F 602"))

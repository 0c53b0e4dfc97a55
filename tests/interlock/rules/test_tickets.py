import pytest

from interlock import INSTRUMENTS
from tests.interlock.dialogue import ALL_MEANS, WRONG_PN, Section, refused


@pytest.mark.parametrize("instrument", INSTRUMENTS)
@pytest.mark.parametrize(("sender", "form"), [(0, "T/C 1425"), (1, "T/D 1425")])
def test_line_clear_through_the_block_telephone(instrument, sender, form):
    """BWM 9.6 and 9.8(i)."""
    s = Section(instrument)
    here, there = s.ends[sender], s.ends[1 - sender]
    line = s.layout.instrument.lines[-sender]
    s.on_paper()
    assert here.enquire_on_paper(line, "12601").forms == ("T/A 1425",)
    reply = there.reply_on_paper(line, "12601")
    assert (reply.forms, s.shows(line)) == (("T/B 1425",), ("line_clear", "12601"))
    with refused("has_ticket_if_needed"):
        here.train_entering(line, "12601")
    with refused("wrong_pn"):
        here.issue_ticket(line, "12601", pn=WRONG_PN, loco_pilot="LP")
    ticket = here.issue_ticket(line, "12601", pn=reply.pn, loco_pilot="LP")
    assert (ticket.forms, ticket.repeats, ticket.facts) == ((form,), reply.seq, {"means": "block_phone"})
    s.enter(here, line, "12601")
    s.out(here, line, "12601")
    assert all(entry.red for entry in s.log[2:])


def test_on_a_single_line_a_message_excludes_the_opposing_train():
    s = Section("token")
    s.on_paper()
    s.y.enquire_on_paper("single", "56602")
    with refused("line_free"):
        s.x.enquire_on_paper("single", "56601")
    s.x.reply_on_paper("single", "56602")
    with refused("line_free"):
        s.x.enquire_on_paper("single", "56602")


def test_no_messages_and_no_ticket_while_the_instrument_works():
    s = Section()
    with refused("on_paper"):
        s.x.enquire_on_paper("up", "12601")
    pn = s.line_clear(s.x, "up", "12601")
    with refused("ticket_due"):
        s.x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP")


def test_an_indirect_means_needs_the_last_three_trains_numbers():
    """BWM 9.8(i)(g)."""
    s = Section()
    x, y = s.ends
    pns = [s.run_through(*train) for train in [(x, "up", "1"), (y, "down", "2"), (x, "up", "3"), (x, "up", "5")]]
    s.on_paper(means="railway_phone")
    x.enquire_on_paper("up", "12601")
    with refused("needs_last_pns"):
        y.reply_on_paper("up", "12601")
    for wrong in (pns[:3], pns[2:], pns[:0:-1]):
        with refused("identity_proved"):
            y.reply_on_paper("up", "12601", last_pns=wrong)
    y.reply_on_paper("up", "12601", last_pns=pns[1:])


def test_with_no_earlier_train_there_are_no_numbers_to_check():
    s = Section()
    s.on_paper(means="vhf")
    assert s.ticket(s.x, "up", "12601").facts == {"means": "vhf"}


def test_through_control():
    """BWM 9.7."""
    s = Section()
    x, y = s.ends
    pn = s.line_clear(x, "up", "16305")
    s.enter(x, "up", "16305")
    s.wait(540)
    s.out(x, "up", "16305")
    s.on_paper(means="control")
    assert [(it.train, it.arrived_at - it.left_at) for it in s.state.recent] == [("16305", 540)]
    with refused("needs_timings_repeated"):
        x.enquire_on_paper("up", "12601")
    x.enquire_on_paper("up", "12601", timings_repeated=True)
    assert y.offer("reply_on_paper", "up").needs == ("timings_repeated", "controller", "last_pns")
    with refused("needs_timings_repeated"):
        y.reply_on_paper("up", "12601", controller="SCOR", last_pns=[pn])
    with refused("needs_controller"):
        y.reply_on_paper("up", "12601", timings_repeated=True, last_pns=[pn])
    y.reply_on_paper("up", "12601", timings_repeated=True, controller="SCOR", last_pns=[pn])


def test_a_second_reply_is_only_for_a_number_misheard_three_times():
    s = Section()
    x, y = s.ends
    s.on_paper(means="vhf")
    x.enquire_on_paper("up", "12601")
    first = y.reply_on_paper("up", "12601")
    for _ in range(3):
        with refused("reply_due"):
            y.reply_on_paper("up", "12601")
        with refused("wrong_pn"):
            x.issue_ticket("up", "12601", pn=WRONG_PN, loco_pilot="LP")
    with refused("pn_not_spent"):
        x.issue_ticket("up", "12601", pn=first.pn, loco_pilot="LP")
    fresh = y.reply_on_paper("up", "12601")
    x.issue_ticket("up", "12601", pn=fresh.pn, loco_pilot="LP")
    assert [train.pn for train in s.state.recent] == [fresh.pn]


def test_the_ticket_names_the_means_that_gave_its_line_clear():
    s = Section()
    s.on_paper()
    s.x.enquire_on_paper("up", "12601")
    pn = s.y.reply_on_paper("up", "12601").pn
    s.x.interrupt(unavailable=ALL_MEANS)
    assert s.x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP").facts == {"means": "block_phone"}


def test_a_spoiled_ticket_is_cancelled_and_written_again():
    """BWM 9.8(i)(b)."""
    s = Section()
    s.on_paper()
    first = s.ticket(s.x, "up", "12601")
    with refused("no_authority_out"):
        s.x.issue_ticket("up", "12601", pn=first.pn, loco_pilot="Other")
    s.x.spoil_ticket("up", reason="Wrong name")
    with refused("ticket_out"):
        s.x.spoil_ticket("up", reason="Again")
    with refused("has_ticket_if_needed"):
        s.x.train_entering("up", "12601")
    second = s.x.issue_ticket("up", "12601", pn=first.pn, loco_pilot="Other")
    assert s.state.authorities() == {second.seq}
    s.enter(s.x, "up", "12601")
    with refused("has_line_clear"):
        s.x.spoil_ticket("up", reason="Too late")


def test_only_the_last_stop_signal_fails():
    """BWM 9.2(ii)."""
    s = Section()
    pn = s.line_clear(s.x, "up", "12601")
    assert s.x.lss_failed("up").red
    assert (s.working("up"), s.state.failure) == ("instrument", None)
    with refused("signal_still_trusted"):
        s.x.lss_failed("up")
    with refused("has_ticket_if_needed"):
        s.x.train_entering("up", "12601")
    assert s.x.issue_ticket("up", "12601", pn=pn, loco_pilot="LP").forms == ("T/C 1425",)
    s.enter(s.x, "up", "12601")
    s.out(s.x, "up", "12601")
    s.x.lss_restored("up", certified_by="ESM")
    s.run_through(s.x, "up", "16305")

"""How a form's status and versions follow the log."""

import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from forms import snapshots
from forms.models import Form, Version
from interlock.fields import MEANS
from tests.forms import traffic

UP = {"line": "up", "train": "12601"}


@pytest.fixture
def paper(talk):
    talk.go_on_paper()
    return talk


def messages(talk):
    """The last enquiry and the last reply."""
    found = {entry["action"]: entry for entry in talk.entries()}
    return found["enquire_on_paper"], found["reply_on_paper"]


def test_a_train_on_a_ticket(paper, printed):
    ticket = paper.ticket("12601")
    enquiry, reply = messages(paper)
    assert printed.status(ticket) == "valid"
    paper.run("12601")
    assert printed.changes(enquiry) == ["issued", "replied", "pn_repeated", "used"]
    assert printed.changes(reply) == ["issued", "pn_repeated", "used"]
    assert printed.changes(ticket) == ["issued", "used"]
    assert "USED" in printed(ticket)
    assert "USED" not in printed(ticket, version=1)


def test_an_ordinary_train_costs_no_query_even_beside_a_ticket(talk):
    talk.signal("AAA", "suspend", cause="lss_free", line="up")
    talk.signal("AAA", "adopt_means", means="block_phone")
    talk.ticket("12601")
    with CaptureQueriesContext(connection) as queries:
        talk.pass_train("12602", "down")
    assert len(queries) > 8
    assert not [query["sql"] for query in queries if "forms_" in query["sql"]]


def test_a_spoiled_ticket_is_cancelled_and_its_successor_is_not(paper, printed):
    spoiled = paper.ticket("12601")
    paper("AAA", "spoil_ticket", line="up", reason="Wrong name")
    fresh = paper("AAA", "issue_ticket", **UP, pn=spoiled["pn"], loco_pilot="LP")
    assert [entry["forms"][0]["serial"] for entry in (spoiled, fresh)] == [1, 2]
    assert "CANCELLED" in printed(spoiled)
    assert "Wrong name" in printed(spoiled)
    assert "CANCELLED" not in printed(fresh) + printed(spoiled, version=1)
    paper.run("12601")
    assert [printed.status(entry) for entry in (spoiled, fresh)] == ["cancelled", "used"]


def test_danger_bars_a_ticket_and_cancelling_ends_it(paper, printed):
    ticket = paper.ticket("12601")
    paper.signal("BBB", "emergency", line="up", bell="6", details="Tree on the line")
    assert printed.status(ticket) == "barred"
    assert "DO NOT USE" in printed(ticket)
    assert "CANCELLED" not in printed(ticket)
    paper("AAA", "ask_cancel", line="up", reason="Line obstructed")
    paper("BBB", "consent", line="up")
    paper.signal("AAA", "cancel", line="up", recovered=True)
    for entry in (ticket, *messages(paper)):
        assert printed.changes(entry)[-2:] == ["barred", "cancelled"]
        assert "Line obstructed" in printed(entry)


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (lambda talk: talk("AAA", "withdraw", line="up", reason="Held for crew"), "Held for crew"),
        (lambda talk: talk.signal("BBB", "refuse", line="up", reason="Yard full"), "Yard full"),
        (lambda talk: talk("BBB", "suspend", cause="bell_failed"), "Suspend block working"),
        (lambda talk: talk("AAA", "interrupt", unavailable=list(MEANS)), "Total interruption"),
    ],
)
def test_an_enquiry_that_comes_to_nothing_is_cancelled(paper, printed, end, words):
    enquiry = paper("AAA", "enquire_on_paper", **UP)
    end(paper)
    assert printed.changes(enquiry) == ["issued", "cancelled"]
    assert words in printed(enquiry)


def test_a_departure_given_in_error_makes_the_ticket_valid_again(paper, printed):
    ticket = paper.ticket("12601")
    entering = paper("AAA", "train_entering", **UP)
    paper.signal("AAA", "signal_in_error", entry=entering["seq"])
    assert printed.changes(ticket) == ["issued", "used", "valid"]


def test_vouching_and_gaps(paper, printed):
    used = paper.ticket("12601")
    paper.signal("AAA", "train_entering", **UP)
    paper.signal("AAA", "verify_clear", **UP, reason="Arrived under another number")
    found_inside = paper.ticket("12603")
    paper.signal("AAA", "gap", line="up", pages="12", holds="train_on_line", train="12603")
    lapsed = paper.ticket("12602", "down")
    paper.signal("AAA", "gap", line="down", pages="12", holds="line_closed")
    assert [printed.status(entry) for entry in (used, found_inside, lapsed)] == ["used", "used", "cancelled"]


def test_a_shunting_order_stands_until_the_shunt_is_complete(talk, clock, printed):
    talk.line_clear("12601", purpose="block_back")
    order = talk("BBB", "issue_order", **UP, loco_pilot="LP")
    talk.signal("BBB", "train_entering", **UP)
    assert printed.status(order) == "valid"
    assert "failure" not in printed(order)
    clock.wait(minutes=20)
    talk.signal("BBB", "shunt_complete", **UP)
    assert printed.changes(order) == ["issued", "cancelled"]
    assert "Time and date 08:21 on 10-03-2026" in printed(order)

    inside = talk("AAA", "issue_station_order", **UP, loco_pilot="LP", movement="Line 1 to line 3")
    assert "within the station section only" in printed(inside)
    talk("AAA", "cancel_station_order", entry=inside["seq"])
    assert printed.status(inside) == "cancelled"


def test_an_authority_taken_back_and_a_restoration_withdrawn(talk, printed):
    traffic.interrupt(talk)
    authority = talk("AAA", "issue_authority", **UP, loco_pilot="LP")
    talk("AAA", "cancel_authority", line="up", recovered=True)
    withdrawn = talk("AAA", "restore", means="block_phone")
    talk.signal("AAA", "signal_in_error", entry=withdrawn["seq"])
    restored = talk.signal("AAA", "restore", means="block_phone")
    assert [printed.status(entry) for entry in (authority, withdrawn, restored)] == ["cancelled", "cancelled", "valid"]
    assert "Understood" in printed(restored)


def test_a_conditional_reply_stands_until_its_last_train_has_a_ticket(talk_on, printed):
    talk = talk_on("DDD-EEE")
    out, back = traffic.open_communication(talk, waiting=["56323"])
    traffic.run_alone(talk, "EEE", line="single", train="LE 40123")
    assert printed.status(out) == printed.status(back, "T/H 602") == "used"
    assert printed.status(back, "T/F 602") == "valid"
    talk("DDD", "issue_conditional_ticket", line="single", train="56323", pn="73", loco_pilot="LP")
    assert printed.status(back, "T/F 602") == "used"


def test_a_correction_reaches_only_the_forms_that_print_the_value(paper, printed):
    ticket = paper.ticket("12601", loco_pilot="Wrong Name")
    enquiry, reply = messages(paper)
    paper("AAA", "correct", entry=ticket["seq"], field="loco_pilot", value="Right Name", reason="Misheard")
    paper("AAA", "correct", entry=enquiry["seq"], field="book_serial", value="77001", reason="Left out")
    assert "77001" in printed(enquiry)
    assert [printed.changes(entry).count("corrected") for entry in (enquiry, reply)] == [1, 0]
    paper("AAA", "correct", entry=enquiry["seq"], field="description", value="Mangalore Mail", reason="Left out")
    assert all("Mangalore Mail" in printed(entry) for entry in (enquiry, reply))

    paper.run("12601")
    assert "corrected" not in printed.changes(ticket)
    assert "Wrong Name" in (text := printed(ticket)) and "Right Name" not in text and "Mangalore" not in text


def test_a_ticket_shows_an_earlier_correction_with_nothing_struck_through(paper, printed):
    enquiry = paper("AAA", "enquire_on_paper", line="up", train="12601", description="Mial")
    paper("AAA", "correct", entry=enquiry["seq"], field="description", value="Mail", reason="Slip")
    pn = paper("BBB", "reply_on_paper", line="up", train="12601")["pn"]
    text = printed(paper("AAA", "issue_ticket", line="up", train="12601", pn=pn, loco_pilot="LP"))
    assert "Mail" in text and "Mial" not in text and "Corrected" not in text


def test_a_ticket_with_a_wrong_number_is_barred_and_written_afresh(paper, printed):
    ticket = paper.ticket("12601")
    paper.signal("AAA", "correct", entry=ticket["seq"], field="train", value="12610", reason="Mistyped")
    assert printed.status(ticket) == "barred" and "12610" not in printed(ticket)
    paper.refused("AAA", "train_entering", line="up", train="12610")
    paper("AAA", "spoil_ticket", line="up", reason="Wrong number")
    fresh = paper("AAA", "issue_ticket", line="up", train="12610", pn=ticket["pn"], loco_pilot="LP")
    assert "12610" in (text := printed(fresh)) and "12601" not in text
    paper.run("12610")
    assert "12610 Up, left" in printed(paper("AAA", "enquire_on_paper", line="up", train="12603"))


def test_an_order_stands_again_when_shunting_complete_is_withdrawn(talk, printed):
    shunt = {"line": "up", "train": "SH1"}
    talk.line_clear("SH1", purpose="block_forward")
    order = talk("AAA", "issue_order", **shunt, loco_pilot="LP")
    talk.signal("AAA", "train_entering", **shunt)
    complete = talk("AAA", "shunt_complete", **shunt)
    assert printed.status(order) == "cancelled"
    talk.signal("AAA", "signal_in_error", entry=complete["seq"])
    assert printed.status(order) == "valid" and "CANCELLED" not in printed(order)
    talk.signal("AAA", "shunt_complete", **shunt)
    assert printed.changes(order) == ["issued", "cancelled", "valid", "cancelled"]


def test_a_form_keeps_the_names_that_it_was_issued_with(paper, printed):
    from register.models import Station

    ticket = paper.ticket("12601")
    Station.objects.filter(pk="BBB").update(name="Renamed")
    paper.run("12601")
    assert "Bravo Junction" in printed(ticket)


def test_versions_cannot_be_changed(paper):
    paper.ticket("12601")
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        Version.objects.update(content={})


def test_a_fault_in_freezing_loses_neither_the_entry_nor_the_form(paper, monkeypatch, drain):
    with monkeypatch.context() as broken:
        broken.setattr(snapshots, "at_issue", lambda *args: 1 / 0)
        ticket = paper.ticket("12601")
        paper.run("12601")
    assert not Form.objects.filter(train="12601").exists()
    drain()
    assert Form.objects.get(pk=ticket["forms"][0]["id"]).status == "used"
    assert sorted(Form.objects.filter(train="12601").values_list("version", flat=True)) == [2, 3, 4]

"""A wrong train number is put right by both ends, and an authority is never altered (GR 14.07(5))."""

import pytest

from tests.interlock.dialogue import LAYOUTS, Section, refused


def rename(person, entry, number):
    return person.correct(entry=entry.seq, field="train", value=number, reason="Mistyped")


@pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)
def test_a_train_is_renamed_once_the_other_end_agrees(layout):
    s = Section(*layout)
    enquiry = s.sent("12601")
    correction = rename(s.x, enquiry, "12610")
    assert s.shows(s.line) == ("train_on_line", "12601")
    with refused("no_renaming_awaited"):
        rename(s.x, enquiry, "12611")
    assert s.y.acknowledge(correction).train == "12610"
    s.out(s.x, s.line, "12610", **s.token)
    assert [train.train for train in s.state.recent] == ["12610"]


def test_a_train_does_not_take_the_number_of_another_on_its_line():
    s = Section()
    enquiry = s.sent("12601")
    correction = rename(s.x, enquiry, "12610")
    s.agreed(s.y.irregularity("up", "12610", kind="entered_without_authority"))
    with refused("number_not_taken"):
        s.y.acknowledge(correction)
    s.agreed(s.x.signal_in_error(entry=correction.seq))
    with refused("number_not_taken"):
        rename(s.x, enquiry, "12610")


def test_a_danger_signal_follows_the_train_that_is_renamed():
    s = Section()
    enquiry = s.sent("12601")
    s.agreed(s.y.emergency("up", "12601", bell="6-3"))
    s.agreed(rename(s.x, enquiry, "12610"))
    with refused("proved_whole"):
        s.y.train_out("up", "12610", proof="tail_lamp")


def ticketed(*layout):
    s = Section(*layout)
    s.on_paper()
    return s, s.ticket(s.x, s.line, "12601")


@pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)
def test_a_ticket_is_cancelled_and_written_afresh_and_never_altered(layout):
    s, ticket = ticketed(*layout)
    for field in ("signals", "gates"):
        with refused("authority_unaltered"):
            s.x.correct(entry=ticket.seq, field=field, value="Another", reason="Mistake")
    s.x.correct(entry=ticket.seq, field="loco_pilot", value="Another", reason="Misspelt")  # a name allows nothing
    s.agreed(rename(s.x, ticket, "12610"))
    with refused("needs_left_before_correction"):
        s.x.train_entering(s.line, "12610")
    s.x.spoil_ticket(s.line, reason="Wrong number")
    s.x.issue_ticket(s.line, "12610", pn=ticket.pn, loco_pilot="LP")
    s.enter(s.x, s.line, "12610")


def test_a_ticket_bears_the_wrong_number_although_its_train_was_thought_to_have_left():
    s, ticket = ticketed()
    entering = s.x.train_entering("up", "12601")
    s.agreed(rename(s.x, ticket, "12610"))
    s.agreed(s.x.signal_in_error(entry=entering.seq))
    with refused("needs_left_before_correction"):
        s.x.train_entering("up", "12610")


def test_a_ticket_bears_the_wrong_number_although_it_was_thought_to_be_taken_back():
    s, ticket = ticketed()
    s.x.ask_cancel("up", reason="Crossing changed")
    s.y.consent("up")
    cancellation = s.x.cancel("up", recovered=True)
    s.agreed(rename(s.x, ticket, "12610"))
    s.agreed(s.x.signal_in_error(entry=cancellation.seq))
    s.agreed(s.x.withdraw_cancel("up"))
    with refused("needs_left_before_correction"):
        s.x.train_entering("up", "12610")

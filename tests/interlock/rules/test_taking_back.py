"""Second thoughts: a Line Clear given in error, a cancellation that is dropped, and the side effects of a signal."""

import pytest

from tests.interlock.dialogue import LAYOUTS, Section, refused

everywhere = pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)


@everywhere
def test_a_line_clear_given_in_error_keeps_the_line_and_is_given_again(layout):
    s = Section(*layout)
    s.line_clear(s.x, s.line, "12601")
    given = s.log[-1].seq
    error = s.x.signal_in_error(entry=given)
    with refused("acknowledged"):
        s.x.signal_in_error(entry=given)
    s.y.acknowledge(error)
    assert s.shows(s.line) == ("line_clear", "12601")
    with refused("not_doubted"):
        s.x.signal_in_error(entry=given)
    with refused("not_doubted"):
        s.x.train_entering(s.line, "12601")
    if s.token:
        with refused("not_doubted"):
            s.x.issue_token(s.line, "12601", **s.token)
    s.y.give_line_clear(s.line, "12601")
    if s.token:
        s.x.issue_token(s.line, "12601", **s.token)
    s.enter(s.x, s.line, "12601")


@everywhere
def test_a_line_clear_by_message_is_given_again_before_its_ticket(layout):
    s = Section(*layout)
    s.on_paper()
    s.x.enquire_on_paper(s.line, "12601")
    reply = s.y.reply_on_paper(s.line, "12601")
    s.agreed(s.y.signal_in_error(entry=reply.seq))
    with refused("not_doubted"):
        s.x.issue_ticket(s.line, "12601", pn=reply.pn, loco_pilot="LP")
    reply = s.y.reply_on_paper(s.line, "12601")
    s.x.issue_ticket(s.line, "12601", pn=reply.pn, loco_pilot="LP")
    with refused("no_authority_out"):
        s.y.signal_in_error(entry=reply.seq)


def test_a_doubted_line_clear_is_not_given_again_once_it_is_cancelled_or_barred():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    given = s.log[-1].seq
    s.x.ask_cancel("up", reason="Not wanted")
    with refused("not_cancelling"):
        s.y.signal_in_error(entry=given)
    s.agreed(s.x.withdraw_cancel("up"))
    s.agreed(s.y.signal_in_error(entry=given))
    with refused("not_doubted"):
        s.x.issue_order("up", "SH1", loco_pilot="LP")
    s.x.ask_cancel("up", reason="Not wanted")
    with refused("not_cancelling"):
        s.y.give_line_clear("up", "SH1")
    s.agreed(s.x.withdraw_cancel("up"))
    s.agreed(s.y.emergency("up", bell="6"))
    s.agreed(s.y.obstruction_removed("up"))
    with refused("not_barred"):
        s.y.give_line_clear("up", "SH1")


@everywhere
def test_a_cancellation_is_declined_or_taken_back_and_the_train_runs(layout):
    s = Section(*layout)
    s.on_paper()
    s.ticket(s.x, s.line, "12601")
    with refused("cancellation_asked"):
        s.y.decline_cancel(s.line, reason="Run it")
    with refused("cancellation_begun"):
        s.x.withdraw_cancel(s.line)
    s.x.ask_cancel(s.line, reason="Crossing changed")
    s.agreed(s.y.decline_cancel(s.line, reason="Run it"))
    s.x.ask_cancel(s.line, reason="Crossing changed")
    s.y.consent(s.line)
    s.agreed(s.x.withdraw_cancel(s.line))
    s.enter(s.x, s.line, "12601")


def test_a_cancellation_given_in_error_puts_the_token_back_with_its_train():
    s = Section("token")
    s.x.token_balance(count=9)
    s.line_clear(s.x, "single", "12601")
    s.x.issue_token("single", "12601", token="12")
    s.x.ask_cancel("single", reason="Crossing changed")
    s.y.consent("single")
    s.agreed(s.x.signal_in_error(entry=s.x.cancel("single", recovered=True).seq))
    assert s.state.ends[0].tokens == 8
    with refused("needs_recovered"):
        s.x.cancel("single")


def test_a_shunting_complete_given_in_error_leaves_the_key_out():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    s.x.issue_order("up", "SH1", loco_pilot="LP", shunt_key=True)
    s.enter(s.x, "up", "SH1")
    s.agreed(s.x.signal_in_error(entry=s.x.shunt_complete("up", "SH1", key_restored=True).seq))
    with refused("needs_key_restored"):
        s.x.shunt_complete("up", "SH1")


def test_a_push_back_given_in_error_takes_its_suspension_with_it_once_both_agree():
    s = Section()
    s.sent("12601")
    error = s.x.signal_in_error(entry=s.x.push_back("up", "12601").seq)
    assert s.working("up") == "paper"
    s.y.acknowledge(error)
    assert (s.working("up"), s.shows("up")) == ("instrument", ("train_on_line", "12601"))


def test_a_spoiled_shunting_order_is_written_afresh():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    with refused("order_out"):
        s.x.spoil_order("up", reason="Blot")
    s.x.issue_order("up", "SH1", loco_pilot="LP")
    s.x.spoil_order("up", reason="Blot")
    with refused("shunt_has_order"):
        s.x.train_entering("up", "SH1")
    assert s.x.issue_order("up", "SH1", loco_pilot="LP").forms == ("T/806",)


def test_the_key_that_went_with_a_spoiled_order_must_come_back_before_the_shunt_is_cancelled():
    s = Section()
    s.line_clear(s.x, "up", "SH1", purpose="block_forward")
    s.x.issue_order("up", "SH1", loco_pilot="LP", shunt_key=True)
    s.x.spoil_order("up", reason="Blot")
    s.x.ask_cancel("up", reason="Not needed")
    s.y.consent("up")
    with refused("needs_recovered"):
        s.x.cancel("up")
    s.y.acknowledge(s.x.cancel("up", recovered=True))
    assert s.shows("up") == ("line_closed", None)

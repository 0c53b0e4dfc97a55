import pytest

from tests.interlock.dialogue import Section, refused


@pytest.fixture
def s():
    """56601 has Line Clear, and each instrument holds ten tokens."""
    section = Section("token")
    for end in section.ends:
        end.token_balance(count=10)
    section.line_clear(section.x, "single", "56601")
    return section


def balances(s):
    return [end.tokens for end in s.state.ends]


def test_the_token_that_left_is_the_token_that_arrives(s):
    x, y = s.ends
    with refused("has_token_if_needed"):
        x.train_entering("single", "56601")
    x.issue_token("single", "56601", token="17")
    with refused("no_token_out"):
        x.issue_token("single", "56601", token="18")
    s.enter(x, "single", "56601")
    with refused("needs_token"):
        y.train_out("single", "56601", proof="tail_lamp")
    with refused("same_token"):
        y.train_out("single", "56601", proof="tail_lamp", token="18")
    s.out(x, "single", "56601", token="17")
    assert balances(s) == [9, 11]


def test_a_cancelled_trains_token_goes_back_in(s):
    s.x.issue_token("single", "56601", token="17")
    s.cancelled(s.x, "single", recovered=True)
    assert balances(s) == [10, 10]


def test_a_train_that_pushes_back_returns_its_token_to_the_same_instrument(s):
    s.x.issue_token("single", "56601", token="17")
    s.enter(s.x, "single", "56601")
    with refused("same_token"):
        s.x.push_back("single", "56601", token="18")
    s.agreed(s.x.push_back("single", "56601", token="17"))
    assert (balances(s), s.working("single")) == ([10, 10], "instrument")


def test_the_balance_is_checked_and_a_low_one_is_flagged(s):
    counted = s.x.token_balance(count=7)
    assert (counted.red, counted.facts) == (True, {"expected": 10, "low": False})
    assert s.x.issue_token("single", "56601", token="17").facts == {"balance": 6, "low": True}


def test_a_token_lost_on_the_way(s):
    x, y = s.ends
    x.issue_token("single", "56601", token="17")
    s.enter(x, "single", "56601")
    lost = y.token_lost("single", "56601", token="17")
    s.out(x, "single", "56601")
    x.acknowledge(lost)
    assert (s.working("single"), balances(s)) == ("paper", [9, 10])
    s.certified()
    s.agreed(x.resume())
    s.line_clear(y, "single", "56602")
    with refused("token_not_lost"):
        y.issue_token("single", "56602", token="17")
    with refused("token_was_lost"):
        y.token_found(token="18")
    y.token_found(token="17")
    with refused("some_token_lost"):
        y.token_found(token="17")
    y.issue_token("single", "56602", token="17")


def test_a_token_lost_before_the_train_starts_need_not_be_recovered(s):
    s.x.issue_token("single", "56601", token="17")
    s.agreed(s.x.token_lost("single", token="17"))
    s.cancelled(s.x, "single")
    assert s.shows("single") == ("line_closed", None)


def test_the_instrument_fails_after_the_train_has_left_with_its_token(s):
    """BWM 9.4."""
    s.x.issue_token("single", "56601", token="17")
    s.x.suspend(cause="galvanometer_dead")
    s.agreed(s.x.train_entering("single", "56601", left_before_failure=True))
    assert s.out(s.x, "single", "56601", token="17").red


def test_a_train_on_paper_needs_no_token(s):
    s.on_paper("tokens_exhausted")
    s.run_on_ticket(s.x, "single", "56601")
    s.agreed(s.x.resume())
    assert balances(s) == [10, 10]


def test_a_ticket_to_pass_a_failed_signal_does_not_replace_the_token(s):
    s.x.lss_failed("single")
    s.x.issue_ticket("single", "56601", pn=s.state.recent[-1].pn, loco_pilot="LP")
    with refused("has_token_if_needed"):
        s.x.train_entering("single", "56601")
    s.x.issue_token("single", "56601", token="17")
    s.enter(s.x, "single", "56601")


def test_a_wrong_token_is_exchanged_before_the_train_leaves_or_recorded_after_a_suspension():
    s = Section("token")
    s.x.token_balance(count=9)
    s.line_clear(s.x, "single", "12601")
    s.x.issue_token("single", "12601", token="21")
    assert s.x.issue_token("single", "12601", token="12", recovered=True).facts["balance"] == 8
    s.enter(s.x, "single", "12601")
    with refused("same_token"):
        s.out(s.x, "single", "12601", token="21")
    s.agreed(s.y.suspend(cause="wrong_token"))
    s.out(s.x, "single", "12601", token="21")


def test_a_loco_pilot_gives_up_the_token_for_a_ticket():
    s = Section("token")
    s.line_clear(s.x, "single", "12601")
    s.x.issue_token("single", "12601", token="12")
    s.on_paper()
    with refused("needs_recovered"):
        s.ticket(s.x, "single", "12601")
    s.x.issue_ticket("single", "12601", pn=s.log[-1].pn, loco_pilot="LP", recovered=True)
    s.enter(s.x, "single", "12601")

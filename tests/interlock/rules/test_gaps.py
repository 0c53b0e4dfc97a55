"""Every state that a gap can leave, and what a gap may not sweep away."""

import pytest

from tests.interlock.dialogue import LAYOUTS, MINUTES, Section, refused

everywhere = pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)


def test_a_gap_accounts_for_every_train_that_is_inside():
    s = Section()
    s.interrupted()
    for train in ("A1", "B2"):
        s.x.issue_authority("up", train, loco_pilot="LP")
        s.x.train_entering("up", train)
        s.wait(30 * MINUTES)
    with refused("every_train_named"):
        s.x.gap("up", "A1", pages="4", holds="train_on_line")
    for holds, trains in (("line_closed", ["A1"]), ("train_on_line", ["A1", "A1"])):
        with refused("trains_agree"):
            s.x.gap("up", pages="4", holds=holds, trains=trains)
    s.agreed(s.x.gap("up", pages="4", holds="line_clear", trains=["B2", "C3", "D4"], book_serial="7"))
    s.x.train_entering("up", "D4")
    for train in ("B2", "C3", "D4"):
        assert s.shows("up") == ("train_on_line", train)
        s.y.train_out("up", train, proof="tail_lamp")


@everywhere
def test_a_gap_gives_no_line_clear_behind_a_train_that_is_still_inside(layout):
    s = Section(*layout)
    s.on_paper()
    s.agreed(s.x.gap(s.line, pages="4", holds="line_clear", trains=["A1", "B2"], from_="X"))
    with refused("not_barred"):
        s.x.issue_ticket(s.line, "B2", pn="41", loco_pilot="LP")


@everywhere
def test_a_train_that_was_ticketed_from_the_paper_book_needs_no_second_ticket(layout):
    s = Section(*layout)
    s.on_paper()
    s.agreed(s.x.gap(s.line, "12601", pages="4", holds="line_clear", from_="X", book_serial="41"))
    s.enter(s.x, s.line, "12601")
    assert s.shows(s.line) == ("train_on_line", "12601")


@everywhere
@pytest.mark.parametrize("now", [{"holds": "line_closed"}, {"holds": "line_clear", "train": "12601", "from_": "X"}])
def test_a_gap_does_not_sweep_a_portion_away(layout, now):
    s = Section(*layout)
    s.sent("12601")
    s.agreed(s.y.portion_arrived(s.line, "12601", details="Ten wagons are left"))
    s.agreed(s.x.gap(s.line, pages="4", recovered=True, **now))
    assert not s.x.offer("enquire", s.line) and not s.x.offer("train_entering", s.line)
    s.agreed(s.y.obstruction_removed(s.line))
    assert s.hazards(s.line) == []


def test_a_token_named_in_a_gap_cannot_hold_an_instrument_that_has_none():
    s = Section()
    s.agreed(s.x.gap("up", "12601", pages="4", holds="train_on_line", token="12"))
    s.agreed(s.x.verify_clear("up", "12601", reason="Walked the section"))
    s.run_through(s.x, "up", "16305")


def test_after_a_gap_the_identity_check_takes_the_paper_books_numbers():
    s = Section()
    s.run_through(s.x, "up", "12601")
    s.agreed(s.x.gap("up", pages="4", holds="line_closed"))
    s.on_paper(means="railway_phone")
    s.x.enquire_on_paper("up", "16305")
    assert "omitted" not in s.y.reply_on_paper("up", "16305", last_pns=["52", "63", "74"]).facts

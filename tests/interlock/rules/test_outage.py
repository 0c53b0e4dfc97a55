import pytest

from tests.interlock.dialogue import Person, Section, refused

PAGES = "T.15 pages 41 to 42"


@pytest.fixture
def s():
    """Y keeps a paper book, and X records what Y says."""
    section = Section()
    section.x.keep_on_paper(end="Y", reason="Terminal failed")
    section.y = Person(section, "Y", "SM-X", heard=True)
    return section


def test_a_train_is_signalled_with_the_other_end_as_heard(s):
    x, heard = s.ends
    x.enquire("up", "12601")
    with refused("needs_pn"):
        heard.give_pn("up", "12601")  # the number is Y's, so none is drawn here
    heard.give_pn("up", "12601", pn="25")
    x.ask_line_clear("up", "12601", pn="25")
    heard.give_line_clear("up", "12601")
    s.enter(x, "up", "12601")
    with refused("line_free"):
        x.enquire("up", "16305")
    s.out(x, "up", "12601")
    s.line_clear(heard, "down", "12602")


def test_an_end_is_heard_only_while_it_is_kept_on_paper(s):
    own_terminal = Person(s, "Y", "SM-Y")
    with refused("not_kept_on_paper"):
        own_terminal.enquire("down", "12602")
    own_terminal.emergency("up", bell="6", details="Tree")
    with refused("own_duty"):
        s.y.take_charge(test="passed")
    with refused("that_end_on_paper"):
        own_terminal.leave_paper(end="X")
    own_terminal.leave_paper(end="Y")
    with refused("heard_from_paper"):
        s.y.enquire("down", "12602")
    own_terminal.enquire("down", "12602")


def test_who_marks_an_end_as_kept_on_paper():
    s = Section()
    with refused("in_charge_or_admin"):
        Person(s, "X", "SM-X2").keep_on_paper(end="Y", reason="Terminal failed")
    Person(s, "X", "ADMIN", "admin").keep_on_paper(end="Y", reason="Not yet equipped")
    with refused("both_ends_electronic"):
        s.x.keep_on_paper(end="X", reason="Terminal failed")


def test_a_gap_entry_takes_up_the_line_as_the_paper_book_left_it():
    s = Section()
    x, y = s.ends
    s.line_clear(x, "up", "12601")
    x.train_entering("up", "12601")
    with refused("needs_train"):
        x.gap("up", pages=PAGES, holds="train_on_line")
    gap = x.gap("up", "16305", pages=PAGES, holds="train_on_line")
    with refused("no_gap_awaited"):
        y.gap("up", pages=PAGES, holds="line_closed")
    assert s.shows("up") == ("train_on_line", "12601")
    y.acknowledge(gap)
    assert (s.shows("up"), s.state.awaited) == (("train_on_line", "16305"), ())
    assert s.out(x, "up", "16305").run == gap.seq


def test_a_gap_entry_gives_line_clear_only_in_the_lines_direction():
    s = Section()
    with refused("line_clear_in_right_direction"):
        s.y.gap("up", "12602", pages=PAGES, holds="line_clear", from_="Y")
    single = Section("tokenless_handle")
    with refused("needs_from"):
        single.x.gap("single", "56602", pages=PAGES, holds="line_clear")
    single.agreed(single.x.gap("single", "56602", pages=PAGES, holds="line_clear", from_="Y"))
    single.enter(single.y, "single", "56602")


def test_a_ticket_after_a_gap_carries_the_number_from_the_paper_book():
    s = Section()
    s.agreed(s.x.gap("up", "12601", pages=PAGES, holds="line_clear"))
    s.x.lss_failed("up")
    assert s.x.issue_ticket("up", "12601", pn="25", loco_pilot="LP").pn == "25"


def test_a_gap_entry_lifts_no_danger_and_yields_to_a_newer_one():
    s = Section()
    x, y = s.ends
    gap = x.gap("up", pages=PAGES, holds="line_closed")
    s.agreed(y.irregularity("up", "12601", kind="train_still_in_section"))
    y.acknowledge(gap)
    assert s.shows("up") == ("train_on_line", "12601")
    s.agreed(y.emergency("up", bell="6", details="Tree"))
    s.agreed(x.gap("up", "16305", pages=PAGES, holds="line_clear"))
    with refused("not_barred"):
        x.train_entering("up", "16305", left_before_failure=True)

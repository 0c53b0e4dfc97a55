import pytest

from interlock import INSTRUMENTS, RULE_BOOKS
from tests.interlock.dialogue import WRONG_PN, Section, refused


@pytest.mark.parametrize("rule_book", RULE_BOOKS)
@pytest.mark.parametrize("instrument", INSTRUMENTS)
def test_sending_a_train_from_one_station_to_the_next(instrument, rule_book):
    """BWM 6.11(a)."""
    s = Section(instrument, rule_book)
    x, y = s.ends
    line = s.layout.instrument.lines[0]
    token = {"token": "17"} if instrument == "token" else {}

    enquiry = x.enquire(line, "06071", description="Express")
    given = y.give_pn(line, "06071")
    asked = x.ask_line_clear(line, "06071", pn=given.pn)
    assert (asked.repeats, s.shows(line)) == (given.seq, ("line_closed", None))
    y.give_line_clear(line, "06071")
    assert s.shows(line) == ("line_clear", "06071")
    if token:
        x.issue_token(line, "06071", **token)
    y.acknowledge(x.train_entering(line, "06071"))
    out = y.train_out(line, "06071", proof="tail_lamp", **token)
    assert s.shows(line) == ("train_on_line", "06071")
    x.acknowledge(out)
    assert s.shows(line) == ("line_closed", None)

    entries = s.log[2:]
    assert [",".join(it.bells) for it in entries if it.bells] == ["1", "1", "1,2", "2", "3", "3", "4", "4"]
    assert {(it.run, it.line, it.train, it.red) for it in entries} == {(enquiry.seq, line, "06071", False)}


def test_no_step_is_skipped_or_taken_twice():
    s = Section()
    x, y = s.ends
    x.enquire("up", "12601")
    with refused("pn_awaits_repeating"):
        x.ask_line_clear("up", "12601", pn="25")
    pn = y.give_pn("up", "12601").pn
    with refused("line_clear_asked"):
        y.give_line_clear("up", "12601")
    x.ask_line_clear("up", "12601", pn=pn)
    with refused("pn_not_yet_repeated"):
        y.give_pn("up", "12601")
    with refused("has_line_clear"):
        x.train_entering("up", "12601")
    y.give_line_clear("up", "12601")
    with refused("line_clear_asked"):
        y.give_line_clear("up", "12601")


def test_neither_end_speaks_for_the_other():
    s = Section()
    x, y = s.ends
    with refused("by_sending_end"):
        y.enquire("up", "12601")
    x.enquire("up", "12601")
    with refused("by_giver"):
        x.give_pn("up", "12601")
    pn = y.give_pn("up", "12601").pn
    with refused("by_asker"):
        y.ask_line_clear("up", "12601", pn=pn)
    x.ask_line_clear("up", "12601", pn=pn)
    with refused("by_giver"):
        x.give_line_clear("up", "12601")


def test_the_next_train_waits_until_the_last_entry_is_complete():
    s = Section()
    s.in_section(s.x, "up", "12601")
    out = s.y.train_out("up", "12601", proof="tail_lamp")
    with refused("line_free", saying="12601"):
        s.x.enquire("up", "16305")
    s.line_clear(s.y, "down", "12602")
    s.x.acknowledge(out)
    s.line_clear(s.x, "up", "16305")


def test_on_a_single_line_the_end_that_enquired_has_it():
    s = Section("tokenless_push_button")
    s.y.enquire("single", "56602")
    with refused("line_free"):
        s.x.enquire("single", "56601")
    s.y.withdraw("single")
    s.line_clear(s.x, "single", "56601")


def test_a_number_misheard_three_times_must_be_given_afresh():
    s = Section()
    x, y = s.ends
    x.enquire("up", "12601")
    first = y.give_pn("up", "12601").pn
    for _ in range(3):
        with refused("wrong_pn"):
            x.ask_line_clear("up", "12601", pn=WRONG_PN)
    with refused("pn_not_spent"):
        x.ask_line_clear("up", "12601", pn=first)
    assert not x.offer("ask_line_clear", "up")
    x.ask_line_clear("up", "12601", pn=y.give_pn("up", "12601").pn)


def test_an_end_never_gives_the_same_number_twice_running():
    s = Section()
    x, y = s.ends
    x.enquire("up", "12601")
    y.give_pn("up", "12601", pn="25")
    with refused("pn_differs_from_last"):
        y.give_pn("up", "12601", pn="25")
    s.drawn = "25", "99"
    assert y.give_pn("up", "12601").pn == "99"
    y.give_pn("up", "12601", pn="25")


def test_line_clear_is_refused_and_asked_afresh():
    s = Section()
    x, y = s.ends
    first = x.enquire("up", "12601")
    refusal = y.refuse("up", reason="Reception line occupied")
    assert (refusal.bells, refusal.train) == (("6",), "12601")
    x.acknowledge(refusal)
    with refused("known_train"):
        y.give_pn("up", "12601")
    assert x.enquire("up", "12601").run != first.run


def test_once_given_line_clear_is_neither_withdrawn_nor_refused():
    s = Section()
    s.line_clear(s.x, "up", "12601")
    with refused("before_line_clear"):
        s.x.withdraw("up")
    with refused("enquiry_open"):
        s.y.refuse("up", reason="Second thoughts")


@pytest.mark.parametrize("told", [{"train_type": "material"}, {"description": "Ballast train"}])
def test_a_material_train_is_in_red_throughout(told):
    s = Section()
    s.in_section(s.x, "up", "BT1", **told)
    s.out(s.x, "up", "BT1")
    assert all(entry.red for entry in s.log[2:])


def test_a_trolley_goes_on_a_ticket():
    """BWM 6.13(o) and 6.15(a)(iii)."""
    s = Section()
    with refused("no_trolley_on_instrument"):
        s.x.enquire("up", "MT1", train_type="trolley")
    s.on_paper("trolley")
    s.run_on_ticket(s.x, "up", "MT1")
    s.agreed(s.y.resume())
    assert s.working("up") == "instrument"


def test_the_end_that_blocks_back_is_named_only_where_either_could():
    s = Section("tokenless_handle")
    s.line_clear(s.x, "single", "SH1", purpose="block_back", from_="X")
    assert s.x.issue_order("single", "SH1", loco_pilot="LP").forms == ("T/806",)
    s = Section()
    with refused("starts_from_there"):
        s.x.enquire("up", "SH1", purpose="block_back", from_="X")
    s.on_paper()
    with refused("starts_from_there"):
        s.x.enquire_on_paper("up", "12601", from_="Y")

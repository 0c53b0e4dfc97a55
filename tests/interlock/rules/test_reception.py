import pytest

from interlock.surroundings import AtStation, Runaway
from tests.interlock.dialogue import Section, refused


def knowing(person, **facts):
    person.who = person.who._replace(stations=(AtStation(person.who.station, **facts),))


def ready_to_give(on_paper):
    s = Section()
    if on_paper:
        s.on_paper()
        s.x.enquire_on_paper("up", "12601")
        return s, s.y, "reply_on_paper"
    s.x.enquire("up", "12601")
    s.x.ask_line_clear("up", "12601", pn=s.y.give_pn("up", "12601").pn)
    return s, s.y, "give_line_clear"


@pytest.mark.parametrize("on_paper", [False, True])
def test_a_runaway_stops_line_clear_but_not_the_record_of_an_earlier_one(on_paper):
    """SCR BWM C 5.11(d)."""
    s, y, action = ready_to_give(on_paper)
    s.wait(60)
    knowing(y, runaways=(Runaway("Y-Z", "6-4", s.clock),))
    with refused("no_runaway_approaching", saying="Y-Z"):
        getattr(y, action)("up", "12601")
    getattr(y, action)("up", "12601", at=s.clock - 30)
    assert s.shows("up") == ("line_clear", "12601")


@pytest.mark.parametrize("on_paper", [False, True])
def test_class_a_needs_a_line_for_that_train(on_paper):
    """GR 8.02."""
    s, y, action = ready_to_give(on_paper)
    knowing(y, class_a=True, received=("16305",))
    with refused("reception_line_nominated"):
        getattr(y, action)("up", "12601")
    knowing(y, class_a=True, received=("12601",))
    getattr(y, action)("up", "12601")
    assert s.shows("up") == ("line_clear", "12601")


def test_a_runaway_stops_a_conditional_line_clear():
    s = Section("tokenless_handle")
    s.interrupted()
    s.x.open_communication("single", "LE1", waiting=["56601"], vehicle="light_engine", loco_pilot="LP")
    s.x.train_entering("single", "LE1")
    s.y.train_out("single", "LE1", proof="tail_lamp")
    knowing(s.y, runaways=(Runaway("Y-Z", "6-4", s.clock),))
    with refused("no_runaway_approaching"):
        s.y.return_engine("single", "LE1", loco_pilot="LP")


def test_a_runaway_stops_a_following_trolley():
    s = Section()
    s.sent("12601")
    s.x.ask_following_trolley("up", "MT", clear_day=True)
    knowing(s.y, runaways=(Runaway("Y-Z", "6-4", s.clock),))
    with refused("no_runaway_approaching"):
        s.y.permit_following_trolley("up", "MT")


def test_a_line_clear_from_the_paper_book_needs_no_line_that_has_changed_since():
    s, y, _ = ready_to_give(on_paper=False)
    s.wait(600)
    knowing(y, class_a=True, lines_changed_at=s.clock - 120)
    with refused("reception_line_nominated"):
        y.give_line_clear("up", "12601", at=s.clock - 60)
    y.give_line_clear("up", "12601", at=s.clock - 300)

import pytest

from tests.interlock.dialogue import MINUTES, WRONG_PN, Section, refused

ENGINE = {"vehicle": "light_engine", "loco_pilot": "LP"}


def runs(s, sender, train, line="single"):
    sender.train_entering(line, train)
    s.across(sender).train_out(line, train, proof="tail_lamp")


def round_trip(s, waiting):
    s.x.open_communication("single", "LE1", waiting=waiting, **ENGINE)
    runs(s, s.x, "LE1")
    pn = s.y.return_engine("single", "LE1", loco_pilot="LP").pn
    runs(s, s.y, "LE1")
    return pn


@pytest.fixture(params=["tokenless_handle", "token"])
def s(request):
    section = Section(request.param)
    section.interrupted()
    return section


def test_opening_communication(s):
    """SR 6.02.4."""
    x, y = s.ends
    with refused("one_way"):
        x.issue_authority("single", "56601", loco_pilot="LP")
    sent = x.open_communication("single", "LE1", waiting=["56601", "56603"], **ENGINE)
    assert (sent.forms, sent.facts["speed_kmh"]) == (("T/B 602", "T/E 602"), 15)
    with refused("engine_arrived"):
        y.return_engine("single", "LE1", loco_pilot="LP")
    runs(s, x, "LE1")
    for end in s.ends:
        with refused("no_opening_in_progress"):
            end.open_communication("single", "LE2", waiting=["56602"], **ENGINE)
    reply = y.return_engine("single", "LE1", loco_pilot="LP")
    assert reply.forms == ("T/F 602", "T/H 602")
    with refused("engine_returned"):
        x.issue_conditional_ticket("single", "56601", pn=reply.pn, loco_pilot="LP")
    runs(s, y, "LE1")

    with refused("named_in_reply"):
        x.issue_conditional_ticket("single", "56605", pn=reply.pn, loco_pilot="LP")
    with refused("wrong_pn"):
        x.issue_conditional_ticket("single", "56601", pn=WRONG_PN, loco_pilot="LP")
    first = x.issue_conditional_ticket("single", "56601", pn=reply.pn, loco_pilot="LP")
    assert (first.forms, first.facts) == (("T/G 602",), {"waiting": ["56603"]})
    x.train_entering("single", "56601")
    with refused("interval_passed"):
        x.issue_conditional_ticket("single", "56603", pn=reply.pn, loco_pilot="LP")
    s.wait(30 * MINUTES)
    second = x.issue_conditional_ticket("single", "56603", pn=reply.pn, loco_pilot="LP")
    assert (second.facts["speed_kmh"], second.facts["train_ahead"]) == (25, "56601")
    y.train_out("single", "56601", proof="tail_lamp")
    runs(s, x, "56603")
    assert y.open_communication("single", "LE2", waiting=["56602"], **ENGINE).forms == ("T/B 602",)


def test_the_other_end_keeps_the_line_and_its_approach_clear_for_the_waiting_trains(s):
    round_trip(s, ["56601"])
    with refused("no_opening_in_progress"):
        s.y.open_communication("single", "LE2", waiting=["56602"], **ENGINE)
    with refused("nothing_approaching"):
        s.y.issue_station_order("single", "70123", loco_pilot="LP", movement="To the siding", fouls=True)


def test_a_ticket_taken_back_can_be_written_again(s):
    pn = round_trip(s, ["56601"])
    s.x.issue_conditional_ticket("single", "56601", pn=pn, loco_pilot="LP")
    s.x.cancel_authority("single", recovered=True)
    s.x.issue_conditional_ticket("single", "56601", pn=pn, loco_pilot="Other")


def test_a_danger_kills_the_conditional_line_clear(s):
    pn = round_trip(s, ["56601"])
    s.x.emergency("single", bell="6", details="Flood")
    s.x.obstruction_removed("single")
    with refused("engine_returned"):
        s.x.issue_conditional_ticket("single", "56601", pn=pn, loco_pilot="LP")
    s.x.issue_conditional_ticket("single", "56601", pn=round_trip(s, ["56601"]), loco_pilot="LP")


def test_an_engine_that_turns_back_has_opened_nothing(s):
    s.x.open_communication("single", "LE1", waiting=["56601"], **ENGINE)
    s.x.train_entering("single", "LE1")
    s.x.push_back("single", "LE1")
    with refused("engine_arrived"):
        s.y.return_engine("single", "LE1", loco_pilot="LP")
    s.y.open_communication("single", "LE2", waiting=["56602"], **ENGINE)


def test_a_double_line_needs_an_engine_only_while_it_is_worked_as_a_single_one():
    s = Section()
    s.interrupted()
    with refused("both_ways"):
        s.x.open_communication("up", "LE1", waiting=["12601"], **ENGINE)
    s.x.start_single_line("up", reason="Down line blocked", certified_by="SSE/P.Way")
    s.y.open_communication("up", "LE1", waiting=["12602"], **ENGINE)


def test_engines_with_no_train_waiting_go_through_half_an_hour_apart():
    """SR 6.02.4(4.4)."""
    s = Section("token")
    engine = {"vehicle": "light_engine", "loco_pilot": "LP"}
    s.interrupted()
    s.x.open_communication("single", "LE1", **engine)
    s.x.train_entering("single", "LE1")
    with refused("interval_passed"):
        s.x.open_communication("single", "LE2", **engine)
    s.wait(30 * 60)
    with refused("line_free"):
        s.y.open_communication("single", "LE2", **engine)
    with refused("opens_on_a_free_line"):
        s.x.open_communication("single", "LE2", waiting=["12601"], **engine)
    with refused("not_already_inside"):
        s.x.open_communication("single", "LE1", **engine)
    assert s.x.open_communication("single", "LE2", **engine).forms == ("T/B 602",)


def test_the_station_that_sends_an_engine_keeps_its_approach_clear():
    """SR 6.02.4(6.3)."""
    s = Section("tokenless_handle")
    engine = {"vehicle": "light_engine", "loco_pilot": "LP", "waiting": ["12601"]}
    shunt = {"loco_pilot": "LP", "movement": "To the Outer", "fouls": True}
    s.interrupted()
    order = s.x.issue_station_order("single", "SH1", **shunt)
    with refused("approach_clear"):
        s.x.open_communication("single", "LE1", **engine)
    s.x.cancel_station_order(entry=order.seq)
    s.x.open_communication("single", "LE1", **engine)
    with refused("nothing_approaching"):
        s.x.issue_station_order("single", "SH1", **shunt)

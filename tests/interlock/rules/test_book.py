from tests.interlock.dialogue import Person, Section, refused


def test_a_correction_strikes_a_description_through_and_moves_nothing():
    s = Section()
    enquiry = s.x.enquire("up", "12601", description="Goods")
    before = s.state
    right = {"value": "Mail", "reason": "Mistyped"}
    with refused("own_entry"):
        s.y.correct(entry=enquiry.seq, field="description", **right)
    with refused("own_entry"):
        s.x.correct(entry=99, field="description", **right)
    for field in ("purpose", "action", "loco_pilot"):
        with refused("descriptive_value"):
            s.x.correct(entry=enquiry.seq, field=field, **right)
    assert not s.x.correct(entry=enquiry.seq, field="description", **right).red
    assert s.state == before


def test_checks_signatures_and_notes_change_nothing_and_only_an_occurrence_is_red():
    s = Section()
    before = s.state
    s.x.time_check(clock_error="1 minute slow")
    s.x.daily_check()
    Person(s, "X", "TI", "inspector").inspect(findings="In order")
    s.x.note(text="Lamp changed")
    s.x.occurrence(topic="relay_room_key_out", text="To the maintainer")
    assert [entry.red for entry in s.log[2:]] == [False, False, False, False, True]
    assert s.state == before

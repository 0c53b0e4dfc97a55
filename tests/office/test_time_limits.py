"""Line blocks and unanswered signals in the report."""

from datetime import timedelta

from office.models import Flag
from register.models import Section
from register.sections import running_times
from tests.forms.traffic import DAY, MORNING

UP = {"line": "up"}
MACHINE = {"line": "up", "train": "3X"}


def said(flags, *kinds):
    return [it["text"] for it in flags() if it["kind"] in kinds]


def block_with_a_machine(talk, **until):
    talk.signal("AAA", "impose_block", **UP, reason="Tamping", **until)
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", **MACHINE, train_type="material")
    reply = talk("BBB", "reply_on_paper", **MACHINE)
    talk("AAA", "issue_ticket", **MACHINE, pn=reply["pn"], loco_pilot="Operator")
    talk.signal("AAA", "train_entering", **MACHINE)


def come_out(talk):
    talk.signal("BBB", "train_out", **MACHINE, proof="tail_lamp")


def test_a_machine_is_due_by_the_end_of_its_block(talk, clock, flags, signed_in):
    block_with_a_machine(talk, until="10:00")
    clock.wait(minutes=100)
    section = Section.objects.get(pk="AAA-BBB")
    assert running_times.due_by(section, section.state.line("up").holder) == MORNING.replace(hour=10, second=0)
    assert "3X was due out" not in signed_in("DRM").get("/office").text
    clock.wait(minutes=25)
    assert "3X was due out by 10:00" in signed_in("DRM").get("/office").text
    assert said(flags, "burst_block") == ["Due to end at 10:00, and not lifted: Tamping"]
    come_out(talk)
    talk.signal("AAA", "lift_block", **UP, certified_by="SSE")
    assert said(flags, "burst_block", "overdue") == [
        "Due to end at 10:00, and lifted 6 min late, at 10:06: Tamping",
        "Entered at 08:01 and was due out by 10:00. Out at 10:06, after 125 min.",
    ]


def test_work_in_a_block_has_no_running_time(clock, talk, flags):
    block_with_a_machine(talk)
    come_out(talk)  # at once
    assert said(flags, "too_fast", "overdue", "burst_block") == []


def test_an_extension_moves_the_end_once_it_is_acknowledged(talk, clock, flags):
    block_with_a_machine(talk, until="09:00")
    talk.signal("BBB", "extend_block", **UP, until="10:00")
    clock.wait(minutes=110)
    come_out(talk)
    assert said(flags, "burst_block", "overdue") == []
    clock.wait(minutes=20)
    talk.signal("BBB", "extend_block", **UP, until="11:00")
    talk.signal("AAA", "lift_block", **UP, certified_by="SSE")
    assert said(flags, "burst_block") == ["Due to end at 10:00, and extended 11 min late, at 10:11: Tamping"]


def test_what_the_paper_book_shows_to_have_ended_in_time_is_taken_back(talk, clock, flags):
    clock.wait(hours=3)
    talk.at(MORNING + timedelta(minutes=1))
    sent = talk("AAA", "impose_block", **UP, reason="Tamping", until="09:00")
    assert len(said(flags, "burst_block", "unanswered")) == 2
    talk("BBB", "acknowledge", entry=sent["seq"])
    talk.signal("AAA", "lift_block", **UP, certified_by="SSE")
    assert said(flags, "burst_block", "unanswered") == []


def test_a_signal_may_wait_ten_minutes(talk, clock, flags):
    for minutes in (10, 11):
        sent = talk("AAA", "call_attention")
        clock.wait(minutes=minutes)
        talk("BBB", "acknowledge", entry=sent["seq"])
    (line,) = flags()
    assert (line["kind"], line["station"]) == ("unanswered", "BBB")
    assert line["text"].endswith("sent at 08:11: BBB answered after 11 min, at 08:22.")


def test_an_issued_line_is_not_completed_the_next_day(talk, next_morning, flags):
    sent = talk("AAA", "impose_block", **UP, reason="Tamping", until="09:00")
    next_morning()
    issued = list(Flag.objects.values())
    talk("BBB", "acknowledge", entry=sent["seq"])
    talk.signal("AAA", "lift_block", **UP, certified_by="SSE")
    assert sorted((it["kind"], it["day"]) for it in flags()) == [("burst_block", DAY), ("unanswered", DAY)]
    assert list(Flag.objects.values()) == issued

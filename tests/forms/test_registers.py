"""The day's Train Signal Register."""

import re
from datetime import timedelta
from pathlib import Path

from django.db.models import F

from forms.models import Stored
from tests.forms import traffic
from tests.forms.printed import text_of
from tests.forms.traffic import DAY

ROUTE = f"/api/v1/registers/AAA/AAA-BBB/{DAY}.pdf"


def test_a_double_line_day(talk, clock, printed):
    traffic.double_line_day(talk, clock)
    entries = talk.entries()
    ticket = next(entry for entry in entries if entry["action"] == "issue_ticket")
    text = printed.register(DAY)
    wanted = [
        "TRAIN GOING TO BBB (Up)",
        "TRAIN COMING FROM BBB (Down)",
        "16605 Ernad Express 08:01 08:01",
        "R 12601 08:27*",
        f"T/C 1425 No. 1, PN {ticket['pn']}",
        "Through Block Telephone",
        "Message No. BBB/03/1: Your No. AAA/03/1",
        "Loco Pilot's name: LP of MT 7 Loco Pilot's name: LP of MT 6",
        "12602 holds Line Clear",
        "Counter reading: 417",
        "The day is not over",
        " ".join(re.findall(".{8}", entries[-1]["hash"])),
    ]
    assert [words for words in wanted if words not in text] == [], text
    clock.wait(days=1)
    assert "End of 10-03-2026" in printed.register(DAY)
    assert "Nil" in printed.register("2026-03-11")


def test_each_train_is_on_its_own_side_of_each_book(talk, printed):
    talk.pass_train("12601")
    talk.pass_train("12602", "down")
    for station, left, right in (("AAA", "12601", "12602"), ("BBB", "12602", "12601")):
        boxes = text_of(printed.pdf(f"/api/v1/registers/{station}/AAA-BBB/{DAY}.pdf"), "-bbox").split('<word xMin="')
        x = {train: float(box.split('"')[0]) for train in (left, right) for box in boxes if f">{train}<" in box}
        assert x[left] < 100 < 250 < x[right]


def test_a_single_line_day(talk_on, clock, printed):
    traffic.token_day(talk_on("BBB-DDD"), clock)
    text = printed.register(DAY, "BBB", "BBB-DDD")
    assert all(words in text for words in ("Up Going to DDD 56611", "Down Coming from DDD 56612", "ack 08:13 14 "))


def test_late_and_heard_marks_and_long_names(talk, clock, printed):
    name = "WW-MILITARY SPL/WW.1"
    clock.wait(hours=1)
    talk.at(traffic.MORNING.replace(minute=29))
    talk.pass_train(name)
    talk.at(None)
    talk("AAA", "keep_on_paper", end="BBB", reason="Terminal failed")
    talk("AAA", "enquire", station="BBB", line="down", train="12602")
    text = text_of(printed.pdf(ROUTE))
    assert all(words in text for words in (name, "08:30L", "09:01H"))


def test_it_is_made_again_only_for_what_touches_its_day(talk, call, clock, printed, settings):
    note = talk("AAA", "note", text="Lamp trimmed")
    clock.wait(hours=15, minutes=55)
    talk.line_clear("12601")
    clock.wait(minutes=10)
    printed.register(DAY)

    talk.pass_train("12602", "down")
    assert call("DRM", "GET", ROUTE)[0] == 200
    talk.run("12601")
    assert call("DRM", "GET", ROUTE)[0] == 202
    assert "00:06 on 11-03" in printed.register(DAY)
    talk("AAA", "correct", entry=note["seq"], field="text", value="Lamp changed", reason="Slip")
    assert "Lamp changed" in printed.register(DAY)
    talk.at(traffic.MORNING + timedelta(hours=2))
    talk("AAA", "note", text="Written afterwards")
    assert "Written afterwards" in printed.register(DAY)
    assert len(list(Path(settings.MEDIA_ROOT, "registers").rglob("*.pdf"))) == 1


def test_a_busy_section_does_not_starve_it(talk, call, drain):
    assert call("DRM", "GET", ROUTE)[0] == 202
    drain()
    talk("AAA", "note", text="Overtaking entry")
    status, pdf = call("DRM", "GET", ROUTE)
    assert status == 200
    assert "Overtaking entry" in text_of(pdf)


def test_old_renderings_are_cleared_but_forms_are_kept(talk, printed, drain, settings):
    talk.go_on_paper()
    drain()
    printed.register(DAY)
    Stored.objects.update(made_at=F("made_at") - timedelta(days=8))
    printed.register(DAY, "BBB")
    kept = [path.relative_to(settings.MEDIA_ROOT).parts for path in Path(settings.MEDIA_ROOT).rglob("*.pdf")]
    assert sorted(parts[:2] if parts[0] == "registers" else parts[:1] for parts in kept) == [
        ("forms",),
        ("registers", "BBB"),
    ]

"""The daily exception report."""

import json
from datetime import timedelta

import pytest

from interlock import codec
from office.exception_kinds import KINDS
from office.models import Bookmark, Flag
from office.report import issuing, scanning, single_entries
from register.models import Entry, Section, Staff
from tests.forms import traffic
from tests.forms.printed import text_of
from tests.forms.traffic import DAY
from tests.office.eventful import FORMULA, SECRET, timed_run

REPORT = f"/api/v1/exception-reports/{DAY}"
UP = {"line": "up", "train": "12601"}
TESTED_ELSEWHERE = ("clock_step", "not_given", "burst_block", "unanswered", "abnormal_working", "out_of_order")
SAYS = {
    "failure": "Failure BBB/F1, from 09:39: Dial glass broken.",
    "danger": "Bell code 6, Obstruction danger: Tree across the line",
    "irregularity": "Train entered without authority.",
    "verify_clear": "Vouched as not in the section: Seen complete by the pointsman",
    "overdue": "Entered at 08:02 and was due out by 08:20. Out at 08:33, after 31 min.",
    "too_fast": "8 km in 2 min 0 s, from 08:34 to 08:36.",
    "early_line_clear": "Line Clear was given at 08:36. The train entered 26 min later.",
    "open_failure": "Failure BBB/F1, open since 09:39: Dial glass broken.",
    "no_handover": "Took charge from BBB, who had not handed over: Relieved man taken ill",
    "busy_handover": "Handed over with 16605 on the line: End of shift",
    "gap": "Taken up at Line Closed. Paper book pages: 14 to 15.",
    "on_paper": "HHH was put on paper: Terminal failed",
    "wrong_pn": "Is Line Clear: the Private Number was repeated wrongly.",
    "refused": "Train Entering Section: ",
    "correction": f"now reads “Mail”: {FORMULA}",
    "late": "2 entries up to No. 5, timed 10:02 to 10:02: From the paper book",
}


def test_every_kind_is_on_the_page_and_in_the_pdf(eventful_day, next_morning, flags, call, signed_in):
    office = signed_in("DRM")
    flags()
    assert call("DRM", "GET", REPORT)[1]["issued_at"] is None
    assert call("DRM", "GET", f"{REPORT}.pdf")[0] == 404
    today = office.get("/office/exceptions?day=today").text
    assert "Not issued yet" in today and SAYS["open_failure"] in today

    next_morning()
    lines = flags(f"until={DAY}")
    assert {*SAYS, *TESTED_ELSEWHERE} == set(KINDS)
    assert [kind for kind in SAYS if not any(it["kind"] == kind and SAYS[kind] in it["text"] for it in lines)] == []
    report = call("DRM", "GET", REPORT)[1]
    assert report["counts"] == dict.fromkeys(KINDS, 1) | {
        "late": 2,
        "open_failure": 2,
        "overdue": 2,
        "failure": 2,
        **dict.fromkeys(TESTED_ELSEWHERE, 0),
    }
    pdf = text_of(call("DRM", "GET", report["url"])[1], "-raw")
    page = office.get("/office/exceptions").text
    assert [it["text"] for it in lines if it["text"] not in pdf] == []
    assert all(str(kind.label) in page and str(kind.label) in pdf for kind in KINDS.values())
    assert "&lt;b&gt;जाँच" in page and "<b>" not in page
    assert not {SECRET, "37"} & set(pdf.split())
    assert [it["kind"] for it in flags("train=12609&station=alpha")] == ["wrong_pn"]

    assert flags(who="DRM-N") == []
    Staff.objects.filter(staff_id="TI").update(stations=["CCC"])
    assert {it["section"] for it in flags(who="TI")} == {"BBB-CCC"}
    extract = text_of(call("TI", "GET", report["url"])[1])
    assert "Extract for CCC" in extract and "BBB-CCC" in extract and "AAA-BBB" not in extract


def test_reading_in_small_batches_flags_the_same(eventful_day, next_morning, monkeypatch):
    def read():
        return sorted(Flag.objects.exclude(kind__endswith="failure").values_list("key", "day", "wording", "blanks"))

    next_morning()
    whole = read()
    Flag.objects.all().delete()
    Bookmark.objects.all().delete()
    monkeypatch.setattr(scanning, "BATCH", 1)
    issuing.catch_up()
    assert read() == whole != []


def test_ordinary_days_and_idle_days_get_a_nil_report(talk, clock, next_morning, call, signed_in):
    timed_run(talk, clock, "12601", waits=20, runs=18)  # each at its limit
    timed_run(talk, clock, "12603", runs=3)
    timed_run(talk, clock, "GFCJ", runs=32)
    next_morning(days=2)
    issued = call("DRM", "GET", "/api/v1/exception-reports")[1]["results"]
    assert [it["day"] for it in issued] == ["2026-03-11", DAY]
    assert all("NIL REPORT" in text_of(call("DRM", "GET", it["url"])[1]) for it in issued)
    assert "Nil report." in signed_in("DRM").get(f"/office/exceptions?day={DAY}").text
    assert call("DRM", "GET", "/api/v1/exception-reports/2026-03-09")[0] == 404


def test_an_issued_report_does_not_change(talk, clock, next_morning, flags, call, settings):
    next_morning()
    before = call("DRM", "GET", f"{REPORT}.pdf")[1]
    talk.at(traffic.MORNING + timedelta(hours=1))
    talk("AAA", "enquire", **UP)
    assert [(it["kind"], it["day"]) for it in flags()] == [("late", "2026-03-11")]
    assert call("DRM", "GET", f"{REPORT}.pdf")[1] == before
    for file in settings.MEDIA_ROOT.glob("exception-reports/**/*.pdf"):
        file.unlink()
    assert text_of(call("DRM", "GET", f"{REPORT}.pdf")[1]) == text_of(before)


def test_what_still_stands_at_midnight_is_flagged_once(talk, clock, next_morning, flags, signed_in):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", **UP)
    talk.line_clear("12602", "down")
    clock.wait(minutes=19)
    assert "12601 was due out by 08:19" in signed_in("DRM").get("/office").text
    next_morning()
    talk.signal("BBB", "train_out", **UP, proof="tail_lamp")
    talk.signal("BBB", "train_entering", line="down", train="12602")
    overdue, early = flags()
    assert (overdue["day"], overdue["train"]) == (DAY, "12601") and "No arrival" in overdue["text"]
    assert (early["day"], early["train"]) == (DAY, "12602") and "still stood at midnight" in early["text"]


def test_a_log_is_read_under_the_rule_book_that_it_was_kept_by(talk, clock, flags):
    talk.line_clear("12601")
    clock.wait(minutes=21)
    talk("AAA", "ask_cancel", **UP, reason="Engine failed")
    talk("BBB", "consent", **UP)
    talk.signal("AAA", "cancel", **UP)
    Section.objects.filter(pk="AAA-BBB").update(rule_book="scr")  # which sends the next train on a ticket
    assert [it["text"] for it in flags()] == ["Line Clear was given at 08:01 and stood 21 min. No train entered on it."]
    read = codec.load(Bookmark.objects.get(section="AAA-BBB").memory["state"])
    assert read.lines == Section.objects.get(pk="AAA-BBB").state.lines


def test_a_log_that_cannot_be_read_holds_back_only_its_own_division(talk, next_morning, call, signed_in, monkeypatch):
    issuing.catch_up()
    talk("AAA", "enquire", **UP)
    monkeypatch.setattr("register.sections.log_reader.apply", None)
    with pytest.raises(TypeError):
        next_morning()
    assert [call(who, "GET", f"{REPORT}.pdf")[0] for who in ("DRM", "DRM-N")] == [404, 200]
    assert "these figures may be short" in signed_in("DRM").get("/office").text


def test_abnormal_working_comes_before_the_failure_that_led_to_it(clock, talk, flags, signed_in):
    talk("AAA", "suspend", cause="bell_failed")
    talk("AAA", "interrupt", unavailable=["block_phone", "station_phone", "railway_phone", "control", "vhf"])
    talk("AAA", "issue_authority", **UP, loco_pilot="Pilot")
    assert [it["train"] for it in flags("kind=abnormal_working")] == [None, "12601"]
    lines = signed_in("DRM").get("/office/exceptions?day=today").text.partition('id="lines"')[2]
    assert lines.index("Total interruption") < lines.index("Failure AAA/F1")


def test_a_train_that_the_entry_says_is_out_of_order():
    entry = Entry(action="train_entering", station="BBB", body=json.dumps({"facts": {"out_of_order": True}}))
    kind, wording, blanks = single_entries.of_entry(entry)
    flag = Flag(kind=kind, wording=wording, blanks=blanks)
    assert (kind, flag.text) == ("out_of_order", "Left BBB, where its arrival had not been recorded.")


def test_an_earlier_report_does_not_say_nil_of_a_later_kind(clock, talk, next_morning, call, signed_in, monkeypatch):
    monkeypatch.setattr(issuing, "CHECKLIST", 1)
    next_morning()
    for shown in (signed_in("DRM").get("/office/exceptions").text, text_of(call("DRM", "GET", f"{REPORT}.pdf")[1])):
        assert "Overdue trains" in shown and "Burst blocks" not in shown


def test_a_train_that_left_unwarned_and_a_unit_at_the_wrong_end_are_irregularities(talk, clock, flags):
    talk.line_clear("12601")
    talk.signal("BBB", "impose_caution", line="up", km="4/2", speed=20, reason="Weld failure", each_train=True)
    talk.signal("AAA", "train_entering", left_before_warning=True, **UP)
    talk.signal("BBB", "impose_block", line="down", reason="Tamping")
    unit = {"line": "down", "train": "CSM"}
    talk("BBB", "ask_unit", unit="track_machine", clear_to="BBB", **unit)
    talk("BBB", "issue_unit_authority", pn=talk("AAA", "permit_unit", **unit)["pn"], loco_pilot="LP", **unit)
    talk.signal("BBB", "train_entering", **unit)
    talk.signal("AAA", "train_out", proof="tail_lamp", reason="Could not set back", **unit)
    said = {it["train"]: it["text"] for it in flags() if it["kind"] == "irregularity"}
    assert said["12601"].startswith("Left AAA before its Loco Pilot was warned")
    assert said["CSM"] == "Was to clear the block to BBB, and came out at AAA: Could not set back"

"""Failures in the report, and the daily failure position."""

from tests.forms.printed import text_of
from tests.forms.traffic import DAY


def test_a_failure_is_flagged_on_its_day_and_carried_forward(clock, talk_on, next_morning, flags, call, signed_in):
    closed, standing = talk_on("AAA-BBB"), talk_on("BBB-CCC")
    closed.go_on_paper()
    standing.go_on_paper()
    assert [it["kind"] for it in flags()] == ["failure"] * 2
    clock.wait(minutes=75)
    closed("SE", "certify", station="AAA", cause_found="Wire", action_taken="Replaced")
    closed.signal("AAA", "resume")
    next_morning()
    assert [(it["day"], it["text"]) for it in flags("kind=failure")] == [
        (DAY, "Failure AAA/F1, from 08:01, closed after 1 h 15 min: Dial glass broken."),
        (DAY, "Failure BBB/F1, from 08:01: Dial glass broken."),
    ]

    def figures(day, who="DRM"):
        return list(call(who, "GET", f"/api/v1/failure-position/{day}")[1]["figures"].values())

    assert [figures(DAY), figures("today"), figures(DAY, "DRM-N")] == [[0, 2, 1, 1], [1, 0, 0, 1], [0] * 4]
    assert call("DRM", "GET", "/api/v1/failure-position/2026-04-01")[1]["field"] == "day"
    page = signed_in("DRM").get(f"/office/failure-position?day={DAY}").text
    pdf = text_of(call("DRM", "GET", f"/api/v1/failure-position/{DAY}.pdf")[1], "-raw")
    assert all(it in page and it in pdf for it in ("AAA/F1", "BBB/F1", "1 h 15 min", "Wire"))

"""Pages, API routes and commands all read dates and times through `register.parsers`."""

import uuid
from datetime import date, datetime

import pytest
from django.core.management import CommandError, call_command

from failures.models import InstrumentRecord
from register import clock
from register.models import Entry
from register.web.fields import DayField

MARCH_10 = ["10-03-2025", "10/3/25", "10.03.2025", "10 Mar 2025", "१०-०३-२०२५", "2025-03-10", "today"]


@pytest.fixture(autouse=True)
def now(monkeypatch):
    now = datetime(2025, 3, 10, 18, 0, tzinfo=clock.IST)
    monkeypatch.setattr("register.clock.now", lambda: now)
    monkeypatch.setattr("django.utils.timezone.now", lambda: now)


@pytest.fixture
def report(call):
    def report(**more):
        fields = {"id": str(uuid.uuid4()), "station": "AAA", "gear": "point_machine", "details": "Stuck", **more}
        return call("AAA", "POST", "/api/v1/failures", {"gear_name": "101", **fields})

    return report


def test_every_search_reads_the_day_first(talk, report, call, signed_in):
    talk.go_on_paper()
    talk.ticket("12601")
    report()
    office = signed_in("DRM")
    for route in ("failures", "forms", "registers"):
        found = [call("DRM", "GET", f"/api/v1/{route}?since={it}&until={it}")[1]["results"] for it in MARCH_10]
        assert found[0] and all(it == found[0] for it in found), route
    for page in ("/failures?since=", "/failures/figures?since=", "/forms?since=", "/register?day=", "/board?day="):
        assert all('value="2025-03-10"' in office.get(page + it).text for it in MARCH_10), page


@pytest.mark.parametrize(
    ("page", "name", "label"),
    [
        ("/failures?", "since", "From"),
        ("/failures/figures?", "until", "To"),
        ("/forms?", "since", "From"),
        ("/register?", "day", "Date"),
        ("/board?", "day", "Date"),
        ("/office/exceptions?", "day", "Day"),
        ("/office/inquiry?section=AAA-BBB&", "from", "First day"),
    ],
)
def test_a_page_names_a_bad_date_by_its_label(signed_in, page, name, label):
    bad = "02/30/2025" if page.startswith("/failures") else "02/24/2025"  # those have always taken the second
    answer = signed_in("DRM").get(f"{page}{name}={bad}")
    assert answer.status_code == 400 and f"{label}: must be a date such as 31-01-2026 (day first)" in answer.text


def test_the_api_names_a_bad_date_by_its_field(call):
    for route, field in [
        ("failures?since=02/30/2025", "since"),
        ("forms?until=02/30/2025", "until"),
        ("exceptions?since=02/24/2025", "since"),
        ("exception-reports/02-24-2025", "day"),
        ("registers/AAA/AAA-BBB/02-24-2025.pdf", "day"),
        ("failure-registers/AAA/13-2025.pdf", "month"),
        ("sections/AAA-BBB/inquiry?from=02/24/2025", "from"),
    ]:
        status, answer = call("DRM", "GET", f"/api/v1/{route}")
        assert (status, answer["field"]) == (400, field) and answer["message"].startswith(f"{field}: must be a ")


def test_a_printed_register_is_found_by_a_written_day_or_month(talk, signed_in, drain):
    office = signed_in("DRM")
    for route, name in [
        ("registers/AAA/AAA-BBB/10-Mar-25", "register-AAA-AAA-BBB-2025-03-10"),
        ("failure-registers/AAA/Mar-2025", "failure-register-AAA-2025-03"),
    ]:
        office.get(f"/api/v1/{route}.pdf")
        drain()
        assert f'"{name}.pdf"' in office.get(f"/api/v1/{route}.pdf")["Content-Disposition"]


def test_a_failure_is_timed_as_typed(report):
    assert report(occurred_at="4:05 pm")[1]["failed_at"] == "2025-03-10T16:05:00+05:30"
    assert report(occurred_at="8/3/25 10.15 hrs", gear_name="102")[1]["failed_at"] == "2025-03-08T10:15:00+05:30"


def test_an_instruments_dates_may_be_of_the_last_century(signed_in):
    def post(installed_on):
        fields = {"id": uuid.uuid4(), "make": "SGE", "installed_on": installed_on}
        return signed_in("SE").post("/instruments/AAA-BBB/AAA", fields)

    assert "Installed on: must be a date" in post("02/24/1998").text
    post("1.2.98")
    assert InstrumentRecord.objects.get().installed_on == date(1998, 2, 1)


def test_a_paper_books_2400_is_the_end_of_its_day(signed_in):
    fields = {
        "id": uuid.uuid4(),
        "station": "AAA",
        "action": "take_charge",
        "test": "passed",
        "late_reason": "Power cut",
    }
    answer = signed_in("AAA").post("/console/AAA-BBB/AAA/record", {**fields, "day": "9/3/25", "clock": "2400"})
    assert answer.status_code == 201, answer.text
    assert Entry.objects.get().at == datetime(2025, 3, 10, tzinfo=clock.IST)


def test_a_command_reads_the_same_dates(talk, tmp_path):
    call_command("inquiry_export", "AAA-BBB", "2025-03-10", "2025-03-10", tmp_path / "iso")
    call_command("inquiry_export", "AAA-BBB", "10/3/25", "10 Mar 2025", tmp_path / "typed")
    assert (tmp_path / "typed").read_text() == (tmp_path / "iso").read_text()
    with pytest.raises(CommandError, match=r"FROM: must be a date such as 31-01-2026 \(day first\)"):
        call_command("inquiry_export", "AAA-BBB", "02/24/2025", "today", tmp_path / "refused")


def test_an_entry_to_correct_is_found_by_its_day(talk, signed_in):
    def listed(day):
        return signed_in("AAA").get("/console/AAA-BBB/AAA/step", {"action": "correct", "day": day}).text

    assert "target=1" in listed("10/3/25") and 'value="2025-03-10"' in listed("10/3/25")
    assert "target=1" not in listed("3/10/25")
    assert "Date: must be a date" in listed("02/24/2025")


def test_a_filter_that_once_took_the_month_first_still_does_when_there_is_no_doubt():
    assert [str(DayField().clean(it)) for it in ("12/24/2026", "03/10/2026")] == ["2026-12-24", "2026-10-03"]

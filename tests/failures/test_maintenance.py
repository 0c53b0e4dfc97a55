import uuid
from datetime import date

import pytest

from failures.maintenance import due
from failures.maintenance.schedule import ROUNDS
from failures.models import Check, InstrumentRecord
from register.models import Staff

PAGE = "/instruments/AAA-BBB/AAA"


@pytest.fixture
def post(watch, signed_in):
    return lambda who, **fields: signed_in(who).post(PAGE, {"id": uuid.uuid4(), **fields})


def standing():
    return due.instruments(Staff.objects.get(staff_id="SE"))[0]


def overdue():
    return {duty.name for duty in standing().overdue}


def test_each_round_falls_due_at_its_own_interval(post, watch):
    assert (overdue(), standing().next_due) == (set(), None)
    post("SE", make="SGE")
    expected = set()
    for day, rounds in [
        (date(2025, 3, 17), {"maintainer_weekly"}),
        (date(2025, 3, 24), {"maintainer_fortnightly"}),
        (date(2025, 4, 10), {"je_monthly"}),
        (date(2025, 6, 10), {"maintainer_quarterly", "je_quarterly", "sse_quarterly"}),
        (date(2026, 3, 10), {"earth_test"}),
    ]:
        watch.on(days=(day - watch.now.date()).days)
        assert overdue() == expected
        watch.on(days=1)
        expected |= rounds
        assert overdue() == expected
    post("MAINT", round="maintainer_weekly", battery_volts="12.4")
    post("MAINT", round="maintainer_weekly", battery_volts="12.6", done_on="2025-04-01")  # copied in afterwards
    assert overdue() == expected - {"maintainer_weekly"}
    assert ROUNDS["je_monthly"].next_after(date(2025, 1, 31)) == date(2025, 2, 28)


def test_an_overhaul_is_due_within_seven_years(post):
    post("SE", make="SGE", installed_on="2018-03-09")
    assert standing().overhaul_overdue
    post("SE", make="SGE", installed_on="2018-03-09", overhauled_on="2020-02-29")
    assert (standing().overhaul_overdue, standing().overhaul_by) == (False, date(2027, 2, 28))
    assert InstrumentRecord.objects.count() == 2


def test_a_high_earth_and_a_defect_stand_until_they_are_found_in_order(post):
    assert post("MAINT", round="maintainer_fortnightly", defect_6="on").status_code == 400
    post("SE", round="earth_test", earth_ohms="10.5", remarks="Second earth ordered")
    post("MAINT", round="maintainer_fortnightly", defect_6="on", remarks="Pitted")
    post("MAINT", round="maintainer_weekly", battery_volts="12")
    assert (standing().high_earth, standing().defects) == (10.5, ["Contacts clean and not pitted"])
    post("SE", round="earth_test", earth_ohms="10")
    post("SE", round="je_monthly", battery_volts="12")
    assert not standing().needs_attention


def test_only_the_right_post_records_and_only_once(post):
    test = {"round": "earth_test", "earth_ohms": "4"}
    assert [post(who, **test).status_code for who in ("MAINT", "AAA", "TI", "SE-N")] == [403] * 4
    assert post("MAINT", make="SGE").status_code == 403
    for bad in ({"earth_ohms": "nan"}, {"earth_ohms": ""}, {"done_on": "2025-03-11"}, {"round": "daily"}):
        assert post("SE", **test | bad).status_code == 400
    once = uuid.uuid4()
    assert [post("SE", id=once, **test).status_code for _ in range(2)] == [302, 302]
    assert Check.objects.count() == 1


@pytest.mark.parametrize(("milliamps", "flagged"), [("16.9", True), ("17", False), ("25", False), ("25.1", True)])
def test_a_reading_out_of_range_is_recorded_and_flagged(post, signed_in, milliamps, flagged):
    engineer = signed_in("SE")
    assert "Out of range" not in engineer.get("/instruments").text
    assert post("MAINT", round="maintainer_quarterly", line_milliamps=milliamps).status_code == 302
    assert Check.objects.get().readings == {"line_milliamps": float(milliamps)}
    assert ("17 to 25 (CAMTECH 3, 4)" in engineer.get("/instruments").text) == flagged
    assert engineer.get("/failures/figures").context["maintenance"]["out_of_range"] == flagged
    post("SE", round="je_quarterly", line_milliamps="20")
    assert not standing().needs_attention


def test_a_form_shows_every_wrong_field_at_once(post):
    page = post("SE", round="je_monthly", battery_volts="low", done_on="2099-01-01", defect_6="on")
    [form] = [form for _duty, form, _may in page.context["duties"] if form.is_bound]
    assert (set(form.errors), form["defect_6"].value()) == ({"battery_volts", "done_on"}, True)

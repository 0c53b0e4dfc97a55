from datetime import date, timedelta

from failures import figures
from failures.models import Failure
from failures.pages import charts
from register.models import Section
from tests.failures.desk import FOUND


def worked_out(first, last):
    return figures.of(Failure.objects.all(), Section.objects.all(), first, last)


def test_the_figures_of_a_worked_example(watch, talk, desk):
    """One section, in the register for 100 hours. It fails twice, for 1 and 3 hours, and takes a trolley."""
    for hours, arrives in [(1, 20), (3, 40)]:
        watch.on(hours=10)
        talk.go_on_paper("contact")
        failure = desk.failures()[0]
        watch.on(minutes=5)
        desk("SE", failure, "acknowledge")
        watch.on(minutes=arrives - 5)
        desk("SE", failure, "attend")
        watch.on(hours=hours, minutes=-arrives)
        talk.certify_and_resume()
        desk("BBB", failure, "detain", train="12601", minutes=12)
    talk.signal("AAA", "suspend", cause="trolley")
    desk("AAA", desk.report(), "withdraw", reason="Wrong signal")
    watch.on(hours=76)
    found = worked_out(date(2025, 2, 1), date(2025, 3, 31))
    assert (found.failures, found.left_out, found.trains_detained, found.minutes_lost) == (2, 2, 2, 24)
    assert (found.to_acknowledge, found.response) == ((timedelta(minutes=5), 2), (timedelta(minutes=30), 2))
    assert (found.mttr, found.mtbf) == ((timedelta(hours=2), 2), (timedelta(hours=48), 2))
    assert found.by_month == [(date(2025, 2, 1), 0), (date(2025, 3, 1), 2)]
    assert (found.by_cause, found.by_place) == ([("Contact with another circuit", 2)], [("AAA-BBB", 2)])
    for [row] in (found.gear_rows, found.cause_rows):
        assert (len(row.failures), row.repeats, row.trains_detained) == (2, 1, 2)
        assert (row.to_attend, row.to_put_right) == (found.response, found.mttr)
    nothing = worked_out(date(2025, 1, 1), date(2025, 1, 31))
    assert (nothing.failures, nothing.mttr, nothing.mtbf, nothing.repeats) == (0, (None, 0), (None, 0), [])


def test_a_fault_during_a_suspension_counts_from_its_own_time(watch, talk):
    talk.signal("AAA", "suspend", cause="trolley")
    watch.on(hours=5)
    talk.signal("AAA", "suspend", cause="glass_broken")
    watch.on(hours=1)
    talk("SE", "certify", **FOUND)
    found = worked_out(date(2025, 3, 1), date(2025, 3, 31))
    assert (found.mttr.value, found.by_cause) == (timedelta(hours=1), [("Dial glass broken", 1)])


def test_a_repeat_is_the_same_gear_within_thirty_days(watch, desk):
    for days, station, name in [
        (0, "AAA", "S-12"),
        (1, "BBB", "S-12"),
        (1, "AAA", "S-1"),
        (28, "AAA", "s 12"),
        (31, "AAA", "S12"),
    ]:
        watch.on(days=days)
        desk.put_right(desk.report(station, gear_name=name), station)
    repeats = worked_out(date(2025, 4, 1), date(2025, 5, 31)).repeats
    assert [[it.number for it in group] for group in repeats] == [["AAA/F1", "AAA/F3"]]


def test_a_chart_is_to_scale_and_loses_no_count():
    chart = charts.ranked("By cause", [("Many", 12), *((f"Cause {n}", 1) for n in range(12))])
    assert [width for _, _, width, _ in chart.bars] == [300, *[25] * 8, 100]
    assert chart.summary.endswith("All others: 4")


def test_a_failure_has_one_duration_and_it_agrees_with_the_printed_times(watch, desk, drain, signed_in):
    watch.on(seconds=10)
    failure = desk.report()
    watch.on(hours=25, seconds=40)
    desk.put_right(failure)
    drain()
    assert desk.one()["minutes_out_of_use"] == 1500
    assert "Out of use for 1500 min. Failure AAA/F1." in desk.inbox("SE")[0]["text"]
    assert "25 h 0 min" in signed_in("SE").get("/failures").text

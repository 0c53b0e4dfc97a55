from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from playwright.sync_api import expect

from register import clock
from register.models import Section
from register.sections import daybook
from tests.support.browsing import assert_accessible

DAY = clock.today() - timedelta(days=2)
MIDNIGHT = clock.span(DAY)[0]


def rows_of(station, day=DAY, section="AAA-BBB"):
    return daybook.page(Section.objects.get(pk=section), station, day)


def test_a_train_is_going_at_one_end_and_coming_at_the_other(talk):
    talk.at(MIDNIGHT + timedelta(hours=10))
    talk.pass_train("12601")
    talk.pass_train("12602", "down")
    assert [(row.train, row.side) for row in rows_of("AAA")] == [("12601", "going"), ("12602", "coming")]
    assert [(row.train, row.side) for row in rows_of("BBB")] == [("12601", "coming"), ("12602", "going")]


def test_a_train_that_runs_over_midnight_is_whole_on_both_days(talk):
    talk.at(MIDNIGHT - timedelta(minutes=3))
    talk.line_clear("12601")
    talk.at(MIDNIGHT + timedelta(minutes=5))
    talk.run("12601")
    for day in (DAY - timedelta(days=1), DAY):
        [row] = rows_of("AAA", day)
        assert (row.cells["line_clear"].sent.time, row.cells["out"].acknowledged.time) == ("23:57", "00:05")


def test_a_signal_given_in_error_leaves_its_column_for_the_remarks(talk):
    talk.at(MIDNIGHT)
    talk.line_clear("12601")
    entering = talk("AAA", "train_entering", line="up", train="12601")
    talk.signal("AAA", "signal_in_error", entry=entering["seq"])
    [row] = rows_of("AAA")
    assert row.cells["entered"] is None
    assert "Signal given in error" in row.remarks[-1].heading


def test_a_tickets_serial_and_pn_go_in_the_remarks(talk):
    talk.at(MIDNIGHT)
    talk.go_on_paper()
    ticket = talk.ticket("12601")
    assert f"T/C 1425 No. 1, PN {ticket['pn']}" in rows_of("AAA")[-1].remarks[-1].heading


def test_a_handover_lists_what_is_outstanding(talk):
    talk.line_clear("12601")
    entry = talk("AAA", "hand_over", reason="Taken ill", counter="0042")
    [remark] = rows_of("AAA", clock.day_of(Section.objects.get(pk="AAA-BBB").entries.get(seq=entry["seq"]).at))[
        -1
    ].remarks
    assert remark.notes == ["Outstanding: 12601 holds Line Clear (Up)"]
    assert "0042" in [value.text for value in remark.values]


def test_the_pn_log_shows_an_unrepeated_pn_to_its_giver_alone(talk, signed_in):
    talk.at(MIDNIGHT)
    talk("AAA", "enquire", line="up", train="12601")
    talk("BBB", "give_pn", line="up", train="12601", pn="73")
    route = f"/register/private-numbers?section=AAA-BBB&day={DAY}"
    shown = {who: "<b>73</b>" in signed_in(who).get(route).text for who in ("AAA", "BBB", "DRM")}
    assert shown == {"AAA": False, "BBB": True, "DRM": False}


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("section=AAA-BBB&station=BBB", 403),
        ("section=XXX-YYY", 403),
        ("section=NO-SUCH", 404),
        ("day=tomorrow", 400),
        ("day=9999-12-31", 400),
    ],
)
def test_another_book_or_a_bad_date_is_refused(signed_in, query, status):
    assert signed_in("AAA").get(f"/register?{query}").status_code == status


def test_the_page_takes_no_more_queries_for_more_trains(talk, signed_in):
    reader, counts = signed_in("AAA"), []
    talk.at(MIDNIGHT)
    for trains in (["12601"], ["12603", "12605", "12607"]):
        for train in trains:
            talk.pass_train(train)
        reader.get("/register")
        with CaptureQueriesContext(connection) as queries:
            assert trains[-1] in reader.get(f"/register?day={DAY}").text
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_page_reads_like_the_book(product, visit):
    talk = product.talk()
    talk.at(MIDNIGHT)
    talk.take_charge()
    talk.pass_train("12601", description="<b>Male</b>")
    talk("AAA", "correct", entry=3, field="description", value="Mail", reason="Mistyped")
    talk.go_on_paper()
    talk.ticket("12602", "down")
    page = visit(product, "AAA", "/register")
    page.get_by_label("Train", exact=True).fill("१२६०१")
    page.get_by_role("button", name="Find").click()
    assert_accessible(page)
    page.get_by_role("link", name="Alpha Road").click()

    mail = page.locator("tbody:target")
    expect(mail.locator("del")).to_have_text("<b>Male</b>")
    assert mail.locator("ins").bounding_box()["y"] < mail.locator("del").bounding_box()["y"]
    expect(mail.get_by_text("Bell 1, 2")).to_be_hidden()
    mail.get_by_text("8 signals").click()
    expect(mail.get_by_text("Bell 1, 2")).to_be_visible()
    red = "rgb(179, 38, 30)"
    on_ticket = page.get_by_role("rowheader", name="12602")
    expect(on_ticket).to_have_css("color", red)
    assert on_ticket.bounding_box()["x"] > mail.get_by_role("rowheader").bounding_box()["x"] + 300
    expect(page.locator(".book tbody").last).to_have_css("border-bottom-color", red)
    expect(page.locator(".take_charge td")).to_have_css("border-top-width", "2px")
    assert_accessible(page)
    page.get_by_role("link", name="Private Number log").click()
    expect(page.locator("tbody tr")).to_have_count(2)
    assert_accessible(page)

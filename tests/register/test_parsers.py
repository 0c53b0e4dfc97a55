"""Values as people type them."""

from datetime import date, datetime

import pytest

from interlock.fields import FIELDS
from register import clock, parsers
from register.clock import IST

NEAR = datetime(2026, 1, 31, 10, 20, tzinfo=IST)


@pytest.mark.parametrize(
    ("read", "written", "meant"),
    [
        (parsers.train, " 12 601 ", "12601"),
        (parsers.train, "१२६०१", "12601"),
        (parsers.train, "06001", "06001"),
        (parsers.train, "gfcj\u200b", "GFCJ"),
        (parsers.pn, "० ७", "07"),
        (parsers.station, "\xa0ｎａｎ", "NAN"),
        (parsers.flag, " Yes", True),
        (lambda it: parsers.choice(it, ["tail_lamp"]), "Tail Lamp", "tail_lamp"),
    ],
)
def test_a_value_is_read_as_it_was_meant(read, written, meant):
    assert read(written) == meant


@pytest.mark.parametrize("written", ["1015", "10:15", "10.15", " 10 15 ", "१०:१५", "10 : 15", "10-15", "1015 hrs"])
def test_a_time_is_read_as_it_was_meant(written):
    assert parsers.moment(written, NEAR) == NEAR.replace(minute=15)


def test_a_clock_time_is_the_last_such_time_or_the_next():
    assert parsers.moment("2350", NEAR) == datetime(2026, 1, 30, 23, 50, tzinfo=IST)
    assert parsers.moment("915", NEAR, ahead=True) == datetime(2026, 2, 1, 9, 15, tzinfo=IST)


@pytest.mark.parametrize(
    "written",
    [
        *("04-12-2026", "4/12/26", "04.12.2026", "4 12 26", "04122026", "०४-१२-२०२६", " 4 - 12 - 2026. "),
        *("4 Dec 2026", "04-DEC-26", "4Dec26", "4th December, 2026", "Dec 4, 2026", "December 4 2026", "4 दिसंबर 2026"),
        *("2026-12-04", "2026-12-4", "2026/12/04", "20261204", "2026-W49-5"),
    ],
)
def test_a_date_is_read_day_first(written):
    assert parsers.day(written) == date(2026, 12, 4)


def test_today_and_yesterday_are_by_indian_time(monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: datetime(2026, 1, 1, 0, 10, tzinfo=IST))
    assert [parsers.day(it) for it in ("Today", "आज")] == [date(2026, 1, 1)] * 2
    assert [parsers.day(it) for it in ("yesterday", "कल")] == [date(2025, 12, 31)] * 2


def test_only_any_day_goes_back_before_the_register():
    assert parsers.any_day("1-2-98") == parsers.any_day("1 \u095eरवरी 1998") == date(1998, 2, 1)
    with pytest.raises(ValueError, match="2000 to 2999"):
        parsers.day("1-2-98")


@pytest.mark.parametrize("written", ["2026-09", "09-2026", "9/26", "Sept 2026", "sep-26", "सितम्बर २०२६"])
def test_a_month_is_read_as_its_first_day(written):
    assert parsers.month(written) == date(2026, 9, 1)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[("4:05 pm", "16:05"), ("405PM", "16:05"), ("4 p.m.", "16:00"), ("16.05 pm", "16:05"), ("10 am", "10:00")],
        *[("12:10 am", "00:10"), ("12:10 pm", "12:10"), ("0000", "00:00"), ("10.15 Hrs.", "10:15"), ("245", "02:45")],
        ("2026-03-01T04:45:30Z", "10:15"),
    ],
)
def test_a_time_is_placed_on_its_day(written, meant):
    assert parsers.time_on(NEAR.date(), written).isoformat() == f"2026-01-31T{meant}:00+05:30"


def test_2400_ends_a_day():
    midnight = datetime(2026, 2, 1, tzinfo=IST)
    assert parsers.time_on(NEAR.date(), "2400") == parsers.moment("24:00", NEAR, ahead=True) == midnight
    assert parsers.moment("2400", midnight) == parsers.moment("31-01-2026 2400", NEAR) == midnight


@pytest.mark.parametrize(
    "written",
    ["28-01-2026 16:05", "28 Jan 26, 4.05 pm", "28012026 1605", "2026-01-28T10:35Z", "20260128T160500+0530"],
)
def test_a_time_may_have_its_date(written):
    assert parsers.moment(written, NEAR) == datetime(2026, 1, 28, 16, 5, tzinfo=IST)


@pytest.mark.parametrize(
    ("read", "written"),
    [
        (parsers.pn, "7"),
        (parsers.pn, 47),
        (parsers.train, "=1+1"),
        (parsers.digits, True),
        (parsers.instant, "2026-01-31T10:15"),
        *((parsers.any_day, it) for it in ("12/24/2026", "31-02-2026", "24-12", "Dec 26", "24-12-202", "", 20261224)),
        *((parsers.month, it) for it in ("13-2026", "2026", "2026-12-24", "today")),
        *(
            (lambda it: parsers.moment(it, NEAR), it)
            for it in ("2460", "2401", "10", "10 hrs", "16:05 am", "0:10 pm", "31-01-2026", "2026-01-31 10:15")
        ),
        (lambda it: parsers.text(it, 10), "a\x1bb"),
    ],
)
def test_what_could_be_misread_is_refused(read, written):
    with pytest.raises(ValueError, match=r"must be|control character"):
        read(written)


def test_a_train_is_signalled_with_values_as_typed(talk):
    talk("AAA", " Enquire", station="aaa", line="UP", train="१२ ६०१")
    pn = talk("BBB", "give_pn", line="up", train="12601")["pn"]
    heard = " ".join(pn).translate(str.maketrans("0123456789", "०१२३४५६७८९"))
    assert talk("AAA", "ask_line_clear", line=" up ", train="12601 ", pn=heard)["pn"] == pn


@pytest.mark.parametrize(
    ("name", "written", "meant"),
    [
        ("waiting", "12601 12603, 12605", ["12601", "12603", "12605"]),
        ("waiting", "LE 40123, 12601", ["LE 40123", "12601"]),
        ("last_pns", "11 22, 33", ["11", "22", "33"]),
        ("unavailable", "block_phone station_phone, control", ["block_phone", "station_phone", "control"]),
    ],
)
def test_a_list_may_mix_spaces_and_commas(name, written, meant):
    assert parsers.READERS[FIELDS[name].kind](written, FIELDS[name]) == meant

"""Values as people type them."""

from datetime import datetime

import pytest

from register import parsers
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
    ("read", "written"),
    [
        (parsers.pn, "7"),
        (parsers.pn, 47),
        (parsers.train, "=1+1"),
        (parsers.digits, True),
        (parsers.instant, "2026-01-31T10:15"),
        (lambda it: parsers.moment(it, NEAR), "2460"),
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

"""Values as people type them."""

from datetime import datetime

import pytest

from interlock.fields import FIELDS
from register import typed
from register.clock import IST

NEAR = datetime(2026, 1, 31, 10, 20, tzinfo=IST)


@pytest.mark.parametrize(
    ("read", "written", "meant"),
    [
        (typed.train, " 12 601 ", "12601"),
        (typed.train, "१२६०१", "12601"),
        (typed.train, "06001", "06001"),
        (typed.train, "gfcj\u200b", "GFCJ"),
        (typed.pn, "० ७", "07"),
        (typed.station, "\xa0ｎａｎ", "NAN"),
        (typed.flag, " Yes", True),
        (lambda it: typed.choice(it, ["tail_lamp"]), "Tail Lamp", "tail_lamp"),
    ],
)
def test_a_value_is_read_as_it_was_meant(read, written, meant):
    assert read(written) == meant


@pytest.mark.parametrize("written", ["1015", "10:15", "10.15", " 10 15 ", "१०:१५", "10 : 15", "10-15", "1015 hrs"])
def test_a_time_is_read_as_it_was_meant(written):
    assert typed.moment(written, NEAR) == NEAR.replace(minute=15)


def test_a_clock_time_is_the_last_such_time_or_the_next():
    assert typed.moment("2350", NEAR) == datetime(2026, 1, 30, 23, 50, tzinfo=IST)
    assert typed.moment("915", NEAR, ahead=True) == datetime(2026, 2, 1, 9, 15, tzinfo=IST)


@pytest.mark.parametrize(
    ("read", "written"),
    [
        (typed.pn, "7"),
        (typed.pn, 47),
        (typed.train, "=1+1"),
        (typed.digits, True),
        (typed.instant, "2026-01-31T10:15"),
        (lambda it: typed.moment(it, NEAR), "2460"),
        (lambda it: typed.text(it, 10), "a\x1bb"),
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
    assert typed.READERS[FIELDS[name].kind](written, FIELDS[name]) == meant

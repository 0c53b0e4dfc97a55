"""Trains go by the names that staff write, through every way in."""

from django.core.management import call_command
from django.utils.html import escape

from interlock.fields import FIELDS
from register import parsers


def test_a_name_is_the_same_from_any_keyboard():
    typed = ["bost’n’", 'BOST"N"', "BOST`N`", "boxn[e]", "S&T  spl", "BCN–2"]
    assert list(map(parsers.train, typed)) == [*["BOST'N'"] * 3, "BOXN(E)", "S&T SPL", "BCN-2"]


def test_a_list_is_parted_between_its_trains():
    for typed, trains in {
        "DN MEMU, LE 30245": ["DN MEMU", "LE 30245"],
        "DN MEMU\nBOXN LOAD": ["DN MEMU", "BOXN LOAD"],
        "le 30245": ["LE 30245"],
        "12601 GFCJ S&T SPL BOXN (E)": ["12601", "GFCJ", "S&T SPL", "BOXN (E)"],
        "12601 12603, BOST'N'": ["12601", "12603", "BOST'N'"],
    }.items():
        assert parsers.READERS["trains"](typed, FIELDS["trains"]) == trains


def test_such_a_train_is_worked_shown_and_found(talk, signed_in, capsys):
    name = "S&T BOST'N'(E) #2"
    talk.line_clear(name.lower())
    master = signed_in("AAA")
    for page in ("/console", "/register"):
        assert escape(name) in master.get(page).text
    call_command("search", name)
    assert name in capsys.readouterr().out
    sought = {"train": name.lower()}
    assert master.get("/register/search", sought).context["found"]
    assert len(signed_in("DRM").get("/api/v1/registers", sought).json()["results"]) == 2

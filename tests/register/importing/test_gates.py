from io import BytesIO

import pytest

from interlock.state import Gate
from register.importing.gates import Gates
from register.importing.plan import import_file
from register.models import Section, Staff

HEAD = "section,gate,station,kind\n"


def load(text, by=None, **more):
    return import_file(Gates, BytesIO(text.encode()), by and Staff.objects.get(staff_id=by), **more)


def gates():
    return Section.objects.get(pk="AAA-BBB").gates


def test_an_offices_list_is_read_and_puts_the_gate_in_the_way(talk):
    text = (
        "List of level crossings\nSl. No.,Block Section,L.C. No.,Km,Connected to,Interlocked/Non-interlocked\n"
        "1,AAA - BBB,LC No. 21,Km 77/3,BBB,Non-Interlocked\n2,BBB-AAA,22a,-,aaa,I/L\nTotal,2"
    )
    assert not load(text).problems
    assert gates() == (Gate("21", "BBB", False, "77/3"), Gate("22A", "AAA", True))
    assert not load(text).changes
    talk("AAA", "enquire", line="up", train="1")
    talk("AAA", "ask_line_clear", line="up", train="1", pn=talk("BBB", "give_pn", line="up", train="1")["pn"])
    assert talk.refused("BBB", "give_line_clear", line="up", train="1")["code"] == "gates_closed"
    talk("AAA", "advise_gate", line="up", train="1", gate="22a")

    (change,) = load(HEAD + "AAA-BBB,21,BBB,removed").changes
    assert change.details == "gate 21: non_interlocked, BBB, km 77/3 → removed"
    talk("BBB", "give_line_clear", line="up", train="1")


@pytest.mark.parametrize(
    ("rows", "by", "column"),
    [
        ("AAA-CCC,21,AAA,NI", None, "section"),
        ("AAA-BBB,21,CCC,NI", None, "station"),
        ("AAA-BBB,21,AAA,manned", None, "kind"),
        ("AAA-BBB,21,AAA,NI\nBBB-AAA,21,AAA,I", None, "gate"),
        ("AAA-BBB,21,AAA,NI", "ADMIN-N", "section"),
    ],
)
def test_a_wrong_row_is_named_and_nothing_is_saved(tokens, rows, by, column):
    assert [it.column for it in load(HEAD + rows, by).problems] == [column]
    assert gates() == ()

import pytest
from django.db import connection

from register.models import Entry, Section
from register.sections import verification
from tests.evidence.forging import in_entry, rewritten
from tests.evidence.running import ENGINES, sql


def edit(seq, change):
    return f"UPDATE register_entry SET {change} WHERE seq = {seq}"


def section(change):
    return f"UPDATE register_section SET {change} WHERE id = 'AAA-BBB'"


def column(seq, name, value):
    return [edit(seq, f"{name} = {value}")], f"entry {seq} was edited: its `{name}` column"


TAMPERING = [
    ([edit(7, "body = replace(body, '12627', '12629')")], "entry 7 was edited"),
    ([edit(9, "body = 'x'"), edit(5, "body = body || ' '")], "entry 5 was edited"),
    ([edit(1, "hash = 'f' || hash")], "entry 1 was edited: it does not match its hash"),
    ([edit(6, "body = CAST(x'ff' AS TEXT)")], "entry 6 cannot be read"),
    ([edit(6, "body = x'ff'")], "entry 6 cannot be replayed"),
    (["DELETE FROM register_entry WHERE seq = 1"], "entry 1 is missing"),
    (["DELETE FROM register_entry WHERE seq IN (8, 11)"], "entry 8 is missing"),
    (["DELETE FROM register_entry WHERE seq > 15"], "entry 16 is missing"),
    (["DELETE FROM register_entry"], "entry 1 is missing"),
    ([edit(5, "seq = 99"), edit(6, "seq = 5"), edit(99, "seq = 6")], "entry 5 was moved or removed: entry 6 is in"),
    ([edit(18, "seq = 0")], "an entry numbered 0 was added"),
    ([edit(18, "section_id = 'BBB-CCC'")], "entry 18 is missing"),
    column(3, "action", "'note'"),
    column(3, "station", "'BBB'"),
    column(3, "staff_id", "'AAA2'"),
    column(3, "line", "'down'"),
    column(3, "train", "'1'"),
    column(3, "run", 0),
    column(5, "repeats", 0),
    column(3, "corrects", 1),
    column(3, "late", 1),
    column(3, "request_id", "'00000000000000000000000000000000'"),
    column(3, "at", "datetime(at, '-1 minute')"),
    column(3, "at", "replace(at, ' ', 'T')"),
    column(3, "recorded_at", "'yesterday'"),
    column(4, "pn", "'07'"),
    column(4, "pn", "'', salt = ''"),
    column(4, "pn", "'', salt = salt || pn"),
    column(3, "pn", "'07'"),
    ([section("head = 'f'")], "entry 18 was edited and hashed again, or the section's head was altered"),
    ([section("seq = 17")], "entry 18 was added, or the section's count was put back"),
    ([section("seq = 19")], "entry 19 is missing"),
    ([section("stored_state = ''")], "the stored state differs"),
    ([section("stored_state = replace(stored_state, '12627', '12629')")], "the stored state differs"),
    ([section("stored_state = '{'")], "the section's instrument or stored state cannot be read"),
    ([section("instrument = 'token'")], "the section's instrument was changed to one with other lines"),
    ([section("up_to_id = 'CCC'")], "the section's stations were altered"),
    (["DELETE FROM register_section WHERE id = 'AAA-BBB'"], "the section was removed"),
]


def test_verify_names_the_first_thing_that_was_altered(worked, tamper, tsr, subtests, monkeypatch):
    monkeypatch.setattr(verification, "BATCH", 4)
    for statements, expected in TAMPERING:
        with subtests.test(statements[0]):
            before = connection.savepoint()
            tamper(*statements)
            held, said = tsr("verify")
            connection.savepoint_rollback(before)
            assert not held
            assert f"AAA-BBB: {expected}" in said
    assert tsr("verify") == (True, "18 entries in 8 sections hold.\n0 signed checkpoints agree.\n")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"layout": ["semaphore", "standard"]}, "entry 3 cannot be replayed (KeyError)"),
        ({"fields": None}, "entry 3 cannot be replayed"),
        ({"v": 2}, "entry 3 is in format 2, which needs a later release"),
        ({"section": "BBB-CCC"}, "entry 3 belongs to section BBB-CCC"),
    ],
)
def test_a_well_hashed_body_that_cannot_be_replayed_is_reported(worked, tamper, changes, expected):
    tamper(*rewritten(in_entry(3, **changes)))
    assert verification.first_fault("AAA-BBB").startswith(expected)


def test_an_instrument_can_be_replaced_while_the_section_is_at_rest(worked, tsr):
    Section.objects.filter(pk="AAA-BBB").update(instrument="axle_counter_panel_double", rule_book="scr")
    assert tsr("verify")[0]
    worked.line_clear("12629")
    assert len({tuple(entry.data["layout"]) for entry in Entry.objects.all()}) == 2
    assert tsr("verify")[0]


def test_entries_made_during_the_check_raise_no_alarm(worked, monkeypatch):
    rows = verification._rows

    def rows_of_a_busy_section(*args):
        for row in rows(*args):
            worked("AAA", "note", text="Meanwhile")
            yield row

    monkeypatch.setattr(verification, "BATCH", 4)
    monkeypatch.setattr(verification, "_rows", rows_of_a_busy_section)
    assert verification.first_fault("AAA-BBB") == ""
    assert worked.look()["seq"] == 36


def test_one_section_can_be_checked_alone(worked, tamper, tsr):
    tamper(edit(3, "train = '1'"))
    assert tsr("verify", "bbb-ccc")[0]
    assert not tsr("verify", "aaa-bbb")[0]
    assert tsr("verify", "AAA-ZZZ") == (False, "There is no section AAA-ZZZ.")


@ENGINES
def test_several_processes_give_each_section_its_own_fault(new_product, engine):
    product = new_product(engine).serve()
    for it in ("AAA-BBB", "BBB-CCC"):
        product.talk(it).take_charge().pass_train("12627")
    assert product.tsr("verify", "--processes", "3").stdout.startswith("20 entries in 8 sections hold.")
    sql(product, "UPDATE register_section SET seq = 11 WHERE id = 'BBB-CCC'")
    done = product.tsr("verify", "--processes", "3", check=False)
    assert (done.returncode, done.stderr.splitlines()[1:]) == (1, ["BBB-CCC: entry 11 is missing"])

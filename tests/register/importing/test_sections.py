import pytest
from django.db import IntegrityError

from register.importing import sections as rules
from register.models import Change, Section, Station
from tests.register.importing.files import everything, faults, sections

AAA_BBB = "SOUTH,AAA,Alpha Road,BBB,Bravo Junction"


def test_a_file_can_be_tried_imported_and_imported_again(db):
    rows = ["PGT,A,Aye,B,Bee,token,5,scr,6,9", "pgt,B,,C,Sea,double_line,7,,,"]
    more = ",rule_book,passenger_minutes,goods_minutes"
    tried = sections(*rows, more=more, dry_run=True)
    assert not any(everything())
    assert list(map(str, sections(*rows, more=more).changes)) == list(map(str, tried.changes))
    columns = ("id", "division", "rule_book", "passenger_minutes", "goods_minutes")
    assert list(Section.objects.values_list(*columns)) == [
        ("A-B", "PGT", "scr", 6, 9),
        ("B-C", "PGT", "standard", None, None),
    ]
    before = everything()
    sections(*rows, more=more)
    sections("PGT,A,Aye,B,Bee,token,5")  # a column that is left out changes nothing
    assert everything() == before


def test_every_bad_row_is_reported_by_number_and_nothing_changes(tokens):
    before = everything()
    outcome = sections(
        "SOUTH,AAA,Renamed,NEW,New,token,5",
        "SOUTH,P,Pe,Q,Cue,semaphore,nan",
        "",
        "SOUTH,BBB,,AAA,,double_line,8",
        "SOUTH,NEW,,AAA,,token,5",
        "SOUTH,R,Ar,R,Ar,token,5",
        "SOUTH,S,,T,Tea,token,5",
        "SOUTH,NEW,Other name,U,You,token,5",
        "SOUTH,AAA,,NEW,,token,6",
        "SOUTH,V-1,Vee,W,Double,token,0",
        "SOUTH,X,Ex,Y,Why,token,5,5",
    )
    assert faults(outcome) == [
        *[(3, "instrument"), (3, "km"), (5, "up_to"), (6, "up_to"), (7, "up_to"), (8, "up_from_name")],
        *[(9, "up_from_name"), (10, "up_to"), (11, "up_from"), (11, "km"), (12, "")],
    ]
    assert str(outcome.problems[0]).startswith("Row 3: instrument “semaphore” must be one of: double_line")
    assert everything() == before


def test_the_database_itself_keeps_one_log_to_a_track(tokens):
    with pytest.raises(IntegrityError):
        Section.objects.create(id="BBB-AAA", division_id="SOUTH", up_from_id="BBB", up_to_id="AAA", km=8)


def test_names_and_lengths_change_under_traffic(talk):
    talk.line_clear("12601")
    assert not sections("SOUTH,AAA,Alpha,BBB,,double_line,9").problems
    assert (Station.objects.get(pk="AAA").name, Section.objects.get(pk="AAA-BBB").km) == ("Alpha", 9)
    assert [it.details for it in Change.objects.order_by("pk")] == ["name: Alpha Road → Alpha", "km: 8 → 9"]
    talk.run("12601")


def test_an_instrument_or_rule_book_changes_only_at_rest(talk):
    def refit():
        panel = sections(f"{AAA_BBB},axle_counter_panel_double,8")
        return faults(panel) + faults(sections(f"{AAA_BBB},axle_counter_panel_double,8,scr", more=",rule_book"))

    talk.line_clear("12601")
    assert refit() == [(2, "instrument")] * 2
    assert faults(sections(f"{AAA_BBB},double_line,8,scr", more=",rule_book")) == [(2, "rule_book")]
    talk.run("12601")
    talk.go_on_paper()
    assert refit() == [(2, "instrument")] * 2
    talk.certify_and_resume()
    assert refit() == []
    talk.pass_train("12602")
    assert Section.objects.get(pk="AAA-BBB").entries.latest("seq").data["layout"] == [
        "axle_counter_panel_double",
        "scr",
    ]


def test_an_entry_made_during_an_import_is_seen_and_kept(talk, monkeypatch):
    take, trains = rules.Sections.take, iter([("12601", "up"), ("12602", "down")])

    def after_a_line_clear(plan, *row):
        talk.line_clear(*next(trains))
        take(plan, *row)

    monkeypatch.setattr(rules.Sections, "take", after_a_line_clear)
    assert faults(sections(f"{AAA_BBB},axle_counter_panel_double,8")) == [(2, "instrument")]
    assert not sections(f"{AAA_BBB},double_line,9").problems
    assert talk.look()["lines"]["down"]["train"] == "12602"

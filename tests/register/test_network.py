"""Third lines, and sections that are closed, split, doubled or renamed."""

import io
import json
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command

from forms import registers
from forms.models import Form
from interlock import Layout, State, Step, apply
from interlock.state import End, Hazard
from office.models import Bookmark
from office.report import issuing
from register import clock
from register.inquiry import writing
from register.models import Change, Section
from register.sections import log_reader, verification
from tests.forms.printed import text_of
from tests.register.importing.files import everything, faults, sections

AAA_BBB = "SOUTH,AAA,,BBB,"


def section(section_id="AAA-BBB"):
    return Section.objects.get(pk=section_id)


def last_entry(section_id="AAA-BBB"):
    return section(section_id).entries.latest("seq").data


def close(section_id="AAA-BBB", reason="Dismantled"):
    call_command("close_section", section_id, reason=reason, stdout=io.StringIO())


def every_log_holds():
    return list(verification.faults(None)) == []


def test_a_third_line_has_its_own_register_and_is_named_by_its_track(talk, signed_in):
    assert not sections(f"{AAA_BBB},axle_counter_panel,8,TWELVELETTER", more=",track").problems
    talk.line_clear("12601")
    talk.section, talk.route = "AAA-BBB-TWELVELETTER", "/api/v1/sections/AAA-BBB-TWELVELETTER"
    talk.take_charge().go_on_paper()
    talk.ticket("70001", "single", "BBB")
    third = section(talk.section)
    assert "AAA and BBB, TWELVELETTER" in third.entries.get(action="suspend").data["message"]["text"]
    assert "(BBB), TWELVELETTER" in third.failures.get().messages.first().text
    assert Form.objects.get(type="T/D 1425").versions.last().content["track"] == "TWELVELETTER"
    assert "(BBB), TWELVELETTER" in text_of(registers.register_pdf(third, "AAA", clock.today()))
    assert "BBB TWELVELETTER <span>Bravo Junction" in signed_in("AAA").get("/console").text
    assert every_log_holds()


def test_two_rows_for_one_pair_never_merge_silently(tokens):
    before, twin = everything(), "SOUTH,P,Pe,Q,Cue,token,5"
    assert "give it a track" in sections(twin, twin, dry_run=True).notes[0]
    assert faults(sections(twin, "SOUTH,P,,Q,,double_line,5")) == [(3, "up_to")]
    assert faults(sections(f"{twin},", "SOUTH,Q,,P,,token,5,2ND", more=",track")) == [(3, "up_to")]
    assert faults(sections(f"{twin},THIRTEENLONGS", more=",track")) == [(2, "track")]
    assert everything() == before
    assert not sections(f"{twin},", f"{twin},2ND", more=",track").problems
    assert faults(sections("SOUTH,P,,Q,,tokenless_handle,5")) == [(2, "instrument")]  # which of the two?
    assert "needs a track" in sections(f"{AAA_BBB},token,8", dry_run=True).notes[0]


def test_a_section_closes_only_at_rest_and_then_takes_nothing(talk, signed_in):
    talk.line_clear("12601")
    for arguments, cause in ((["AAA-BBB"], "not at rest"), (["NO-SUCH"], "no section"), (["BBB-CCC", " "], "empty")):
        with pytest.raises(CommandError, match=cause):
            close(*arguments)
    talk.run("12601")
    assert "AAA-BBB" in signed_in("SE").get("/instruments").text  # and is now remembered
    close("aaa-bbb")
    assert (talk.entries()[-1]["action"], talk.entries()[-1]["ink"]) == ("close_section", "red")
    assert talk.refused("AAA", "take_charge", test="passed")["code"] == "section_closed"
    assert (talk.look()["closed"], talk.look()["available"]) == (True, [])
    with pytest.raises(CommandError, match="already closed"):
        close()
    for who, page in (("BBB", "/console"), ("CTRL", "/board"), ("SE", "/instruments")):
        answer = signed_in(who).get(page)
        assert answer.status_code == 200
        assert "AAA-BBB" not in answer.text
    assert "no block section in use" in signed_in("AAA").get("/console").text
    assert "Dismantled" in signed_in("AAA").get("/register?section=AAA-BBB").text
    assert "stays closed" in sections(f"{AAA_BBB},double_line,8").notes[0]
    assert faults(sections(f"{AAA_BBB},token,8")) == [(2, "up_to")]
    assert every_log_holds()
    Section.objects.filter(pk="AAA-BBB").update(closed=False)
    assert "opened again" in verification.first_fault("AAA-BBB")


def test_a_caution_survives_a_refit_and_keeps_its_section_open(talk):
    talk.signal("AAA", "impose_caution", line="up", km="4", speed=20, reason="Weld", each_train=True)
    with pytest.raises(CommandError, match="cautions in force, under entries 3"):
        close()
    assert not sections("SOUTH,AAA,,BBB,,tokenless_handle,8").problems
    talk.line_clear("1", "single")
    assert talk.refused("AAA", "train_entering", line="single", train="1")["code"] == "has_caution_order"


def test_no_request_can_change_the_network(talk, signed_in):
    for who in ("AAA", "ADMIN"):
        talk.refused(who, "close_section", 400, reason="Tired")
    sections("SOUTH,AAA,Alpha,BBB,,double_line,8")
    renaming = talk.entries()[-1]["seq"]
    talk.refused("AAA", "correct", entry=renaming, field="remarks", value="Beta", reason="Slip")
    talk.refused("AAA", "signal_in_error", entry=renaming)
    assert signed_in("AAA").get("/console/AAA-BBB/AAA/step?action=correct").status_code == 200


def test_a_file_splits_a_section_and_can_be_imported_again(talk):
    rows = ["SOUTH,AAA,,MID,Middle,double_line,3,AAA-BBB", "SOUTH,MID,,BBB,,double_line,5,AAA-BBB"]
    Section.objects.filter(pk="AAA-BBB").update(
        stored_gates='[{"name": "12", "station": "AAA", "interlocked": true}]', route="Main"
    )
    talk.line_clear("12601")
    assert (2, "replaces") in faults(sections(*rows, more=",replaces"))
    talk.run("12601")
    for slip in ("NO-SUCH", "GGG-HHH", "AAA-MID"):
        assert faults(sections(f"SOUTH,AAA,,MID,Middle,token,3,{slip}", more=",replaces")) == [(2, "replaces")]
    assert "gates of AAA-BBB" in sections(*rows, more=",replaces").notes[0]
    assert last_entry()["fields"] == {"reason": "Replaced by AAA-MID, MID-BBB"}
    assert section("MID-BBB").route == "Main"
    assert sections(*rows, more=",replaces").changes == []
    assert every_log_holds()


def test_swapped_ends_can_be_put_right_after_the_first_entry(talk):
    assert not sections("SOUTH,BBB,,AAA,,double_line,8,AAA-BBB", more=",replaces").problems
    assert (section().closed, section("BBB-AAA").closed) == (True, False)


def test_every_replay_follows_a_change_of_lines(talk_on, signed_in):
    talk = talk_on("DDD-EEE")
    issuing.catch_up()
    talk.pass_train("56601", "single")
    assert not sections("SOUTH,DDD,,EEE,,double_line,8,scr", more=",rule_book").problems
    talk.line_clear("12601")
    talk.line_clear("12602", "down")
    doubled = section("DDD-EEE")
    assert list(log_reader.read_on(doubled))[-1].after == doubled.state
    assert every_log_holds()
    for _from_its_bookmark_and_from_the_start in range(2):
        issuing.catch_up()
        assert Bookmark.objects.get(section=doubled).seq == doubled.seq
        Bookmark.objects.all().delete()
    printed = text_of(registers.register_pdf(doubled, "EEE", clock.today()))
    assert printed.index("T.14") < printed.index("56601") < printed.index("T.15") < printed.index("12602")
    assert "Formerly: Tokenless handle type" in printed
    assert signed_in("DDD").get("/register?section=DDD-EEE").text.count('<table class="book') == 2
    assert "Instrument changed" in signed_in("DDD").get("/console/DDD-EEE/DDD/register").text


def test_a_refit_drops_only_the_old_instruments_readings():
    old = State.new(Layout.of("A", "B", "token"))
    with_st = Hazard(3, "with_st", "A")
    old = old._replace(ends=(End("SM", tokens=4), End(on_paper=True)), gapped=True)
    old = old.with_line(old.line("single")._replace(hazards=(with_st,), last_at=7))
    new = apply(Layout.of("A", "B"), old, Step("change_instrument", "A", "", at=9))
    assert [(it.name, it.hazards, it.last_at) for it in new.lines] == [("up", (with_st,), 7), ("down", (with_st,), 7)]
    assert new._replace(lines=old.lines) == old._replace(ends=(End("SM"), End(on_paper=True)))


def test_a_log_with_a_refit_from_before_those_made_an_entry_still_holds(talk):
    Section.objects.filter(pk="AAA-BBB").update(instrument="axle_counter_panel_double")
    assert every_log_holds()
    talk.pass_train("12601")
    assert every_log_holds()


def test_the_past_keeps_its_names_and_its_instrument(talk, signed_in):
    then = clock.now() - timedelta(days=2)
    talk.at(then)
    talk.pass_train("12601")
    assert not sections("SOUTH,AAA,,BBB,Brand New,token,8").problems
    assert [last_entry(it)["facts"]["now"] for it in ("AAA-BBB", "BBB-CCC")] == ["Brand New"] * 2
    for day in (clock.day_of(then), clock.day_of(then) + timedelta(days=1)):
        page = signed_in("AAA").get(f"/register?section=AAA-BBB&day={day}").text.partition("<h1>")[2]
        for shown in (page, text_of(registers.register_pdf(section(), "AAA", day))):
            assert ("Bravo Junction" in shown, "SGE" in shown, "Brand New" in shown) == (True, True, False)
    writing.write(file := io.BytesIO(), section(), clock.day_of(then), clock.day_of(then))
    assert json.loads(file.getvalue().splitlines()[0])["stations"]["BBB"] == "Bravo Junction"
    last_month = clock.today().replace(day=1) - timedelta(days=1)
    assert "Bravo Junction" in text_of(registers.failure_register_pdf(section().up_to, last_month))
    assert "Brand New (BBB)" in text_of(registers.register_pdf(section(), "AAA", clock.today()))


def test_each_change_can_be_made_from_the_pages(talk, signed_in):
    admin, line = signed_in("ADMIN"), {"instrument": "token", "rule_book": "standard", "km": "8"}

    def saved(route, **form):
        return admin.post(f"/admin/{route}", form).status_code == 302

    assert admin.get("/admin/sections/new?beside=AAA-BBB").context["form"].initial["up_to"] == "BBB"
    assert not saved("sections/new", up_from="AAA", up_to="BBB", **line)
    assert saved("sections/new", up_from="AAA", up_to="BBB", track="3rd", **line)
    assert saved("sections/AAA-BBB-3RD", **line | {"instrument": "double_line"})
    assert (last_entry("AAA-BBB-3RD")["staff_id"], section().seq) == ("ADMIN", 2)
    talk.line_clear("12601")
    assert saved("stations/AAA", name="Alpha")
    assert not saved("sections/AAA-BBB/close", reason="Dismantled", sure="on")
    assert not saved("sections/AAA-BBB/split", up_to="MID", up_to_name="Middle", km="3")
    talk.run("12601")
    for slip in ({"km": "8"}, {"km": "far"}, {"up_to": "BBB"}, {"up_to": "CCC"}, {"up_to_name": ""}):
        assert not saved("sections/AAA-BBB/split", **{"up_to": "MID", "up_to_name": "Middle", "km": "3"} | slip)
    assert saved("sections/AAA-BBB/split", up_to="mid", up_to_name="Middle", km="3")
    assert (section("AAA-MID").km, section("MID-BBB").km) == (3, 5)
    assert saved("sections/AAA-BBB-3RD/close", reason="Dismantled", sure="on")
    assert Change.objects.latest("pk").details == "closed: No → Yes; reason: Dismantled"
    assert "Dismantled" in admin.get("/admin/sections/AAA-BBB-3RD").text
    assert every_log_holds()

"""Striking a value through in a station's log."""

from uuid import uuid4

from register import clock
from register.journal import kinds
from tests.forms.printed import Printed, text_of
from tests.support.yard import Yard


def corrected(entry, field, value):
    return {"entry": entry["seq"], "field": field, "value": value, "reason": "Mistyped"}


def test_a_wrong_number_is_struck_through_and_the_line_follows(call, drain, yard, signed_in):
    nomination = yard("nominate", train="21601", running_line="1")
    block = yard("block_running_line", running_line="2", reason="Stabled lod")
    yard("correct", **corrected(nomination, "train", "12601"))
    page = signed_in("BBB")
    assert 'name="entry" value="2"' in page.get("/station?correct=2").text
    sent = {"id": uuid4(), "action": "correct", **corrected(block, "reason", "Stabled <load>")}
    assert page.post("/station", sent).status_code == 302

    assert yard.line("1") == ("nominated", "12601")
    assert "<del>21601</del> <ins>12601</ins>" in page.get("/station").text
    assert "Stabled &lt;load&gt;" in page.get("/station/lines").text
    first = call("DRM", "GET", f"{yard.route}/entries", None)[1]["results"][0]
    assert (first["train"], [it["value"] for it in first["corrections"]]) == ("21601", ["12601"])
    printed = Printed(call, drain)
    own = text_of(printed.pdf(f"/api/v1/station-registers/BBB/{clock.today()}.pdf"), "-raw")
    assert "12601 (corrected from “21601”)" in own and "BBB.STATION" in own
    assert "Running line 2." in printed.register(clock.today(), "BBB")
    assert list(kinds.KINDS[".STATION"].faults()) == []


def test_no_correction_moves_a_line_or_alters_an_authority(call, talk):
    yard = Yard(call, "BBB", "1", "2", "3", station_class="A")
    first, second = (yard("nominate", train=it, running_line=line) for it, line in (("12601", "1"), ("12603", "2")))
    yard("block_running_line", running_line="3", reason="Stabled load")
    t509 = yard("nominate", train="12605", running_line="3", obstructed=True, loco_pilot="LP")
    talk.line_clear("12601")
    for code, request in {
        "own_entry": corrected({"seq": 99}, "train", "12607"),
        "descriptive_value": corrected(second, "running_line", "3"),
        "number_not_taken": corrected(second, "train", "12601"),
        "no_line_clear_on_it": corrected(first, "train", "12607"),
        "authority_unaltered": corrected(t509, "train", "12607"),
    }.items():
        assert yard.refused("correct", **request)["code"] == code


def test_a_refusal_links_to_a_card_that_states_it(yard, signed_in):
    page = signed_in("BBB")
    yard("block_running_line", running_line="1", reason="Load")
    code = yard.refused("nominate", train="12601", running_line="1")["code"]
    sent = {"id": uuid4(), "action": "nominate", "train": "12601", "running_line": "1"}
    assert f"/help/rules/station-nominate#{code}" in page.post("/station", sent).text
    assert f'id="{code}"' in page.get("/help/rules/station-nominate").text

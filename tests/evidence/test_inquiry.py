import hashlib
import json
from datetime import timedelta

import pytest

from register import checkpoints, clock
from register.inquiry.checking import Checker
from register.journal import chain
from register.models import Entry
from register.sections.verification import Fault
from tests.evidence.forging import in_entry, rewritten
from tests.support.railway import Talk
from tests.support.yard import Yard


@pytest.fixture
def day(call):
    """The day of entries 11 to 20. Entry 20 gives a PN that is never repeated, and entry 22 corrects entry 11."""
    talk, day = Talk(call, "AAA-BBB"), clock.today() - timedelta(days=3)
    talk.at(clock.span(day)[0] - timedelta(hours=1))
    talk.take_charge().pass_train("12626")
    talk.at(clock.span(day)[0] + timedelta(hours=9))
    talk.pass_train("12627", description="कर्नाटक Express")
    talk("BBB", "enquire", line="down", train="12628")
    talk("AAA", "give_pn", line="down", train="12628")
    talk.at(None)
    talk("AAA", "note", text="Another day")
    talk("AAA", "correct", entry=11, field="description", value="Karnataka Express", reason="Misspelt")
    talk.refused("BBB", "ask_line_clear", line="down", train="12628", pn="07")
    return day


@pytest.fixture
def export(day, tsr, tmp_path):
    path = tmp_path / "inquiry.jsonl"
    assert tsr("inquiry_export", "aaa-bbb", day, day, path)[0]
    return path


def test_it_is_checked_on_a_machine_with_no_database(export, new_product):
    elsewhere = new_product(None)
    key, printed = checkpoints.public_key(), "\n".join(checkpoints.covering("AAA-BBB", 20).printed())
    said = elsewhere.tsr("check_inquiry", export, "--public-key", key, "--checkpoint", printed, "--list").stdout
    assert "entries 11 to 20 hold, and 2 signed checkpoints agree" in said
    assert "1 later corrections" in said and "कर्नाटक Express" in said and "Karnataka Express" in said
    assert not list(elsewhere.data.glob("*.sqlite3*"))


def test_it_is_not_taken_on_its_own_word(export, tsr, settings):
    assert tsr("check_inquiry", export)[0]
    settings.CHECKPOINT_KEY = "the key of some other installation"
    held, said = tsr("check_inquiry", export)
    assert not held and "not one that you trust" in said


def test_it_opens_repeated_pns_and_gives_no_way_to_an_unrepeated_one(day, call):
    status, content = call("TI", "GET", f"/api/v1/sections/AAA-BBB/inquiry?from={day}&to={clock.today()}")
    lines = {line.get("entry"): line for line in map(json.loads, content.splitlines())}
    repeated, secret = Entry.objects.get(seq=12), Entry.objects.get(seq=20)
    assert status == 200
    assert hashlib.sha256((lines[12]["salt"] + repeated.pn).encode()).hexdigest() == repeated.data["pn_seal"]
    assert lines[20].keys() == {"entry", "body", "hash"}
    assert b'"attempt"' in content
    for clue in (secret.salt, secret.fingerprint, secret.section.attempts.get().fingerprint):
        assert clue.encode() not in content


def test_any_change_to_it_is_named(export, subtests):
    lines = export.read_bytes().splitlines(keepends=True)

    def changed(index, **changes):
        return [*lines[:index], json.dumps(json.loads(lines[index]) | changes).encode() + b"\n", *lines[index + 1 :]]

    for expected, forged in {
        "entry 13 does not match its hash": changed(3, body=json.loads(lines[3])["body"].replace("12627", "12629")),
        "entry 13 was moved or removed": lines[:3] + lines[4:],
        "entry 14 was moved or removed": [*lines[:4], lines[5], lines[4], *lines[6:]],
        "entry 20 is missing": lines[:10] + lines[12:],
        "Private Number of entry 12": changed(2, pn="07"),
        "its signature does not match": lines[:-2] + lines[-1:],
        "signature does not match": changed(0, to="2000-01-01"),
        "cut short": lines[:-1],
        "does not end with a signature": changed(len(lines) - 1, body="{}"),
        "added after the signature": [*lines, lines[1]],
        "line 6 is damaged": [*lines[:5], lines[5][:40]],
        "not an inquiry export": [b"PK\x03\x04\xff"],
    }.items():
        with subtests.test(expected), pytest.raises(Fault, match=expected):
            Checker([checkpoints.public_key()]).check(forged)


def test_a_printed_checkpoint_exposes_a_forger_who_holds_the_key(day, tamper, tsr, tmp_path, settings):
    printed = str(checkpoints.covering("AAA-BBB", 20))
    tamper(*rewritten(in_entry(12, staff_name="Another")))
    forged = tmp_path / "forged.jsonl"
    assert "the chain was rewritten" in tsr("inquiry_export", "AAA-BBB", day, day, forged)[1]
    assert not forged.exists()

    settings.CHECKPOINT_DIR = tmp_path / "emptied"
    assert tsr("inquiry_export", "AAA-BBB", day, day, forged)[0] and tsr("check_inquiry", forged)[0]
    assert "contradict the checkpoint" in tsr("check_inquiry", forged, "--checkpoint", printed)[1]


def test_an_entry_edited_after_its_checkpoint_is_not_exported(day, tamper, call):
    checkpoints.covering("AAA-BBB", 22)
    body = chain.canonical(Entry.objects.get(seq=13).data | {"staff_name": "Another"})
    tamper(("UPDATE register_entry SET body = %s WHERE seq = 13", [body]))
    status, answer = call("DRM", "GET", f"/api/v1/sections/AAA-BBB/inquiry?from={day}&to={day}")
    assert status == 409 and "entry 13" in answer["message"]


def test_who_may_ask_and_for_what(day, export, call, tsr):
    def status(who, first, last):
        return call(who, "GET", f"/api/v1/sections/AAA-BBB/inquiry?from={first}&to={last}")[0]

    assert [status(who, day, day) for who in ("TI", "DRM", "AAA", "SE", "TI-N", None)] == [200, 200, 403, 403, 403, 401]
    assert status("TI", day - timedelta(days=30), day) == 200
    assert status("TI", day - timedelta(days=31), day) == status("TI", day, day - timedelta(days=1)) == 400
    assert status("TI", "9999-12-31", "9999-12-31") == status("TI", "", "") == 400
    assert status("TI", "2001-01-01", "2001-01-01") == 404
    assert "exists already" in tsr("inquiry_export", "AAA-BBB", day, day, export)[1]
    assert "No such file" in tsr("check_inquiry", export.with_name("absent"))[1]


def test_it_carries_the_log_of_each_station_and_shows_an_edit_to_it(talk, call):
    yard = Yard(call, "BBB", "1", "2")
    yard("block_running_line", running_line="1", reason="Stabled load")
    yard.refused("nominate", train="12601", running_line="1")
    content = call("TI", "GET", f"/api/v1/sections/AAA-BBB/inquiry?from={clock.today()}&to={clock.today()}")[1]
    lines, checker = content.splitlines(keepends=True), Checker([checkpoints.public_key()])
    checker.check(lines)
    assert (checker.counts["station_entry"], checker.counts["attempt"]) == (1, 1)
    with pytest.raises(Fault, match=r"BBB\.STATION: entry 1 does not match"):
        Checker([checkpoints.public_key()]).check(it.replace(b"Stabled", b"Running") for it in lines)

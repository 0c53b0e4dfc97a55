import re
import shutil
from datetime import timedelta
from uuid import uuid4

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from failures.models import Failure
from register import checkpoints, clock
from register.checkpoints import Checkpoint, Contradiction, checkpoint_files
from register.models import Entry, Job, Section
from tests.evidence.forging import in_entry, rewritten
from tests.forms.printed import Printed
from tests.support.railway import Talk

FORGERIES = {
    "cut tail": (lambda: rewritten(keep=13), "entry 14 is missing"),
    "rewritten chain": (lambda: rewritten(in_entry(12, staff_name="Another")), "the chain was rewritten"),
    "section removed": (
        lambda: ["DELETE FROM register_entry", "DELETE FROM register_section WHERE id = 'AAA-BBB'"],
        "entry 1 is missing",
    ),
}


def files(settings):
    return sorted(settings.CHECKPOINT_DIR.rglob("*.txt"))


def stored(settings):
    return [Checkpoint.parse(line)[:2] for file in files(settings) for line in file.read_text().splitlines()]


@pytest.mark.parametrize("forgery", FORGERIES)
def test_only_a_checkpoint_exposes_a_thorough_forgery(worked, tamper, tsr, settings, forgery):
    statements, expected = FORGERIES[forgery]
    printed = " ".join(checkpoints.covering("AAA-BBB", 18).printed())
    tamper(*statements())

    held, said = tsr("verify")
    assert not held and f"AAA-BBB: {expected}" in said
    signed, said = tsr("checkpoint")
    assert not signed and expected in said and len(stored(settings)) == 1

    shutil.rmtree(settings.CHECKPOINT_DIR)
    assert tsr("verify")[0], "the chain alone shows nothing"
    held, said = tsr("verify", "--checkpoint", printed)
    assert not held and expected in said


def test_a_rewrite_is_placed_between_two_checkpoints(worked, tamper, tsr, monkeypatch):
    monkeypatch.setattr(checkpoint_files, "PER_FOLDER", 4)
    assert [checkpoints.covering("AAA-BBB", seq).seq for seq in (5, 10, 14, 18, 6, 1, 14)] == [5, 10, 14, 18, 10, 5, 14]
    tamper(*rewritten(in_entry(12, staff_name="Another")))
    assert "starting within entries 11 to 14" in tsr("verify")[1]


def test_an_edited_entry_is_never_signed(worked, tamper, settings):
    tamper("UPDATE register_entry SET body = body || ' ' WHERE seq = 7")
    with pytest.raises(Contradiction, match="entry 7"):
        checkpoints.covering("AAA-BBB", 18)
    assert not files(settings)


def test_the_job_signs_what_has_grown_and_passes_over_a_forgery(worked, talk_on, tamper, drain, settings):
    def run_job():
        Job.objects.filter(kind="checkpoint").update(due_at=clock.now())
        drain()
        return stored(settings)

    assert run_job() == run_job() == [("AAA-BBB", 18)]
    tamper(*rewritten(keep=10))
    worked.pass_train("12630")
    worked.pass_train("12631")
    talk_on("BBB-CCC")
    assert run_job() == [("AAA-BBB", 18), ("BBB-CCC", 2)]
    assert "AAA-BBB" in Job.objects.get(kind="checkpoint").error


def test_a_printed_checkpoint_is_taken_as_people_type_it(worked, tsr):
    heading, *digits = checkpoints.covering("AAA-BBB", 18).printed()
    heading = heading.lower().replace(" 18 ", "  १८ ").replace(" 20", " २०")
    typed = "\n".join([heading, *(line.upper().replace("0", "O").replace("1", "l") for line in digits)])
    assert tsr("verify", "--checkpoint", typed)[1].endswith("2 signed checkpoints agree.\n")
    assert "is mistyped" in tsr("verify", "--checkpoint", typed.replace("१८", "17"))[1]
    assert "this has 191" in tsr("verify", "--checkpoint", typed[:-1])[1]
    assert "a checkpoint begins like" in tsr("verify", "--checkpoint", "hello")[1]


def test_the_published_key_checks_the_documented_statement(worked, tsr):
    key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(tsr("checkpoint", "--public-key")[1]))
    statement, signature = tsr("checkpoint")[1].strip().rsplit(" ", 1)
    key.verify(bytes.fromhex(signature), statement.encode())
    assert statement.startswith("TSR1 AAA-BBB 18 ") and statement.endswith(Entry.objects.get(seq=18).hash)


def test_a_checkpoint_by_another_key_counts_only_if_that_key_is_listed_as_retired(worked, tsr, settings):
    old = checkpoints.public_key()
    tsr("checkpoint")
    settings.CHECKPOINT_KEY = "another key, of thirty-two characters"
    held, said = tsr("verify")
    assert not held and "not trusted here" in said
    settings.CHECKPOINT_RETIRED_KEYS = [old]
    worked.pass_train("12630")
    assert tsr("checkpoint")[0]
    assert tsr("verify")[1].endswith("2 signed checkpoints agree.\n")


def test_a_damaged_checkpoint_file_is_named(worked, tsr, settings):
    tsr("checkpoint")
    files(settings)[0].write_bytes(b"\xff")
    held, said = tsr("verify")
    assert not held and f"{files(settings)[0].name} is damaged" in said


def test_two_workers_that_sign_together_get_one_checkpoint(worked, settings):
    head, now = Entry.objects.get(seq=18).hash, clock.now()
    first = checkpoint_files.keep(Checkpoint.sign("AAA-BBB", 18, head, now))
    assert checkpoint_files.keep(Checkpoint.sign("AAA-BBB", 18, head, now + timedelta(minutes=1))) == first
    assert len(stored(settings)) == 1


def test_a_days_checkpoint_covers_its_last_entry_and_stays_the_same(call):
    talk, day = Talk(call, "AAA-BBB"), clock.today() - timedelta(days=3)
    talk.at(clock.span(day)[0] + timedelta(hours=9))
    talk.take_charge().pass_train("12627")
    talk.at(None)
    talk.pass_train("12628")
    section = Section.objects.get(pk="AAA-BBB")

    first = checkpoints.for_day(section, day)
    assert (first.seq, first.hash) == (10, Entry.objects.get(seq=10).hash)
    checkpoints.covering("AAA-BBB", 18)
    assert checkpoints.for_day(section, day) == checkpoints.for_day(section, day + timedelta(days=1)) == first
    assert checkpoints.for_day(section, day - timedelta(days=1)) is None


def test_a_loss_can_be_admitted_but_not_hidden(worked, tamper, tsr, settings):
    checkpoints.covering("AAA-BBB", 10)
    assert "nothing to give up" in tsr("checkpoint", "--admit-loss", "AAA-BBB", "--reason", "None")[1]
    tsr("checkpoint")
    tamper(*rewritten(keep=10))
    assert tsr("checkpoint", "--admit-loss", "AAA-BBB") == (False, "Say what happened, with --reason.")
    assert tsr("checkpoint", "--admit-loss", "aaa-bbb", "--reason", "Restored Monday's backup")[0]

    worked.pass_train("12630")
    assert tsr("checkpoint")[0]
    held, said = tsr("verify")
    assert held and "1 checkpoints were given up" in said and "Restored Monday's backup" in said
    assert len(stored(settings)) == 3

    (note,) = settings.CHECKPOINT_DIR.rglob("loss-*")
    note.write_text(note.read_text().replace("Monday", "Sunday"))
    assert not tsr("verify")[0]


def test_the_days_register_prints_a_checkpoint_that_can_be_typed_back(worked, call, drain, tsr, tamper):
    day = clock.day_of(Entry.objects.get(seq=18).at)
    text = Printed(call, drain).register(day)
    typed = re.search(r"TSR1 AAA-BBB 18 \S+ \S+( [0-9a-f]{8}){24}", text)[0]
    assert checkpoints.public_key() in text.replace(" ", "")
    assert tsr("verify", "--checkpoint", typed)[0]

    tamper(*rewritten(in_entry(12, staff_name="Another")))
    assert "NOT SIGNED: the chain was rewritten" in Printed(call, drain).register(day, station="BBB")


def test_a_failure_record_is_checked_and_signed_too(talk, call, tamper, tsr, settings):
    talk.go_on_paper()
    before = Failure.objects.get()
    note = {"id": str(uuid4()), "action": "note", "text": "The seal was already broken"}
    assert call("SE", "POST", f"/api/v1/failures/{before.pk}/events", note)[0] == 201
    assert f"TSR1 AAA.F1 {before.seq + 1} " in tsr("checkpoint")[1]

    tamper(f"DELETE FROM failures_event WHERE seq > {before.seq}")
    assert f"failure AAA/F1: event {before.seq + 1} is missing" in tsr("verify")[1]
    before.save()
    held, said = tsr("verify")
    assert not held and f"AAA.F1: entry {before.seq + 1} is missing" in said
    shutil.rmtree(settings.CHECKPOINT_DIR)
    assert tsr("verify")[0], "the chain alone shows nothing"

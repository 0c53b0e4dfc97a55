"""A kind of log that says only where its records are gets verify, checkpoints and search."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F

from register.checkpoints import checkpoint_files
from register.journal import chain, kinds
from register.models import Job


class Diary(kinds.LogKind):
    """It borrows the outbox's table, which has no triggers to get in the way of a forger."""

    mark, noun = ".DIARY", "entry"

    def rows(self, name):
        return Job.objects.filter(kind=name).annotate(seq=F("tries"), body=F("error"), hash=F("key"))

    def lengths(self):
        return {"AAA.DIARY": 3}


def write(*texts):
    Job.objects.filter(kind="AAA.DIARY").delete()
    head = ""
    for seq, text in enumerate(texts, 1):
        body, head = chain.appended(head, {"text": text})
        Job.objects.create(kind="AAA.DIARY", tries=seq, error=body, key=head, due_at="2030-01-01T00:00Z", payload={})


def tsr(*words):
    call_command(*words, stdout=(out := StringIO()))
    return out.getvalue()


@pytest.fixture
def diary(db, monkeypatch):
    monkeypatch.setattr(kinds, "KINDS", dict(kinds.KINDS))
    kinds.register(Diary)
    write("Fog", 'Lamp "B" lit', "Fog lifted")
    tsr("verify")


@pytest.mark.parametrize(
    ("forge", "fault"),
    [
        (lambda rows: rows.filter(tries=2).update(error="{}"), "entry 2 does not match its hash"),
        (lambda rows: rows.filter(tries=2).delete(), "entry 2 is missing"),
        (lambda rows: rows.filter(tries=3).delete(), "entry 3 is missing"),
    ],
)
def test_it_is_verified(diary, forge, fault):
    forge(Job.objects.filter(kind="AAA.DIARY"))
    with pytest.raises(CommandError, match=f"AAA.DIARY: {fault}"):
        tsr("verify")


def test_it_is_signed_so_that_writing_it_again_shows(diary):
    tsr("checkpoint")
    assert checkpoint_files.latest("AAA.DIARY").seq == 3
    write("Clear", "Lamp lit", "Still clear")
    with pytest.raises(CommandError, match="DIARY: the chain was rewritten"):
        tsr("verify")


def test_it_is_searched_beside_the_other_kinds(diary, talk):
    talk.go_on_paper()
    talk("AAA", "note", text="Dense FOG")
    assert [line.split("\t")[0] for line in tsr("search", "fog").splitlines()] == ["AAA-BBB", *["AAA.DIARY"] * 2]
    assert tsr("search", '"b" lit', "aaa.diary").startswith("AAA.DIARY\t2\t")
    assert "AAA.F1\t1\t" in tsr("search", "SM AAA")
    with pytest.raises(CommandError, match="There is no log ZZZ"):
        tsr("search", "fog", "zzz")


def test_two_kinds_cannot_claim_one_name(diary):
    with pytest.raises(ValueError, match="another kind"):
        kinds.register(type("Shorter", (Diary,), {"mark": ".D"}))

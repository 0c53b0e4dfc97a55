"""How checkpoints are stored: many to a file, beside those of version 0.1.0, which have a file each."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from datetime import timedelta

import pytest

from register import checkpoints, clock
from register.checkpoints import Checkpoint, Contradiction, checkpoint_files
from register.models import Entry
from register.storage import walk
from tests.evidence.forging import rewritten
from tsr.backup import archive, copying

CHAIN = "AAA-BBB"


def signed(seq):
    return Checkpoint.sign(CHAIN, seq, Entry.objects.get(seq=seq).hash, clock.now())


def in_force():
    return [checkpoint_files.read(name).seq for name in checkpoint_files.names(CHAIN)]


@pytest.fixture
def keep_as_first_release(settings):
    def keep(seq):
        checkpoint = signed(seq)
        path = settings.CHECKPOINT_DIR / CHAIN / "00000000" / f"{seq:012}-{checkpoint.hash[:8]}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{checkpoint}\n")
        return path

    return keep


@pytest.fixture
def file(worked, settings):
    """It holds the checkpoints of entries 5, 10 and 14."""
    for seq in (5, 10, 14):
        checkpoints.covering(CHAIN, seq)
    return settings.CHECKPOINT_DIR / CHAIN / "00000000.txt"


def test_workers_that_share_the_folder_lose_none_and_make_a_file_for_each_ten_thousand_entries(settings, tmp_path):
    settings.CHECKPOINT_DIR = tmp_path
    numbers = range(250, 20_000, 250)
    each = [Checkpoint.sign(CHAIN, seq, f"{seq:064x}", clock.now()) for seq in numbers]
    with ThreadPoolExecutor(4) as workers:
        list(workers.map(checkpoint_files.keep, each + each))
    assert list(walk(checkpoint_files.storage())) == [f"{CHAIN}/00000000.txt", f"{CHAIN}/00000001.txt"]
    assert in_force() == list(numbers)
    assert (checkpoint_files.latest(CHAIN).seq, checkpoint_files.latest(CHAIN, before=10_000).seq) == (19_750, 9_750)


def test_a_file_only_grows_and_its_lines_are_checkpoints_as_printed(file, tsr):
    before = file.read_text()
    newest = checkpoints.covering(CHAIN, 18)
    assert file.read_text() == f"{before}{newest}\n"
    assert tsr("verify", "--checkpoint", before.splitlines()[0])[0]


def test_a_write_that_is_cut_short_loses_nothing_and_raises_no_alarm(file, tsr, monkeypatch):
    def power_cut(descriptor):
        os.ftruncate(descriptor, 100)
        raise OSError("power cut")

    with monkeypatch.context() as failing, pytest.raises(OSError, match="power cut"):
        failing.setattr(os, "fsync", power_cut)
        checkpoints.covering(CHAIN, 18)
    assert tsr("verify")[1].endswith("3 signed checkpoints agree.\n")
    assert tsr("checkpoint")[0] and in_force() == [5, 10, 14, 18]
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda text: text.replace(" 10 ", " 11 "), "was altered"),
        (lambda text: text.replace(" 10 ", " 99999 "), "was altered"),
        (lambda text: text.replace("TSR1", "TSR", 1), "is damaged"),
        (lambda text: text[:-40], "is damaged"),
        (lambda text: "", "is damaged"),
        (lambda text: f"{text}{Checkpoint.sign('BBB-CCC', 15, '0' * 64, clock.now())}\n", "was altered"),
    ],
    ids=["edited", "renumbered", "first line", "cut", "emptied", "another section's"],
)
def test_a_changed_file_shows_until_the_loss_is_admitted(file, tsr, change, expected):
    file.write_text(change(file.read_text()))
    held, said = tsr("verify")
    assert not held and f"{CHAIN}/00000000.txt {expected}" in said
    assert "1 checkpoints" in tsr("checkpoint", "--admit-loss", CHAIN, "--reason", "Bad disk")[1]
    assert tsr("checkpoint")[0] and tsr("verify")[0] and in_force()[-1] == 18


def test_both_kinds_of_file_are_read_as_one_series(worked, keep_as_first_release, tsr, tamper, tmp_path):
    old = keep_as_first_release(5)
    assert [checkpoints.covering(CHAIN, seq).seq for seq in (3, 10)] == [5, 10]
    keep_as_first_release(14)  # by a server that has not been upgraded yet
    assert checkpoint_files.latest(CHAIN).seq == 14
    assert tsr("inquiry_export", CHAIN, clock.today() - timedelta(days=1), clock.today(), tmp_path / "extract")[0]
    assert in_force() == [5, 10, 14, 18]
    assert "4 signed checkpoints agree" in tsr("check_inquiry", tmp_path / "extract")[1]

    tamper(*rewritten(keep=7))
    assert "3 checkpoints" in tsr("checkpoint", "--admit-loss", CHAIN, "--reason", "Restored")[1]
    assert in_force() == [5]
    old.write_text(old.read_text().replace(" 5 ", " 6 "))
    with pytest.raises(Contradiction, match=f"{old.name} was altered"):
        checkpoint_files.latest(CHAIN)


@pytest.mark.parametrize(("surviving", "expected"), [(0, [2, 5, 10, 14]), (1, [2, 5, 10, 14]), (4, [2, 5, 10, 14, 18])])
def test_a_restore_keeps_what_the_backup_and_the_folder_each_hold(
    file, keep_as_first_release, monkeypatch, tmp_path, surviving, expected
):
    monkeypatch.setattr("tsr.backup.tables.snapshot", nullcontext)  # the test is in a transaction already
    keep_as_first_release(2)
    copying.back_up(tmp_path / "backup.zip")
    checkpoints.covering(CHAIN, 18)
    lines = file.read_text().splitlines(keepends=True)
    shutil.rmtree(file.parent)
    if surviving:
        file.parent.mkdir()
        file.write_text("".join(lines[:surviving]))

    reader = archive.Reader(tmp_path / "backup.zip")
    copying._put_files(reader)
    reader.close()
    assert in_force() == expected


@pytest.mark.parametrize("step", [timedelta(days=30), timedelta(minutes=-10)], ids=["forward", "back"])
def test_signing_goes_on_through_a_step_of_the_clock(file, worked, tsr, monkeypatch, step):
    wrong = clock.now() + step
    with monkeypatch.context() as stepped:
        stepped.setattr(clock, "now", lambda: wrong)
        assert tsr("checkpoint")[0]
    worked("AAA", "note", text="The clock is right again")
    assert f"TSR1 {CHAIN} 19 " in tsr("checkpoint")[1]
    assert checkpoint_files.latest(CHAIN).seq == 19 and tsr("verify")[0]


def test_a_failure_record_is_signed_whatever_the_clock_says(talk, tsr, monkeypatch):
    talk.go_on_paper()
    wrong = clock.now() + timedelta(days=30, minutes=5)
    monkeypatch.setattr(clock, "now", lambda: wrong)
    assert "TSR1 AAA.F1 " in tsr("checkpoint")[1]

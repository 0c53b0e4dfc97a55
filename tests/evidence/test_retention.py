import os
import shutil
import time
from contextlib import nullcontext
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command

from register import clock
from tsr.backup.retention import dated_name


def backups(folder, *days_old):
    paths = [folder / dated_name(clock.now() - timedelta(days=days, hours=1)) for days in days_old]
    for path in paths:
        path.touch()
    return paths


def left_after_pruning(folder, keep_days):
    call_command("prune_backups", folder, keep_days=keep_days)
    return set(folder.iterdir())


def test_backups_past_the_period_are_removed(tmp_path):
    made = backups(tmp_path, 0, 0.5, 1, 2, 3, 4, 40)
    assert left_after_pruning(tmp_path, 3) == set(made[:4])


def test_a_long_stop_or_a_wrong_clock_does_not_expire_them_all(tmp_path):
    made = backups(tmp_path, 30, 31, 32, 33)
    assert left_after_pruning(tmp_path, 3) == set(made[:3])


def test_files_with_other_names_are_left_alone(tmp_path):
    names = ["half-year.zip", "tsr-2020-01-01-023000-inquiry.zip", "tsr-2020-1-1-023000.zip", "tsr-2020-01-01-023000"]
    for name in names:
        (tmp_path / name).touch()
    newest, _ = backups(tmp_path, 0, 9)
    assert left_after_pruning(tmp_path, 1) == {newest, *(tmp_path / it for it in names)}


def test_the_draft_of_a_killed_backup_goes_and_that_of_a_running_one_stays(tmp_path):
    killed, running = tmp_path / ".draft-killed", tmp_path / ".draft-running"
    killed.touch()
    running.touch()
    os.utime(killed, (time.time() - 2 * 86400,) * 2)
    assert left_after_pruning(tmp_path, 1) == {running}


def test_a_bad_period_or_folder_is_named_and_nothing_is_removed(tmp_path):
    [old] = backups(tmp_path, 9)
    with pytest.raises(CommandError, match="--keep-days must be 1 or more"):
        left_after_pruning(tmp_path, 0)
    with pytest.raises(CommandError, match="missing: No such file"):
        left_after_pruning(tmp_path / "missing", 1)
    assert old.exists()


@pytest.fixture
def nightly(tokens, tmp_path, monkeypatch):
    monkeypatch.setattr("tsr.backup.tables.snapshot", nullcontext)  # the test is in a transaction already
    (tmp_path / "nightly").mkdir()
    return tmp_path / "nightly"


def test_it_knows_the_names_that_backup_gives(nightly, tsr):
    [old] = backups(nightly, 9)
    assert tsr("backup", nightly)[0]
    [new] = set(nightly.iterdir()) - {old}
    assert left_after_pruning(nightly, 1) == {new}


def test_a_backup_gives_up_rather_than_fill_the_disk(nightly, tsr, settings, monkeypatch):
    """The disk here has 5 MB to spare, and the backup finds that out only when it is under way."""

    def disk_usage(folder):
        return SimpleNamespace(free=2e9 + 5e6 - sum(it.stat().st_size for it in nightly.iterdir()))

    monkeypatch.setattr(shutil, "disk_usage", disk_usage)
    assert tsr("backup", nightly / "small.zip", "--leave-free-gb", 2)[0]
    settings.MEDIA_ROOT.mkdir(exist_ok=True)
    (settings.MEDIA_ROOT / "export.zip").write_bytes(os.urandom(8_000_000))
    made, said = tsr("backup", nightly / "large.zip", "--leave-free-gb", 2)
    assert not made and f"less than 2 GB free in {nightly}" in said
    assert [it.name for it in nightly.iterdir()] == ["small.zip"]

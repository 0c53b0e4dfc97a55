import os
import time
from datetime import timedelta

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


def test_it_knows_the_names_that_backup_gives(new_product, tmp_path):
    product, folder = new_product(), tmp_path / "nightly"
    folder.mkdir()
    [old] = backups(folder, 9)
    product.tsr("backup", folder)
    [new] = set(folder.iterdir()) - {old}
    assert left_after_pruning(folder, 1) == {new}

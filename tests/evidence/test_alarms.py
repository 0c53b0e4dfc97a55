"""What the metrics say of backups, signing and verification, and of the server that they run on."""

import math
import os
import shutil
import time
from contextlib import nullcontext
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from register import checkpoints, status_marks
from register.models import Job
from tests.deploy.scraping import samples
from tests.evidence.forging import rewritten
from tests.support.servers import free_port


@pytest.fixture
def scrape(client, settings, tokens):
    settings.METRICS_TOKEN = "token"
    return lambda: dict(samples(client.get("/metrics", headers={"Authorization": "Bearer token"}).content))


def test_a_contradiction_shows_until_its_cause_is_gone(worked, tamper, tsr, drain, scrape):
    def alarms():
        return scrape()["tsr_checkpoint_contradicted"], scrape()["tsr_verify_failed"]

    checkpoints.covering("AAA-BBB", 18)
    assert alarms() == (0, 0)
    tamper(*rewritten(keep=10))
    drain()
    assert alarms() == (1, 0)
    tsr("verify")
    assert tsr("verify", "BBB-CCC")[0] and alarms() == (1, 1)
    tsr("checkpoint", "--admit-loss", "AAA-BBB", "--reason", "Restored")
    assert tsr("checkpoint")[0] and tsr("verify")[0] and alarms() == (0, 0)


def test_a_verification_that_cannot_finish_shows_and_a_typing_slip_does_not(worked, tsr, scrape, monkeypatch):
    def fail():
        raise OperationalError("connection lost")

    mistyped = str(checkpoints.covering("AAA-BBB", 18)).replace(" 18 ", " 17 ")
    assert not tsr("verify", "--checkpoint", mistyped)[0] and not tsr("verify", "QQQ-RRR")[0]
    assert scrape()["tsr_verify_failed"] == 0
    monkeypatch.setattr("register.sections.verification.without_section", fail)
    assert not tsr("verify")[0] and scrape()["tsr_verify_failed"] == 1


@pytest.mark.parametrize("command", ["backup", "checkpoint", "verify"])
def test_an_age_is_infinite_until_the_work_is_done_and_after_the_clock_is_put_back(
    command, tsr, scrape, settings, tmp_path, monkeypatch
):
    def age_when_dated(seconds_ago):
        [mark] = (settings.MEDIA_ROOT / ".status").iterdir()
        os.utime(mark, (time.time() - seconds_ago,) * 2)
        return scrape()[metric]

    monkeypatch.setattr("tsr.backup.tables.snapshot", nullcontext)  # the test is in a transaction already
    metric = f"tsr_{command}_age_seconds"
    assert not tsr("backup", tmp_path / "absent" / "backup.zip")[0]
    assert scrape()[metric] == math.inf
    assert tsr(command, *([tmp_path] if command == "backup" else []))[0]
    assert scrape()[metric] < 60
    assert round(age_when_dated(30 * 3600) / 3600) == 30
    assert age_when_dated(-600) == age_when_dated(-30 * 86400) == math.inf


def test_a_job_from_before_the_clock_was_put_back_is_not_taken_for_a_new_one(scrape):
    ahead = timezone.now() + timedelta(days=30)
    Job.objects.create(kind="pdf", lane="urgent", due_at=ahead)
    Job.objects.create(kind="mail", lane="messages", due_at=ahead + timedelta(minutes=5), tries=3)
    Job.objects.create(kind="reminder", lane="bulk", due_at=ahead + timedelta(hours=1))
    Job.objects.update(created_at=ahead)
    ages = [scrape()[f"tsr_outbox_oldest_seconds {lane}"] for lane in ("urgent", "messages", "bulk")]
    assert ages == [math.inf, math.inf, 0]


def test_each_lane_and_beat_has_its_own_silence(scrape, settings):
    assert "tsr_beat_silent_seconds" not in scrape()
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}"
    status_marks.put(status_marks.worker("urgent"))
    found = scrape()
    assert found["tsr_worker_silent_seconds urgent"] < 60
    assert found["tsr_worker_silent_seconds bulk"] == found["tsr_beat_silent_seconds"] == math.inf


@pytest.mark.parametrize("address", ["127.0.0.1:{closed}", "127.0.0.1:no-port"])
def test_a_scrape_outlives_nginx_and_the_files_folder(scrape, settings, tsr, tmp_path, address):
    settings.TLS_ADDRESS = address.format(closed=free_port())
    settings.WATCHED_FOLDERS = [str(tmp_path), str(tmp_path / "absent")]
    settings.MEDIA_ROOT.write_text("not a folder")
    assert tsr("verify")[0]
    found = scrape()
    assert (found["tsr_tls_up"], found["tsr_files_up"], found["tsr_database_up"]) == (0, 0, 1)
    assert found[f"tsr_disk_size_bytes {tmp_path}"] == shutil.disk_usage(tmp_path).total

from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from register.models import Job
from register.outbox import jobs, notification
from register.outbox.queues import LANES
from tests.evidence.running import altered, sql
from tests.support.servers import free_port, wait_for
from tsr.operations import trial_jobs


def test_it_names_what_is_not_running(new_product, redis_server):
    product = new_product(REDIS_URL=redis_server.url)

    def check(seconds):
        done = product.tsr("check_workers", "--seconds", seconds, check=False)
        return done.returncode, (done.stdout or done.stderr).strip()

    product.spawn("worker", "--lanes", "urgent", "messages", "--processes", 1)
    assert "bulk." in check(1)[1]
    product.spawn("worker", "--lanes", "bulk", "--processes", 1)
    assert "beat did not call them" in next(said for _ in range(20) if "No worker" not in (said := check(3)[1]))
    product.spawn("beat")
    assert check(60) == (0, "The workers (urgent, messages, bulk) and beat are at work.")
    assert sql(product, "SELECT kind FROM register_job WHERE kind LIKE 'trial%'") == []


def test_beat_goes_on_when_the_clock_is_set_back(new_product, redis_server):
    altered(new_product(REDIS_URL=redis_server.url), "clock_set_back").spawn("beat")
    wait_for(lambda: min(map(redis_server.client.llen, LANES)) >= 3, "a third sweep of every lane")


def test_a_worker_with_a_backlog_is_not_taken_for_a_dead_one(db, monkeypatch):
    """The worker here has time for one job only."""
    Job.objects.create(kind="trial.bulk", lane="bulk", due_at=timezone.now() - timedelta(days=9))
    monkeypatch.setattr(notification, "wake", lambda lane: jobs._run(jobs._claim(lane)))
    assert trial_jobs.unserved(["bulk"], 0, wake=True) == []
    assert Job.objects.count() == 1


def test_without_redis_it_says_so(db, settings):
    with pytest.raises(CommandError, match="REDIS_URL is not set"):
        call_command("check_workers")
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}/0"
    with pytest.raises(CommandError, match="Redis cannot be used"):
        call_command("check_workers")

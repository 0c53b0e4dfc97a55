from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from register.models import Job
from register.outbox import jobs
from register.outbox.queues import URGENT


@pytest.fixture
def done(db, monkeypatch):
    """The payloads that a test handler has finished. It fails while a payload's `fails` exceeds its tries."""
    monkeypatch.setattr(jobs, "KINDS", {})
    finished = []

    @jobs.handler("test")
    def work(job):
        if job.tries <= job.payload.get("fails", 0):
            raise jobs.TryAgain("the server is down")
        finished.append(job.payload)

    return finished


def fall_due():
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))


def test_a_job_is_rolled_back_with_its_transaction(done):
    with transaction.atomic():
        jobs.put("test", {})
        transaction.set_rollback(True)
    jobs.put("test", {"kept": True})
    jobs.drain(URGENT)
    assert (done, Job.objects.count()) == ([{"kept": True}], 0)


def test_a_failed_job_waits_and_is_tried_again(done):
    jobs.put("test", {"fails": 1})
    before = timezone.now()
    jobs._run(jobs._claim(URGENT))
    job = Job.objects.get()
    assert (done, job.error) == ([], "TryAgain: the server is down")
    assert job.due_at >= before + timedelta(seconds=1)
    fall_due()
    jobs.drain(URGENT)
    assert done == [{"fails": 1}]


def test_a_dead_workers_job_is_taken_up_when_its_lease_ends(done):
    jobs.put("test", {})
    assert jobs._claim(URGENT)
    assert jobs._claim(URGENT) is None
    fall_due()
    assert jobs.drain(URGENT) == 1


def test_a_key_keeps_a_job_from_being_queued_twice(done):
    for _ in range(2):
        jobs.put("test", {}, key="one")
    assert jobs.drain(URGENT) == 1


def test_a_periodic_job_schedules_itself(done):
    jobs.handler("tick", every=600)(done.append)
    assert [jobs.drain(URGENT), jobs.drain(URGENT)] == [1, 0]
    fall_due()
    assert jobs.drain(URGENT) == 1

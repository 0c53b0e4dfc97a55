from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from register.models import Job
from register.outbox import jobs
from tests.deploy.scraping import samples
from tsr.operations import views


@pytest.fixture
def scrape(client, settings, db):
    settings.METRICS_TOKEN = "for prometheus"
    return lambda: samples(client.get("/metrics", headers={"Authorization": "Bearer for prometheus"}).content)


def database_down():
    def refuse(*query):
        raise OperationalError("connection refused")

    return connection.execute_wrapper(refuse)


def test_metrics_are_for_the_holder_of_their_token_alone(signed_in, settings):
    admin = signed_in("ADMIN")
    assert admin.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "right"
    assert admin.get("/metrics").status_code == 401
    assert admin.get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert admin.get("/metrics", headers={"Authorization": "Bearer right"}).status_code == 200


def test_the_oldest_outbox_row_is_one_that_should_have_been_done(scrape, monkeypatch):
    monkeypatch.setitem(jobs.KINDS, "hourly", jobs.Kind(print, "bulk", 3600))

    def job(kind, lane, made, due, **fields):
        now = timezone.now()
        job = Job.objects.create(kind=kind, lane=lane, due_at=now + timedelta(hours=due), **fields)
        Job.objects.filter(pk=job.pk).update(created_at=now + timedelta(hours=made))

    def hours():
        found = scrape()
        return [round(found[f"tsr_outbox_oldest_seconds {lane}"] / 3600) for lane in ("urgent", "messages", "bulk")]

    job("hourly", "bulk", made=-900, due=1)
    job("hourly", "bulk", made=-900, due=1, tries=1)  # running
    job("reminder", "messages", made=-5, due=1)
    assert hours() == [0, 0, 0]

    job("pdf", "urgent", made=-2, due=-2)
    job("mail", "messages", made=-3, due=1, tries=9, error="refused")
    job("hourly", "bulk", made=-900, due=-4)
    assert hours() == [2, 3, 4]
    assert (scrape()["tsr_outbox_jobs messages"], scrape()["tsr_outbox_failing_jobs messages"]) == (1, 1)


def test_open_failures_are_counted_by_division(scrape, talk):
    def counts():
        found = dict(scrape())
        return found["tsr_open_failures SOUTH"], found["tsr_open_failures NORTH"]

    talk.go_on_paper()
    assert counts() == (1, 0)
    talk.certify_and_resume()
    assert counts() == (0, 0)


def test_a_scrape_outlives_the_database(scrape):
    assert scrape()["tsr_database_up"] == 1
    with database_down():
        found = scrape()
    assert dict(found)["tsr_database_up"] == 0
    assert found["tsr_responses_total 200"] >= 1


def test_ready_means_a_database_that_is_there_and_migrated(client, db, monkeypatch):
    def readiness():
        reply = client.get("/readyz")
        return reply.status_code, reply.json()["database"]

    assert readiness() == (200, "ok")
    with database_down():
        assert readiness() == (503, "unreachable")
        assert client.get("/healthz").status_code == 200
    monkeypatch.setattr(views, "_migrated", False)
    MigrationRecorder(connection).migration_qs.filter(app="sessions").delete()
    assert readiness() == (503, "not_migrated")

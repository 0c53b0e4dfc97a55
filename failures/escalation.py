"""A failure that nobody in S&T acknowledges is taken higher, once for each time that it is left waiting."""

from datetime import datetime
from uuid import uuid4

from django.db import transaction

from failures import store
from failures.models import Failure
from register import clock
from register.models import Job
from register.outbox import jobs


@jobs.handler(store.ESCALATE)
def escalate(job: Job) -> None:
    since = datetime.fromisoformat(job.payload["waiting_since"])
    with transaction.atomic():
        failure = store.locked(Failure.objects.filter(pk=job.payload["failure"]))
        if failure and failure.waiting_since == since and not failure.escalated_at:
            now = clock.now().isoformat()
            draft = store.Draft(str(uuid4()), "", "escalate", failure.station_id, "", "", "", now, now, {})
            store.append(failure, draft)

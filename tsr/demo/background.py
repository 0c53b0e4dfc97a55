"""The background work of the demo's past, done at its own time so that messages and reports bear that time."""

from datetime import timedelta
from uuid import uuid4

from failures import store
from failures.messages import recipients
from office.exception_kinds import KINDS
from office.models import Flag
from office.report import issuing, notes
from register.models import Job
from register.outbox import jobs
from tsr.demo.days import MINUTE, Days, Story

_GRAVE = [name for name, kind in KINDS.items() if kind.grave]


def send_messages(past: Days) -> Story:
    while past.now < past.end:
        past.store()
        while job := Job.objects.filter(kind__in=(recipients.ADDRESS, store.ESCALATE), due_at__lte=past.now).first():
            jobs.KINDS[job.kind].run(job)
            job.delete()
        yield 10 * MINUTE


def issue_report(past: Days) -> Story:
    """Yesterday's. The stations explain its grave lines, and the office closes those of the day before."""
    past.store()
    issuing.catch_up()
    yield 10 * 60 * MINUTE
    grave = Flag.objects.filter(kind__in=_GRAVE)
    for flag in grave.filter(day=past.now.date() - timedelta(days=1)):
        text = "Control was told at the time. The statements of the staff on duty have been sent."
        notes.add(past.staff[flag.station], flag.pk, {"id": str(uuid4()), "action": "explain", "text": text})
    for flag in grave.filter(day=past.now.date() - timedelta(days=3)):
        text = "Explanation accepted. The staff have been counselled."
        notes.add(past.staff["DRM"], flag.pk, {"id": str(uuid4()), "action": "close", "text": text})


def leave_forms_unprinted() -> None:
    """A past form is printed when somebody opens it. In the queue, it would hold up a visitor's first ticket."""
    Job.objects.filter(kind__startswith="forms.print").delete()

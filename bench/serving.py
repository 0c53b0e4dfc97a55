"""Starts the production stack, and waits until it is as it would be after a day's running."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Q
from django.utils import timezone

from bench.client import Client
from bench.railway import Railway
from bench.traffic import Dialogue
from register.models import Job
from register.outbox import jobs
from tests.support.servers import wait_for
from tests.support.stack import Stack


@contextmanager
def whole_stack(railway: Railway) -> Iterator[Stack]:
    """nginx with TLS, two web services, push, a worker for each lane, and beat."""
    with railway.stack() as stack:
        stack.start()
        with railway.in_process():
            wait_for(_periodic_jobs_are_done, "the stored entries to be signed and read", seconds=300)
        yield stack


def _periodic_jobs_are_done() -> bool:
    periodic = [name for name, kind in jobs.KINDS.items() if kind.every]
    resting = Q(kind__in=periodic, tries=0, due_at__gt=timezone.now())
    return Job.objects.filter(resting).count() == len(periodic)


async def flat_out(
    client: Client, dialogues: list[Dialogue], tokens: dict[str, str], entries: int, clients: int
) -> None:
    """Each client sends its next entry as soon as it has an answer. The sections take turns."""
    turns = iter(range(entries))

    async def work() -> None:
        for _ in turns:
            dialogue = dialogues.pop(0)
            await client.enter(dialogue, tokens)
            dialogues.append(dialogue)

    await asyncio.gather(*(work() for _ in range(clients)))

from celery import shared_task

from register import outbox


@shared_task(name="register.drain")
def drain(lane: str) -> None:
    outbox.drain(lane)

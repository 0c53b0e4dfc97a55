"""Hands one message to one channel for one person. It is marked as sent only afterwards, so it may go twice."""

import time
from datetime import timedelta
from typing import Any

from django.db.models import F

from failures.messages.addressing import DELIVER
from failures.messages.channels import CHANNELS
from failures.messages.channels.errors import NotSent
from failures.models import Delivery
from register import clock, outbox
from register.lanes import MESSAGES
from register.models import Job

Status = Delivery.Status
GIVE_UP_AFTER = timedelta(days=7)
SLOW_SECONDS = 2
# The channels share their workers. One that fails slowly is left alone for a while, so that the other gets its turn.
REST = timedelta(seconds=30)


@outbox.handler(DELIVER, MESSAGES)
def deliver(job: Job) -> None:
    unsent = Delivery.objects.filter(pk=job.payload["delivery"], status__in=(Status.WAITING, Status.RETRYING))
    delivery = unsent.select_related("message__failure", "staff").first()
    if delivery is None:
        return
    outcome = _resting(delivery) or _try(delivery)
    if outcome["status"] == Status.RETRYING and clock.now() - delivery.message.created_at > GIVE_UP_AFTER:
        outcome["status"] = Status.FAILED
    unsent.update(**outcome)
    if outcome["status"] == Status.RETRYING:
        raise outbox.TryAgain(f"{delivery.channel}: {outcome['error']}")


def _resting(delivery: Delivery) -> dict[str, Any] | None:
    silent = Delivery.objects.filter(channel=delivery.channel, silent_at__gt=clock.now() - REST).first()
    return {"status": Status.RETRYING, "error": silent.error} if silent else None


def _try(delivery: Delivery) -> dict[str, Any]:
    channel = CHANNELS[delivery.channel]
    address = channel.address_of(delivery.staff)  # as it is now, in case it has been put right
    if not address:
        return {"status": Status.NO_ADDRESS, "error": ""}
    if not channel.is_set_up():
        return {"status": Status.RETRYING, "error": "the channel is not set up for this worker"}
    began, tried = time.monotonic(), {"tries": F("tries") + 1}
    try:
        channel.send(address, delivery)
    except NotSent as error:
        silent_at = clock.now() if time.monotonic() - began >= SLOW_SECONDS and not error.for_good else None
        status = Status.FAILED if error.for_good else Status.RETRYING
        return {**tried, "status": status, "error": str(error)[:200], "silent_at": silent_at}
    return {**tried, "status": Status.SENT, "error": "", "silent_at": None, "sent_at": clock.now()}

"""The job that makes and retries one delivery. While it waits for a server, it sends others' new messages too."""

import time
from concurrent.futures import FIRST_COMPLETED, wait
from datetime import timedelta

from failures.messages import attempts, queues
from failures.messages.attempts import Attempt
from failures.messages.channels import CHANNELS
from failures.messages.recipients import DELIVER
from failures.models import Delivery
from register import clock
from register.models import Job
from register.outbox import jobs
from register.outbox.queues import MESSAGES

Status = Delivery.Status
GIVE_UP_AFTER = timedelta(days=7)
LEAST_TURNS = 300  # a day of retries, so that a clock that has stepped forward cannot end them
AT_ONCE = 4  # on each channel, in each worker
BEAT_SECONDS = 0.5
LONGEST_TURN_SECONDS = 60  # after this a job begins no more sends, so that waiting retries get their turn
# A server that keeps everybody waiting is not retried for a while, so that the other channel's retries go on.
REST = timedelta(seconds=30)


@jobs.handler(DELIVER, MESSAGES)
def deliver(job: Job) -> None:
    pk = job.payload["delivery"]
    if delivery := queues.first_in_each().filter(pk=pk).first():
        _take_turn(job, delivery)
    delivery = queues.unsent().filter(pk=pk).select_related("message").first()
    if delivery is None:
        return
    if job.tries >= LEAST_TURNS and clock.now() - delivery.message.created_at > GIVE_UP_AFTER:
        attempts.give_up(delivery)
        if not queues.unsent().filter(pk=pk).exists():
            return
    raise jobs.TryAgain(f"{delivery.channel}: {delivery.error or 'an earlier message or try is still going'}")


def _take_turn(job: Job, delivery: Delivery) -> None:
    if delivery.tries >= job.tries:
        return  # another job has made this turn's try, and the pause after it is still owed
    if delivery.pulse is not None:
        attempts.settle_if_abandoned(delivery)
    elif delivery.tries and _is_resting(delivery.channel):
        return
    elif attempt := attempts.begin(delivery):
        _see_through(job, [attempt])


def _is_resting(channel: str) -> bool:
    now = clock.now()
    return Delivery.objects.filter(channel=channel, silent_at__range=(now - REST, now)).exists()


def _see_through(job: Job, going: list[Attempt]) -> None:
    began = beaten = time.monotonic()
    while going:
        wait([it.outcome for it in going], BEAT_SECONDS, FIRST_COMPLETED)
        going = [it for it in going if not it.settle()]
        if time.monotonic() - beaten >= BEAT_SECONDS:
            beaten = time.monotonic()
            jobs.renew(job)
            for attempt in going:
                attempt.beat()
        if time.monotonic() - began < LONGEST_TURN_SECONDS:
            going += _begin_untried(going)


def _begin_untried(going: list[Attempt]) -> list[Attempt]:
    """Starts deliveries that are first in their queues and not yet tried. Their own jobs make any retries."""
    begun: list[Attempt] = []
    for name, channel in CHANNELS.items():
        room = AT_ONCE - sum(it.delivery.channel == name for it in going)
        if room and channel.is_set_up():
            untried = queues.first_in_each().filter(channel=name, status=Status.WAITING, tries=0)
            begun += filter(None, map(attempts.begin, untried[:room]))
    return begun

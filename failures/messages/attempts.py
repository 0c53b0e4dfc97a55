"""One try at handing one message to one channel for one person, and what its outcome does to the delivery.

The sending runs in a thread, which never touches the database. The worker that waits for it keeps raising the
delivery's `pulse`, so that another worker can tell a slow try from a dead one without trusting the clock.
"""

import logging
import threading
import time
from concurrent.futures import Future
from typing import Any

from django.conf import settings
from django.db.models import F, QuerySet

from failures.messages import queues
from failures.messages.channels import CHANNELS
from failures.messages.channels.errors import NotSent, Refused, Unconfirmed, Unreachable
from failures.models import Delivery
from register import clock

log = logging.getLogger(__name__)
Status = Delivery.Status
MOST_UNCONFIRMED = 3  # each of them may have reached the person
MOST_REFUSALS = 6
SLOW_SECONDS = 2
DEAD_AFTER_SECONDS = 5


class Attempt:
    def __init__(self, delivery: Delivery, address: str) -> None:
        self.delivery, self.began = delivery, time.monotonic()
        self.outcome: Future[NotSent | None] = Future()
        threading.Thread(target=self._send, args=[address], name=f"send-{delivery.pk}", daemon=True).start()

    def _send(self, address: str) -> None:
        error = None
        try:
            CHANNELS[self.delivery.channel].send(address, self.delivery)
        except NotSent as not_sent:
            error = not_sent
        except Exception:
            log.exception("Sending %s went wrong", self.delivery)
            error = Unconfirmed("the try ended in an error, which is in the log")
        self.outcome.set_result(error)

    def beat(self) -> None:
        _as_seen(self.delivery).update(pulse=F("pulse") + 1)

    def settle(self) -> bool:
        """Records the outcome if there is one, and says whether there was."""
        seconds = time.monotonic() - self.began
        if self.outcome.done():
            error = self.outcome.result()
        elif seconds > 4 * max(settings.SMS_TIMEOUT, settings.EMAIL_TIMEOUT):
            # A socket's timeout starts afresh at each byte, so a trickle could go on for ever.
            error = Unconfirmed("the server did not finish its answer")
        else:
            return False
        if error:
            silent = isinstance(error, Unreachable) and seconds >= SLOW_SECONDS
            changes = {**_after(self.delivery, error), "silent_at": clock.now() if silent else None}
        else:
            changes = {"status": Status.SENT, "error": "", "pulse": None, "silent_at": None, "sent_at": clock.now()}
        _as_seen(self.delivery).update(**changes)
        return True


def begin(delivery: Delivery) -> Attempt | None:
    """Starts a try. Returns None if the message cannot be sent, or another worker has already started one."""
    idle, channel = _as_seen(delivery).filter(pulse=None), CHANNELS[delivery.channel]
    address = channel.address_of(delivery.staff)  # as it is now, in case it has been put right
    if not address:
        idle.update(status=Status.UNCONFIRMED if delivery.unconfirmed else Status.NO_ADDRESS, error="")
    elif not channel.is_set_up():
        idle.update(status=Status.RETRYING, error="the channel is not set up for this worker")
    elif idle.update(tries=F("tries") + 1, pulse=0):
        delivery.tries += 1
        return Attempt(delivery, address)
    return None


def settle_if_abandoned(delivery: Delivery) -> None:
    """Watches a try that another worker began, and ends it if its pulse has stopped."""
    unchanged, began = _as_seen(delivery).filter(pulse=delivery.pulse), time.monotonic()
    while unchanged.exists():
        if time.monotonic() - began >= DEAD_AFTER_SECONDS:
            unchanged.update(**_after(delivery, Unconfirmed("the worker stopped while it was sending")))
            return
        time.sleep(0.05)


def give_up(delivery: Delivery) -> None:
    _as_seen(delivery).filter(pulse=None).update(status=Status.UNCONFIRMED if delivery.unconfirmed else Status.FAILED)


def _after(delivery: Delivery, error: NotSent) -> dict[str, Any]:
    unconfirmed = delivery.unconfirmed + isinstance(error, Unconfirmed)
    refusals = delivery.refusals + isinstance(error, Refused)
    status = Status.RETRYING
    if error.for_good or unconfirmed >= MOST_UNCONFIRMED or refusals >= MOST_REFUSALS:
        status = Status.UNCONFIRMED if unconfirmed else Status.FAILED
    counts = {"unconfirmed": unconfirmed, "refusals": refusals}
    return {**counts, "status": status, "error": str(error)[:200], "pulse": None}


def _as_seen(delivery: Delivery) -> QuerySet[Delivery]:
    """The delivery's row, unless it has been settled or tried again since it was read."""
    return queues.unsent().filter(pk=delivery.pk, tries=delivery.tries)

"""Whom a message goes to, and putting it in their inboxes."""

import logging
from collections.abc import Mapping
from typing import Any

from django.db import OperationalError, transaction

from failures.messages import sms_templates
from failures.messages.channels import CHANNELS
from failures.models import Delivery, Message
from failures.steps import S_AND_T
from register import clock
from register.models import Job, Role, Staff
from register.outbox import jobs

log = logging.getLogger(__name__)
ADDRESS, DELIVER = "failures.address", "failures.deliver"
Kind = Message.Kind

_NAMED = (*S_AND_T, Role.STATION_MASTER, Role.CONTROLLER, Role.DRM_OFFICE)  # by BWM 9.2 and 9.8(ii)
POSTS: dict[str, tuple[Role, ...]] = {
    **dict.fromkeys(Kind.values, _NAMED),
    Kind.IRREGULARITY: (*_NAMED, Role.INSPECTOR),
    Kind.ESCALATION: (*_NAMED, Role.INSPECTOR),
    Kind.DISCONNECTION: (*S_AND_T, Role.STATION_MASTER),
    Kind.PLANNED_WORK: (*S_AND_T, Role.STATION_MASTER, Role.CONTROLLER),
    Kind.LOW_TOKENS: S_AND_T,
    Kind.DANGER: (Role.CONTROLLER, Role.INSPECTOR, Role.DRM_OFFICE),
}


def send(body: Mapping[str, Any], worded: Mapping[str, Any], **about: Any) -> None:
    """Keeps the message of an event or entry in its transaction, and leaves the rest to the outbox."""
    message = Message(
        source_id=body["id"],
        station_id=body["station"],
        sender=body["staff_id"],
        created_at=clock.now(),
        **{name: worded[name] for name in ("kind", "subject", "text")},
        **about,
    )
    message.sms_variables = sms_templates.variables(message, body)
    message.save()
    jobs.put(ADDRESS, {"message": message.pk})


@jobs.handler(ADDRESS)  # an urgent job, so that no inbox waits for a mail server
def address(job: Job) -> None:
    """Earlier messages go first, whatever order their jobs run in, so that each queue is filled in order."""
    own = job.payload["message"]
    for earlier in sorted(Message.objects.filter(addressed_at=None).values_list("pk", flat=True)):
        if earlier >= own:
            break
        try:
            _address(earlier)
        except OperationalError:
            raise  # the database has failed, not that message
        except Exception:  # that message's own job retries it; later messages must not wait
            log.exception("Message %s could not be addressed", earlier)
    _address(own)


def _address(pk: int) -> None:
    with transaction.atomic():
        waiting = Message.objects.filter(pk=pk)
        if not waiting.filter(addressed_at=None).update(addressed_at=clock.now()):
            return
        message = waiting.get()
        deliveries = [delivery for staff in recipients(message) for delivery in _deliveries(message, staff)]
        for delivery in Delivery.objects.bulk_create(deliveries):
            if delivery.status == Delivery.Status.WAITING:
                jobs.put(DELIVER, {"delivery": delivery.pk})


def recipients(message: Message) -> list[Staff]:
    """In the order of `POSTS`, so that S&T hears first."""
    posts = POSTS[message.kind]
    if message.section:
        covering = Staff.objects.covering(message.section)
    else:
        in_service = Staff.objects.filter(is_active=True, role__in=posts)
        covering = [it for it in in_service if _covers_station(it, message)]
    named = [it for it in covering if it.role in posts and it.staff_id != message.sender]
    return sorted(named, key=lambda it: posts.index(Role(it.role)))


def _covers_station(staff: Staff, message: Message) -> bool:
    return message.station_id in staff.stations if staff.stations else staff.division_id == message.division_id


def _deliveries(message: Message, staff: Staff) -> list[Delivery]:
    def delivery(channel: str, status: str, **more: Any) -> Delivery:
        return Delivery(message=message, staff=staff, post=staff.role, channel=channel, status=status, **more)

    outside = (
        delivery(name, Delivery.Status.WAITING if channel.address_of(staff) else Delivery.Status.NO_ADDRESS)
        for name, channel in CHANNELS.items()
        if channel.is_set_up()
    )
    return [delivery(Delivery.Channel.INBOX, Delivery.Status.SENT, sent_at=clock.now()), *outside]

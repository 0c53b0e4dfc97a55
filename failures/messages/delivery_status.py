"""Whether a message has reached those who must act on it, and so whether the Station Master should telephone."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet

from failures.messages.recipients import POSTS
from failures.models import Delivery, Message
from failures.steps import S_AND_T
from register import clock
from register.models import Role, Staff

Kind, Status = Message.Kind, Delivery.Status
GRACE = timedelta(seconds=30)  # how long sending may take before the message counts as not sent
RECENT = timedelta(hours=24)

# The posts that must act. An inbox that nobody has opened is not enough for them.
_MUST_HEAR: dict[str, tuple[Role, ...]] = {
    Kind.SUSPENSION: (Role.SIGNAL_ENGINEER,),
    Kind.IRREGULARITY: (Role.SIGNAL_ENGINEER,),
    Kind.GEAR_FAILURE: (Role.SIGNAL_ENGINEER,),
    Kind.LSS_FAILURE: S_AND_T,
    Kind.LOW_TOKENS: (Role.SIGNAL_ENGINEER,),
    Kind.DANGER: (Role.CONTROLLER,),
}


class Call(NamedTuple):
    message: Message  # the latest that has not gone out
    posts: list[Role]


def with_deliveries(messages: QuerySet[Message]) -> QuerySet[Message]:
    deliveries = Prefetch("deliveries", Delivery.objects.select_related("staff").order_by("pk"))
    return messages.select_related("failure").prefetch_related(deliveries)


def unreached(message: Message) -> list[Role]:
    """The posts to telephone."""
    if message.telephoned_at:
        return []
    failure, overdue = message.failure, clock.now() - message.created_at > GRACE
    # The other Station Master has it on his console, and the DRM's copy can wait for its retry.
    posts: list[Role] = [post for post in POSTS[message.kind] if post not in (Role.STATION_MASTER, Role.DRM_OFFICE)]
    must_hear = _MUST_HEAR.get(message.kind, ())
    if failure and must_hear and not failure.waiting_since:
        must_hear = ()  # S&T has answered, or is not needed
        if failure.needs_st:
            posts = [post for post in posts if post not in S_AND_T]
    if not message.addressed_at:
        return posts if overdue else []
    deliveries = list(message.deliveries.all())
    return [it for it in posts if _missed([one for one in deliveries if one.post == it], it in must_hear, overdue)]


def _missed(deliveries: list[Delivery], must_hear: bool, overdue: bool) -> bool:
    outside = {it.status for it in deliveries if it.channel != Delivery.Channel.INBOX} - {Status.NO_ADDRESS}
    if Status.SENT in outside or any(it.read_at for it in deliveries):
        return False
    if Status.WAITING in outside and not overdue:
        return False
    return must_hear or bool(outside)


def calls_owed(staff: Staff) -> list[Call]:
    """For a Station Master: the last day's messages from his stations that have not gone out, one call a failure."""
    if staff.role != Role.STATION_MASTER:
        return []
    recent = Message.objects.filter(station__in=staff.stations, created_at__gt=clock.now() - RECENT, telephoned_at=None)
    calls: dict[object, Call] = {}
    for message in with_deliveries(recent.order_by("pk")):
        if posts := unreached(message):
            key = message.failure or message
            calls[key] = Call(message, list(dict.fromkeys([*(calls[key].posts if key in calls else ()), *posts])))
    return list(calls.values())

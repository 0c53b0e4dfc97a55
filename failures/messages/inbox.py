"""A person's own messages."""

from collections.abc import Collection

from django.db.models import QuerySet

from failures.models import Delivery
from register import clock
from register.models import Staff


def of(staff: Staff) -> QuerySet[Delivery]:
    return Delivery.objects.filter(staff=staff, channel=Delivery.Channel.INBOX)


def mark_read(staff: Staff, message_ids: Collection[int]) -> None:
    if message_ids:
        of(staff).filter(message__in=message_ids, read_at=None).update(read_at=clock.now())

"""Each person has a queue on each channel. Its order is that of the messages' numbers, which no clock can upset."""

from django.db.models import Exists, OuterRef, QuerySet

from failures.models import Delivery


def unsent() -> QuerySet[Delivery]:
    return Delivery.objects.filter(status__in=(Delivery.Status.WAITING, Delivery.Status.RETRYING))


def first_in_each() -> QuerySet[Delivery]:
    """The first unsent delivery in each queue. One that has been given up does not block those behind it."""
    ahead = unsent().filter(staff=OuterRef("staff"), channel=OuterRef("channel"), message__lt=OuterRef("message"))
    return unsent().filter(~Exists(ahead)).select_related("message__failure", "staff").order_by("pk")

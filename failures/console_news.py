"""Tells the consoles at a failure's stations that their banner, or a hazard on a panel, may have changed."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from failures.models import Failure, Message
from register.signals import station_changed


@receiver(post_save, sender=Failure)
def _failure_saved(instance: Failure, **signal: Any) -> None:
    stations = {instance.station_id, instance.other_station_id, *(instance.section.ends if instance.section else ())}
    station_changed.send(Failure, stations=stations, about="failures")


@receiver(post_save, sender=Message)
def _message_saved(instance: Message, **signal: Any) -> None:
    station_changed.send(Message, stations=[instance.station_id], about="failures")

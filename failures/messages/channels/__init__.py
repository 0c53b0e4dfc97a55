"""The ways out of the service. Each is a module with the three functions of `Channel`."""

from typing import Protocol

from failures.messages.channels import email, sms
from failures.models import Delivery
from register.models import Staff


class Channel(Protocol):
    def is_set_up(self) -> bool: ...

    def address_of(self, staff: Staff) -> str: ...

    def send(self, address: str, delivery: Delivery) -> None:
        """Returns once the server has taken the message, or raises `NotSent`. It must not use the database."""


CHANNELS: dict[str, Channel] = {Delivery.Channel.SMS: sms, Delivery.Channel.EMAIL: email}

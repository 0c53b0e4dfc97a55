"""The same `id` always gets the same answer, so a request whose answer was lost can safely be sent again."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from django.db import IntegrityError
from django.utils.translation import gettext as _

from interlock.citations import OWN_POLICY
from register.durability import standby
from register.durability.transactions import writing
from register.errors import Refused


class Answer(Protocol):
    @property
    def fingerprint(self) -> str: ...


T = TypeVar("T")
A = TypeVar("A", bound=Answer)


def once(write: Callable[[], T], log: str = "") -> T:
    """Runs `write` in a transaction. If the same id was being written at the same moment, the second try finds it."""
    standby.require()
    try:
        with writing(log):
            return write()
    except IntegrityError:
        with writing(log):
            return write()


def first_answer(earlier: Iterable[A], fingerprint: str) -> A | None:
    """`earlier` is whatever was written under a request's id. Another request under that id is refused."""
    answers = list(earlier)
    if not answers:
        return None
    standby.confirm_at_commit()  # a repeat only reads, so nothing else would wait for the standby
    for answer in answers:
        if answer.fingerprint == fingerprint:
            return answer
    message = _("That id was used for another request. Send this one with a new id.")
    raise Refused("id_reused", message, field="id", rule=OWN_POLICY)

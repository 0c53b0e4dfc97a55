"""The web process's side: after a commit, a thread of its own tells Redis. No request waits for it."""

import json
import logging
import threading
import time
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import transaction
from redis import Redis, RedisError

from interlock.common_guards import WRONG_PN
from register.models import Attempt
from register.push.hub import AGAIN, topic
from register.signals import Recorded

log = logging.getLogger(__name__)
GATHER_SECONDS = 0.02  # after a message, so that in a rush one message tells of several entries
TIMEOUTS: dict[str, Any] = {"socket_timeout": 2, "socket_connect_timeout": 2}


def channel_of(client: Any) -> str:
    """Redis shares channels between its numbered databases, and so between installations, unless the name differs."""
    return f"tsr.sections.{client.get_connection_kwargs().get('db', 0)}"


class Announcer:
    def __init__(self) -> None:
        self._waiting: dict[str, int] = {}  # one seq for each section, however long Redis is silent
        self._changed = threading.Condition()
        self._thread: threading.Thread | None = None

    def announce(self, section_id: str, seq: int) -> None:
        with self._changed:
            self._waiting[section_id] = max(seq, self._waiting.get(section_id, 0))
            self._changed.notify()
            if not (self._thread and self._thread.is_alive()):  # a forked process inherits no thread
                self._thread = threading.Thread(target=self._publish, name="push", daemon=True)
                self._thread.start()

    def _publish(self) -> None:
        client = Redis.from_url(settings.REDIS_URL, **TIMEOUTS)
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                seqs, self._waiting = self._waiting, {}
            try:
                client.publish(channel_of(client), json.dumps(seqs))
                time.sleep(GATHER_SECONDS)
            except RedisError as error:  # the feed will find these entries in the database
                log.warning("Entries could not be announced to consoles: %s", error)
                time.sleep(1)


_announcer = Announcer()


def on_entry(recorded: Recorded, **signal: Any) -> None:
    def announce() -> None:
        _announcer.announce(recorded.section.id, recorded.entry.seq)

    transaction.on_commit(announce, robust=True)


def on_attempt(attempt: Attempt, **signal: Any) -> None:
    def announce() -> None:
        _announcer.announce(attempt.section_id, AGAIN)

    if attempt.code == WRONG_PN:  # a misheard Private Number changes what both ends are offered
        transaction.on_commit(announce, robust=True)


def on_station_change(stations: Iterable[str | None], about: str, **signal: Any) -> None:
    topics = [topic(station, about) for station in stations if station]

    def announce() -> None:
        for it in topics:
            _announcer.announce(it, AGAIN)

    transaction.on_commit(announce, robust=True)

"""Runs `tsr` with a fault put in or a protection taken out, which the product itself has no way to do.

python -m tests.evidence.altered no_lock,slow_decisions serve --port 8000
"""

import os
import signal
import sys
import threading
import time
from contextlib import suppress

import django
from django.core.management import execute_from_command_line
from django.db import DatabaseError, connection, transaction

REDIS_IN_REQUEST = "a request spoke to Redis"
RACED = ("enquire", "give_line_clear", "note")


def _before(module, name, first):
    original = getattr(module, name)

    def wrapped(*args, **kwargs):
        first(*args, **kwargs)
        return original(*args, **kwargs)

    setattr(module, name, wrapped)


def _in_entry(remarks, fault):
    """Runs `fault` when an entry with those remarks has been written, but not committed."""
    from register.signals import entry_recorded

    def receive(recorded, **signal):
        if recorded.entry.data.get("fields", {}).get("remarks") == remarks:
            fault()

    entry_recorded.connect(receive, weak=False)


# Aids, which change no outcome.


def slow_decisions():
    """Holds open the gap between reading the state and writing, so that an unguarded race would be lost."""
    from register.sections import recording

    _before(recording, "decide", lambda layout, state, step: step.action in RACED and time.sleep(0.02))


def short_leases():
    from register.outbox import queues

    queues.LEASE_SECONDS.update(dict.fromkeys(queues.LANES, 3))


def no_background_work():
    from register.outbox import jobs

    jobs.work_in_process = lambda: None


def watch_redis():
    from redis.connection import AbstractConnection

    def note(*args, **kwargs):
        if threading.current_thread().name.startswith("waitress"):
            print(REDIS_IN_REQUEST, flush=True)

    _before(AbstractConnection, "__init__", note)
    _before(AbstractConnection, "send_packed_command", note)


# Faults.


def faults_on_request():
    """An entry's remarks choose what befalls it."""

    def swallowed_error():
        with suppress(DatabaseError), connection.cursor() as cursor:
            # SQLite abandons the transaction when the disk is full; PostgreSQL does after any error.
            cursor.execute("ROLLBACK" if connection.vendor == "sqlite" else "SELECT 1 / 0")

    _in_entry("kill", lambda: os.kill(os.getpid(), signal.SIGKILL))
    _in_entry("swallow", swallowed_error)


def clock_set_back():
    """By ten minutes, as Celery sees it, once beat has sent its first sweep."""
    from datetime import timedelta

    from celery import Celery, signals

    sent, now = [], Celery.now
    signals.after_task_publish.connect(lambda **signal: sent.append(1), weak=False)
    Celery.now = lambda app: now(app) - timedelta(minutes=10 if len(sent) >= 3 else 0)


def killed_between_statements():
    from django.db.backends.utils import CursorWrapper

    from register.sections import store

    def die(cursor, statement, *args):
        if statement == store.ADVANCE_SECTION:
            os.kill(os.getpid(), signal.SIGKILL)

    _before(CursorWrapper, "execute", die)


# Protections taken out.


def no_lock():
    """And each pair of decisions waits for one another, as a lock would never let them."""
    from register.models import Section
    from register.sections import recording, store

    store.lock_section = lambda cursor, section_id: Section.objects.get(pk=section_id)
    connection.settings_dict["OPTIONS"].pop("transaction_mode", None)
    both = threading.Barrier(2)
    _before(recording, "decide", lambda layout, state, step: step.action == "enquire" and both.wait(60))


def no_serial_lock():
    from register.models import Serial
    from register.sections import store

    both = threading.Barrier(2)

    def next_serial(station, book):
        last = Serial.objects.filter(station=station, book=book).values_list("last", flat=True).first() or 0
        both.wait(60)
        return last + 1

    store.next_serial = next_serial


def no_memory_of_ids():
    from register.sections import store

    store.earlier_answers = lambda cursor, request_id: []


def no_transaction():
    from contextlib import nullcontext

    from register.journal import repeats
    from register.sections import store

    repeats.writing = nullcontext
    store.check_still_open = lambda cursor: None


def no_check_before_commit():
    from register.sections import store

    store.check_still_open = lambda cursor: None


def no_waking_thread():
    from register.outbox import notification

    notification.wake = notification._publish


def no_lease():
    """A job is struck off when it is taken, not when it is done."""

    from register.outbox import jobs

    _before(jobs, "_run", lambda job: type(job).objects.filter(pk=job.pk).delete())


def no_snapshot():
    from contextlib import nullcontext

    from tsr.backup import tables

    tables.snapshot = nullcontext


def entry_between_tables():
    """Another connection records an entry after a backup has read the sections, and before it reads the entries."""
    from uuid import uuid4

    from register.models import Staff
    from register.sections import recording
    from tsr.backup import tables

    def record():
        note = {"id": str(uuid4()), "station": "AAA", "action": "note", "text": "During the backup"}
        with transaction.atomic():
            recording.record(Staff.objects.get(staff_id="AAA"), "AAA-BBB", note)
        connection.close()

    def meanwhile(table):
        if table._meta.db_table in ("register_section", "register_entry"):
            writer = threading.Thread(target=record)
            writer.start()
            writer.join()

    _before(tables, "dump", meanwhile)


if __name__ == "__main__":
    django.setup()
    for alteration in sys.argv[1].split(","):
        globals()[alteration]()
    execute_from_command_line(["tsr", *sys.argv[2:]])

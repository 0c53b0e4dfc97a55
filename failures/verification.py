"""Checks the failure register: each record's chain, its replay, the entries behind it, and the serials."""

import json
from collections.abc import Iterator

from django.db.models import Count, Exists, Max, OuterRef, Prefetch

from failures import hazards, replay, store
from failures.models import Event, Failure
from register.journal.chain import Fault, Walk
from register.models import Entry, Section, Serial

_REPLAYED = [field.attname for field in Failure._meta.fields if field.name not in ("id", "head")]


def faults() -> Iterator[str]:
    """A line for each broken chain, and for each station that lacks a record. Safe while others write."""
    events = Prefetch("events", Event.objects.order_by("seq"))
    for failure in Failure.records.order_by("pk").prefetch_related(events).iterator(chunk_size=200):
        if fault := _first_fault(failure):
            yield f"{failure}: {fault}"
    yield from _missing_records(store.BOOK, planned=False)
    yield from _missing_records(store.PLANNED_BOOK, planned=True)
    out = Exists(hazards.planned_and_out().filter(section=OuterRef("pk")))
    for section in Section.objects.filter(out, gear_disconnected=False):
        yield f"{section}: its gear is disconnected under a T/351, but its row does not say so"


def _first_fault(failure: Failure) -> str:
    events = list(failure.events.all())
    if len(events) > failure.seq and Failure.records.filter(pk=failure.pk, seq__gte=len(events)).exists():
        events = events[: failure.seq]  # the rest were written since its row was read
    walk = Walk(noun="event")
    try:
        for event in events:
            walk.take(event.seq, event.body, event.hash)
        walk.reaches(max(failure.seq, 1))
    except Fault as fault:
        return str(fault)
    if walk.head != failure.head:
        return "the record does not end at its last event"
    try:
        return _disagreement(failure, [json.loads(event.body) for event in events])
    except (KeyError, TypeError, ValueError):
        return "its events cannot be replayed"


def _disagreement(failure: Failure, bodies: list[replay.Body]) -> str:
    replayed = replay.replay(bodies)
    for name in _REPLAYED:
        if getattr(replayed, name) != getattr(failure, name):
            return f"its stored {name} differs from the replay"
    followed = {body["entry"]["seq"]: body["entry"]["hash"] for body in bodies if "entry" in body}
    found = dict(Entry.objects.filter(section=failure.section_id, seq__in=followed).values_list("seq", "hash"))
    for seq, digest in followed.items():
        if found.get(seq) != digest:
            return f"entry {seq} of {failure.section_id} is not the one that it followed"
    return ""


def _missing_records(book: str, planned: bool) -> Iterator[str]:
    records = Failure.records.filter(planned=planned)
    issued = dict(Serial.objects.filter(book=book).values_list("station", "last"))
    held = {it["station"]: it for it in records.values("station").annotate(n=Count("pk"), last=Max("serial"))}
    for station in sorted(issued.keys() | held.keys()):
        count, last = (held[station]["n"], held[station]["last"]) if station in held else (0, 0)
        last = max(last, issued.get(station, 0))
        if count != last:
            serials = set(records.filter(station=station).values_list("serial", flat=True))
            missing = next((serial for serial in range(1, last + 1) if serial not in serials), last)
            yield f"{Failure(station_id=station, serial=missing, planned=planned)}: the record is missing"

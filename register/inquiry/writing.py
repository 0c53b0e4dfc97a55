"""Makes an inquiry export."""

import hashlib
from collections.abc import Iterator
from datetime import date, datetime
from typing import IO, Any

from django.db.models import Max, Min
from django.utils.translation import gettext as _

from register import clock, inquiry
from register.checkpoints import Checkpoint, Contradiction, checkpoint_files, covering, keys
from register.errors import Malformed, NotFound
from register.journal import chain, kinds
from register.journal.chain import Fault, Walk
from register.models import Section, StationAttempt, StationEntry
from register.sections import history, presentation, verification
from register.stations import corrections
from register.stations.log import name_of

BATCH = 500
# Not `fingerprint`: it is a hash of the request, from which a two-digit PN is soon found.
_OF_AN_ATTEMPT = ("after_seq", "action", "station", "staff_id", "line", "train", "fields", "code", "rule", "message")

_OF_A_STATIONS_ATTEMPT = tuple(name for name in _OF_AN_ATTEMPT if name not in ("station", "line"))

Line = dict[str, Any]


def write(file: IO[bytes], section: Section, first_day: date, last_day: date) -> None:
    digest = hashlib.sha256()
    for line in _lines(section, first_day, last_day):
        digest.update(written := _encoded(line))
        file.write(written)
    file.write(_encoded({"signature": keys.sign(inquiry.statement(digest.hexdigest()))}))


def _encoded(line: Line) -> bytes:
    return chain.canonical(line).encode() + b"\n"


def _lines(section: Section, first_day: date, last_day: date) -> Iterator[Line]:
    if last_day < first_day:
        raise Malformed("to", _("is before the first day"))
    start, end = clock.span(first_day, last_day)
    period = section.entries.filter(at__gte=start, at__lt=end).aggregate(first=Min("seq"), last=Max("seq"))
    if not period["first"]:
        raise NotFound("no_entries", _("The section has no entries on those days."))
    # It runs on to a checkpoint, so that what was signed at the time vouches for every entry in it.
    first, last = period["first"], covering(section.id, period["last"]).seq
    previous = section.entries.filter(seq=first - 1).values_list("hash", flat=True).first() or ""
    spans = {code: span for code in section.ends if (span := _span(code, start, end))}
    then = history.on_day(section, last_day)
    yield {
        "format": inquiry.FORMAT,
        "section": section.id,
        "stations": {code: then.station(code).name for code in section.ends},
        "from": first_day.isoformat(),
        "to": last_day.isoformat(),
        "first": first,
        "last": last,
        "previous": previous,
        "made_at": clock.now().isoformat(timespec="seconds"),
        "public_keys": keys.trusted(),
        "station_logs": {name_of(code): span for code, span in spans.items()},
    }
    yield from _entries(section, first, last, previous)
    later = section.entries.filter(corrects__gt=0, corrects__range=(first, last), seq__gt=last)
    for entry in later.order_by("seq"):
        yield {"correction": entry.seq, "body": entry.body, "hash": entry.hash}
    for attempt in section.attempts.filter(recorded_at__gte=start, recorded_at__lt=end).order_by("pk").iterator():
        facts = {name: getattr(attempt, name) for name in _OF_AN_ATTEMPT}
        yield {"attempt": facts | {"recorded_at": attempt.recorded_at.astimezone(clock.IST).isoformat()}}
    for code, span in spans.items():
        yield from _station_entries(code, **span)
    refused = StationAttempt.objects.filter(log__in=section.ends, recorded_at__gte=start, recorded_at__lt=end)
    for it in refused.order_by("pk").iterator():
        facts = {name: getattr(it, name) for name in _OF_A_STATIONS_ATTEMPT}
        recorded_at = it.recorded_at.astimezone(clock.IST).isoformat()
        yield {"attempt": facts | {"log": name_of(it.log_id), "station": it.log_id, "recorded_at": recorded_at}}


def _span(code: str, start: datetime, end: datetime) -> Line:
    log = StationEntry.objects.filter(log=code)
    period = log.filter(at__gte=start, at__lt=end).aggregate(first=Min("seq"), last=Max("seq"))
    if not period["first"]:
        return {}
    previous = log.filter(seq=period["first"] - 1).values_list("hash", flat=True).first() or ""
    return {"first": period["first"], "last": covering(name_of(code), period["last"]).seq, "previous": previous}


def _station_entries(code: str, first: int, last: int, previous: str) -> Iterator[Line]:
    name, walk = name_of(code), Walk(first - 1, previous)
    signed: Iterator[Checkpoint] = map(checkpoint_files.read, checkpoint_files.names(name, first))
    due = next(signed, None)
    try:
        for seq, body, digest in kinds.links(name, first - 1, last):
            walk.take(seq, body, digest)
            yield {"log": name, "station_entry": seq, "body": body, "hash": digest}
            while due and due.seq == seq:
                if due.hash != digest:
                    raise Fault(f"entry {seq} contradicts the checkpoint of {due.signed_at}")
                yield {"station_checkpoint": str(due)}
                due = next(signed, None)
        walk.reaches(last)
    except Fault as fault:
        raise Contradiction(f"{name}: {fault}") from None
    for entry in corrections.after(code, last):
        if first <= entry.data["fields"]["entry"] <= last:
            yield {"log": name, "correction": entry.seq, "body": entry.body, "hash": entry.hash}


def _entries(section: Section, first: int, last: int, head: str) -> Iterator[Line]:
    signed: Iterator[Checkpoint] = map(checkpoint_files.read, checkpoint_files.names(section.id, first))
    due, walk = next(signed, None), Walk(first - 1, head)
    for start in range(first, last + 1, BATCH):
        batch = section.entries.filter(seq__gte=start, seq__lte=min(start + BATCH - 1, last)).order_by("seq")
        for seen in presentation.read(section, batch):
            entry = seen.entry
            try:
                walk.take(entry.seq, entry.body, entry.hash)
                if not verification.is_sealed(entry.data, entry.pn, entry.salt):
                    raise Fault("its Private Number does not match its seal")
            except Fault:
                raise Contradiction(f"entry {walk.seq} is missing or was edited") from None
            seq, head = walk.seq, walk.head
            # The salt goes only with the PN: salt and seal together would give a secret one away in a hundred tries.
            opened = {"pn": seen.pn, "salt": entry.salt} if seen.pn else {}
            yield {"entry": seq, "body": entry.body, "hash": head, **opened}
            while due and due.seq == seq:
                if due.hash != head:
                    raise Contradiction(f"entry {seq} contradicts the checkpoint of {due.signed_at}")
                yield {"checkpoint": str(due)}
                due = next(signed, None)
    if seq != last:
        raise Contradiction(f"entry {seq + 1} is missing")

"""Verifies the records behind a timeline. Its cost follows the period, and not the age of the register."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Max, Min, QuerySet

from failures.models import Event, Failure
from office.timeline.items import Item
from office.timeline.scope import Scope
from register.checkpoints import Contradiction, checkpoint_files, signing
from register.journal.chain import Fault, Walk
from register.journal.store import data_of
from register.models import Entry, JournalRecord, PendingSeal, Section, StationLog
from register.seals import sealing
from register.seals.tables import TABLES
from register.sections import entry_body, verification
from register.stations import log as station_log

MARGIN = 500  # entries either side of the period, so that one whose time was edited out of it is still found


class Verdict(NamedTuple):
    """In English, as the PDF is."""

    log: str
    holds: bool
    words: str


def of_sections(scope: Scope, items: list[Item]) -> Iterator[Verdict]:
    for section in scope.sections:
        try:
            yield Verdict(section.id, True, _chain(section.id, section, _check_columns, scope))
        except (Fault, Contradiction) as fault:
            yield Verdict(section.id, False, str(fault))


def of_station_logs(scope: Scope, items: list[Item]) -> Iterator[Verdict]:
    for log in StationLog.objects.filter(pk__in=scope.stations).order_by("pk"):
        name = station_log.name_of(log.station)
        try:
            yield Verdict(name, True, _chain(name, log, station_log.check_columns, scope))
        except (Fault, Contradiction) as fault:
            yield Verdict(name, False, str(fault))


def _chain(chain: str, owner: Section | StationLog, check_columns: Callable[[Any], None], scope: Scope) -> str:
    """`owner` is the row that holds the log's length and head."""
    latest = checkpoint_files.latest(chain)
    if latest and (fault := signing.disagreement(latest)):
        raise Fault(fault)
    log: QuerySet[Any] = owner.entries.all()
    period = log.filter(at__range=(scope.start, scope.end)).aggregate(first=Min("seq"), last=Max("seq"))
    near = period["first"] or log.filter(at__lt=scope.start).order_by("-at").values_list("seq", flat=True).first() or 0
    after, last = max(near - 1 - MARGIN, 0), min((period["last"] or near) + MARGIN, owner.seq)
    # The walk runs on to a checkpoint, whose signature then vouches for every entry on the way.
    name = next(checkpoint_files.names(chain, last), None)
    signed = checkpoint_files.read(name) if name else latest
    through = signed.seq if signed and name else owner.seq
    walk = Walk(after, log.filter(seq=after).values_list("hash", flat=True).first() or "")
    for entry in log.filter(seq__gt=after, seq__lte=through).order_by("seq").iterator():
        walk.take(entry.seq, entry.body, entry.hash)
        check_columns(entry)
    walk.reaches(through)
    if through == owner.seq and walk.head != owner.head:
        noun = "section" if isinstance(owner, Section) else "log"
        raise Fault(f"entry {through} was edited and hashed again, or the {noun}'s head was altered")
    if (period["last"] or 0) > owner.seq and period["last"] > type(owner).objects.get(pk=owner.pk).seq:
        raise Fault(f"entry {owner.seq + 1} was added")
    if signed and (fault := signing.disagreement(signed)):
        raise Fault(fault)
    if not through:
        return "It has no entries."
    words = f"Entries {after + 1} to {through} match their hashes."
    if not signed or signed.seq <= after:
        return f"{words} No signed checkpoint covers them yet."
    return f"{words} Those up to {signed.seq} agree with the checkpoint signed at {signed.signed_at}."


def _check_columns(entry: Entry) -> None:
    """The timeline prints some columns, which are outside the hash."""
    try:
        step = entry_body.step_of(entry.data, entry.pn)
        agree = all(getattr(entry, name) == value for name, value in entry_body.columns_of(entry.data).items())
    except (KeyError, TypeError, ValueError):
        raise Fault(f"entry {entry.seq} cannot be read") from None
    on_time = (entry.at.timestamp(), entry.recorded_at.timestamp()) == (step.at, step.recorded_at)
    if not (agree and on_time and verification.is_sealed(entry.data, entry.pn, entry.salt)):
        raise Fault(f"entry {entry.seq} was edited: a column differs from its body")


def of_failures(scope: Scope, items: list[Item]) -> Iterator[Verdict]:
    shown = Event.objects.filter(pk__in=[it.key for it in items]).values("failure")
    for failure in Failure.objects.filter(pk__in=shown).order_by("pk"):
        walk = Walk(noun="event")
        try:
            for event in failure.events.filter(seq__lte=failure.seq).order_by("seq"):
                walk.take(event.seq, event.body, event.hash)
                if (event.action, event.at) != (event.data["action"], datetime.fromisoformat(event.data["at"])):
                    raise Fault(f"event {event.seq} was edited: a column differs from its body")
            walk.reaches(failure.seq)
            if walk.head != failure.head:
                raise Fault("the record does not end at its last event")
            signed = checkpoint_files.latest(failure.number.replace("/", "."))
            if signed and (fault := signing.disagreement(signed)):
                raise Fault(fault)
        except (Fault, Contradiction) as error:
            yield Verdict(failure.number, False, str(error))
        else:
            yield Verdict(failure.number, True, f"Events 1 to {failure.seq} match their hashes.")


def of_attempts(scope: Scope, items: list[Item]) -> Iterator[Verdict]:
    return _sealed("attempt", "Refused attempts", items)


def of_station_attempts(scope: Scope, items: list[Item]) -> Iterator[Verdict]:
    return _sealed("station attempt", "Refused attempts at stations", items)


def _sealed(table: str, name: str, items: list[Item]) -> Iterator[Verdict]:
    if not items:
        return
    digests = TABLES[table].digests([it.key for it in items])
    # The pending seals are read first, so one that is being moved is found in one place or the other.
    seals = list(PendingSeal.objects.filter(subject__in=digests).values_list("subject", "digest"))
    chained = JournalRecord.objects.filter(journal=sealing.LOG, subject__in=digests).values_list("subject", "body")
    seals += [(subject, data_of(body).get("digest", "")) for subject, body in chained]
    wrong = {subject for subject, digest in seals if digests[subject] != digest} | (digests.keys() - dict(seals))
    words = f"{min(wrong)} does not match its seal" if wrong else f"Those shown ({len(items)}) match their seals."
    yield Verdict(name, not wrong, words)

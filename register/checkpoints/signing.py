"""Signs a chain, but only where it grows out of what was signed before."""

import logging
from collections.abc import Callable, Iterator
from datetime import date
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Max, QuerySet

from register import clock, status_marks
from register.checkpoints import checkpoint_files
from register.checkpoints.checkpoint import Checkpoint
from register.checkpoints.checkpoint_files import Contradiction
from register.models import Entry, Job, Section
from register.outbox import jobs
from register.outbox.queues import BULK
from register.sections import entry_body as hashing

log = logging.getLogger(__name__)
BATCH = 2000


class Log(NamedTuple):
    """A kind of chain."""

    rows: Callable[[str], QuerySet[Any]]  # of one chain, each with `seq`, `body` and `hash`
    lengths: Callable[[], dict[str, int]]  # of the chains that may have grown


# By what their names contain. Other rooms add theirs.
LOGS = {
    "-": Log(lambda chain: Entry.objects.filter(section=chain), lambda: dict(Section.objects.values_list("id", "seq")))
}


def _rows(chain: str) -> QuerySet[Any]:
    return next((kind.rows(chain) for mark, kind in LOGS.items() if mark in chain), Entry.objects.none())


def links(chain: str, after: int, through: int) -> Iterator[tuple[int, str, str]]:
    """The number, body and hash of each stored entry in a range."""
    for start in range(after, through, BATCH):
        batch = _rows(chain).filter(seq__gt=start, seq__lte=min(start + BATCH, through))
        yield from batch.order_by("seq").values_list("seq", "body", "hash")


def disagreement(checkpoint: Checkpoint, sound: int = 0) -> str:
    """How the stored chain contradicts a checkpoint, if it does. It is known to agree up to entry `sound`."""
    stored = [head for _, _, head in links(checkpoint.chain, checkpoint.seq - 1, checkpoint.seq)]
    signed = f"the checkpoint of {checkpoint.signed_at}"
    if not stored:
        last = _rows(checkpoint.chain).filter(seq__lt=checkpoint.seq).aggregate(it=Max("seq"))["it"]
        return f"entry {(last or 0) + 1} is missing: {signed} vouches for {checkpoint.seq} entries"
    if stored != [checkpoint.hash]:
        where = f"entry {checkpoint.seq}" if sound + 1 >= checkpoint.seq else f"entries {sound + 1} to {checkpoint.seq}"
        return f"the chain was rewritten, starting within {where}: it contradicts {signed}"
    return ""


def head_after(chain: str, start: Checkpoint | None, through: int) -> str:
    """Hashes the stored entries afresh, from a checkpoint or from the first."""
    seq, head = (start.seq, start.hash) if start else (0, "")
    for number, body, stored in links(chain, seq, through):
        if number != seq + 1:
            break
        seq, head = number, hashing.link(head, body)
        if head != stored:
            raise Contradiction(f"entry {seq} does not match its hash")
    if seq != through:
        raise Contradiction(f"entry {seq + 1} is missing")
    return head


def covering(chain: str, seq: int) -> Checkpoint:
    """The earliest checkpoint that vouches for an entry, signed now if there is none."""
    latest = checkpoint_files.latest(chain)
    if latest and (fault := disagreement(latest)):
        raise Contradiction(fault)
    if latest and latest.seq >= seq:
        return checkpoint_files.read(next(checkpoint_files.names(chain, seq)))
    return checkpoint_files.keep(Checkpoint.sign(chain, seq, head_after(chain, latest, seq), clock.now()))


def for_day(section: Section, day: date) -> Checkpoint | None:
    """The checkpoint to print on a day's register. None if the register had not begun by then."""
    start, end = clock.span(day)
    last = section.entries.filter(at__gte=start, at__lt=end).aggregate(it=Max("seq"))["it"]
    last = last or section.entries.filter(at__lt=start).order_by("-at").values_list("seq", flat=True).first()
    return covering(section.id, last) if last else None


def sign_all() -> Iterator[tuple[str, Checkpoint | Contradiction]]:
    """Brings every chain's checkpoint up to date. One that is contradicted does not hold up the others."""
    lengths = {chain: 0 for chain in checkpoint_files.chains() if "-" in chain}  # a section may have been removed
    for kind in LOGS.values():
        lengths |= kind.lengths()
    all_hold = True
    for chain, seq in sorted(lengths.items()):
        try:
            if seq or checkpoint_files.latest(chain):
                yield chain, covering(chain, seq)
        except Contradiction as contradiction:
            all_hold = False
            status_marks.put(status_marks.CONTRADICTED)
            yield chain, contradiction
    if all_hold:
        status_marks.put(status_marks.CONTRADICTED, present=False)
    status_marks.put(status_marks.SIGNED)


def contradicted(chain: str) -> Iterator[tuple[str, str]]:
    """The name of each checkpoint on the shelf that does not hold, and why."""
    sound = 0
    for name in checkpoint_files.names(chain):
        try:
            checkpoint = checkpoint_files.read(name)
        except Contradiction as contradiction:
            yield name, str(contradiction)
            continue
        if fault := disagreement(checkpoint, sound):
            yield name, fault
        else:
            sound = checkpoint.seq


@jobs.handler("checkpoint", BULK, every=settings.CHECKPOINT_SECONDS)
def sign_periodically(job: Job) -> None:
    refused = []
    for chain, outcome in sign_all():
        jobs.renew(job)
        if isinstance(outcome, Contradiction):
            log.error("%s is not signed: %s. Run `tsr verify`.", chain, outcome)
            refused.append(chain)
    if refused:  # tried again sooner, so that the alert ends soon after the cause does
        raise jobs.TryAgain(f"contradicted: {', '.join(refused)}")

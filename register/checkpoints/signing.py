"""Signs a chain, but only where it grows out of what was signed before."""

import logging
from collections.abc import Iterator
from datetime import date

from django.conf import settings
from django.db.models import Max

from register import clock, status_marks
from register.checkpoints import checkpoint_files
from register.checkpoints.checkpoint import Checkpoint
from register.checkpoints.checkpoint_files import Contradiction
from register.journal import kinds
from register.journal.chain import Fault, Walk
from register.models import Job, Section
from register.outbox import jobs
from register.outbox.queues import BULK

log = logging.getLogger(__name__)


def disagreement(checkpoint: Checkpoint, sound: int = 0) -> str:
    """How the stored chain contradicts a checkpoint, if it does. It is known to agree up to entry `sound`."""
    stored = [head for _, _, head in kinds.links(checkpoint.chain, checkpoint.seq - 1, checkpoint.seq)]
    signed = f"the checkpoint of {checkpoint.signed_at}"
    if not stored:
        kind = kinds.kind_of(checkpoint.chain)
        last = kind and kind.rows(checkpoint.chain).filter(seq__lt=checkpoint.seq).aggregate(it=Max("seq"))["it"]
        return f"entry {(last or 0) + 1} is missing: {signed} vouches for {checkpoint.seq} entries"
    if stored != [checkpoint.hash]:
        where = f"entry {checkpoint.seq}" if sound + 1 >= checkpoint.seq else f"entries {sound + 1} to {checkpoint.seq}"
        return f"the chain was rewritten, starting within {where}: it contradicts {signed}"
    return ""


def head_after(chain: str, start: Checkpoint | None, through: int) -> str:
    """Hashes the stored entries afresh, from a checkpoint or from the first."""
    try:
        return kinds.walk(chain, Walk(start.seq, start.hash) if start else Walk(), through)
    except Fault as fault:
        raise Contradiction(str(fault)) from None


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
    for kind in kinds.KINDS.values():
        lengths |= kind.lengths_to_sign()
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
    """The name of each checkpoint in the folder that does not hold, and why."""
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

"""A section's state after any entry, replayed from the nearest milestone before it.

A milestone is a state that an earlier replay passed. It is signed together with its entry's hash, so one that was
edited, cut short or made from another log is ignored and made again. The folder of them can be removed at any time.
"""

import logging
from datetime import datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from time import monotonic

from django.conf import settings
from django.core import signing

from interlock import Layout, State, codec, hazards
from register.memo import Memo
from register.models import Entry, Section
from register.sections import log_reader

log = logging.getLogger(__name__)

APART = 200  # entries between milestones

_recent = Memo[State](500)


class NotYet(Exception):
    """The first replay of a long log takes more than one request. The next goes on from where this one stopped."""

    def __init__(self, percent: int) -> None:
        self.percent = percent


def last_recorded(section: Section, instant: datetime) -> Entry | None:
    """The last entry that the section's consoles had by then."""
    entries = section.entries.all()
    # No entry is timed later than its recording, so the index of times finds one that is near.
    last = entries.filter(at__lte=instant, recorded_at__lte=instant).order_by("-at", "-seq").first()
    beyond = entries.filter(seq__gt=last.seq if last else 0, recorded_at__gt=instant).order_by("seq")
    first_later = beyond.values_list("seq", flat=True).first()
    seq = section.seq if first_later is None else first_later - 1
    return last if last and last.seq >= seq else entries.filter(seq=seq).first()


def layout_of(section: Section, entry: Entry | None) -> Layout:
    """An instrument can be replaced, so each entry names its own."""
    entry = entry or section.entries.filter(seq=1).first()
    return Layout.of(*section.ends, *entry.data["layout"]) if entry else section.layout


def after(section: Section, entry: Entry | None, deadline: float) -> State:
    """Raises `NotYet` once `time.monotonic` has passed `deadline`."""
    if entry is None:
        return State.new(layout_of(section, None))
    if known := _recent.get(entry.hash):
        return known
    seq, state = _milestone_before(section, entry.seq)
    for recorded in log_reader.read_on(section, seq, state, most=entry.seq - seq, with_pns=False):
        seq, state = recorded.entry.seq, recorded.after
        if seq % APART == 0:
            _keep(recorded.entry, state)
            if seq < entry.seq and monotonic() > deadline:
                raise NotYet(100 * seq // entry.seq)
    return _recent.put(entry.hash, hazards.named(state))


def _milestone_before(section: Section, last: int) -> tuple[int, State]:
    for seq in range(last - last % APART, 0, -APART):
        try:
            signed = _file(section.id, seq).read_text()
            digest = section.entries.values_list("hash", flat=True).get(seq=seq)
            return seq, codec.load(signing.loads(signed, salt=_salt(digest)))
        except (OSError, ValueError, signing.BadSignature, Entry.DoesNotExist):
            continue
    return 0, State.new(layout_of(section, None))


def _keep(entry: Entry, state: State) -> None:
    file = _file(entry.section_id, entry.seq)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(signing.dumps(codec.dump(state), salt=_salt(entry.hash), compress=True))
    except OSError as error:
        log.warning("A replay's milestone could not be kept: %s", error)


def _file(section_id: str, seq: int) -> Path:
    return Path(settings.DATA_DIR) / "replay" / section_id / str(seq)


def _salt(digest: str) -> str:
    return f"replay {_release()} {digest}"


@cache
def _release() -> str:
    """A later release may keep more in a state."""
    return version("train-signal-register")

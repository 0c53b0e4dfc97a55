"""The few entries of a section's log that an inspector looks for.

No index finds them, so a process reads each log for them once, and afterwards only what has been added.
"""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Q

from interlock import actions_where
from register.memo import Memo
from register.models import Section

HANDOVERS = actions_where(lambda rule: rule.changes_charge)
REMARK = "inspect"
CORRECTION = "correct"


class Notable(NamedTuple):
    pk: int
    station: str
    action: str
    late: bool
    recorded_at: datetime


class _Read(NamedTuple):
    seq: int
    head: str
    found: tuple[Notable, ...]


_NOTHING = _Read(0, "", ())
_read = Memo[_Read](300)


def of(section: Section) -> tuple[Notable, ...]:
    read = _read.get(section.id) or _NOTHING
    if read.head == section.head:
        return read.found
    if read.seq > section.seq or not section.entries.filter(seq=read.seq, hash=read.head).exists():
        read = _NOTHING
    added = section.entries.filter(seq__gt=read.seq, seq__lte=section.seq).order_by("seq")
    rows = added.filter(Q(action__in=(*HANDOVERS, REMARK, CORRECTION)) | Q(late=True)).values_list(*Notable._fields)
    return _read.put(section.id, _Read(section.seq, section.head, read.found + tuple(map(Notable._make, rows)))).found

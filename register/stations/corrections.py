"""The corrections in a station's log, and the entries that they name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet

from interlock.station import RULES, Target
from interlock.station.corrections import ACTION
from register.models import StationEntry

_PLACING = [action for action, rule in RULES.items() if rule.places_train]


def after(code: str, seq: int) -> QuerySet[StationEntry]:
    return StationEntry.objects.filter(log=code, seq__gt=seq, action=ACTION).order_by("seq")


def made_to(entries: Sequence[StationEntry]) -> dict[int, list[StationEntry]]:
    """Each entry's corrections, oldest first, by its primary key."""
    if not entries:
        return {}
    made = defaultdict(list)
    later = StationEntry.objects.filter(log__in={it.log_id for it in entries}, action=ACTION)
    for correction in later.filter(seq__gt=min(it.seq for it in entries)).order_by("seq"):
        made[correction.log_id, correction.data["fields"]["entry"]].append(correction)
    return {it.pk: made[it.log_id, it.seq] for it in entries}


def history(entry: StationEntry, corrections: Iterable[StationEntry]) -> dict[str, list[Any]]:
    """Each value that each field has had, the first one first."""
    found = {name: [value] for name, value in entry.data.get("fields", {}).items()}
    for change in (it.data["fields"] for it in corrections):
        found.setdefault(change["field"], [""]).append(change["value"])
    return found


def target(code: str, seq: int) -> Target:
    """An entry that follows a section's is corrected in that section, so it is no target."""
    entry = StationEntry.objects.filter(log=code, seq=seq, action__in=RULES).first()
    if entry is None:
        return Target()
    train = history(entry, made_to([entry])[entry.pk]).get("train", [""])[-1]
    again = StationEntry.objects.filter(log=code, seq__gt=seq, action__in=_PLACING, train=train)
    return Target(entry.action, entry.data.get("line", ""), train, entry.action in _PLACING and not again.exists())

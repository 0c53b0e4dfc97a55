"""How an entry is added to a station's log. Stored entries depend on the shape of the body, so it may not change.

Always: v, id, station, seq, action, staff_id, staff_name, at, recorded_at, ink.
When set: line, train, fields, facts, late_reason, forms [{type, serial, id}], follows {section, seq, hash}.
"""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple
from uuid import uuid4

from django.dispatch import Signal

from interlock import codec
from interlock.station import Decision, Step, Target, Yard, apply
from register.journal import chain
from register.models import StationEntry, StationLog
from register.sections import store
from register.signals import station_changed

FORMAT = 1

# Sent with `recorded` inside the entry's transaction, under the station's lock.
station_entry_recorded = Signal()


class Recorded(NamedTuple):
    entry: StationEntry
    before: Yard
    after: Yard


def lock(code: str) -> StationLog:
    """Begins the log if it is new. It stays locked until the caller's transaction ends."""
    return StationLog.objects.select_for_update(no_key=True).get_or_create(station=code)[0]


def step_of(body: Mapping[str, Any]) -> Step:
    """The step that an entry recorded, for replaying."""
    at, target = datetime.fromisoformat(body["at"]).timestamp(), Target(**body.get("facts", {}).get("corrects", {}))
    return Step(body["action"], body["seq"], body.get("fields", {}), at, target)


def stored(yard: Yard) -> str:
    return chain.canonical(codec.dump(yard))


def append(log: StationLog, step: Step, decision: Decision, said: Mapping[str, Any], fingerprint: str) -> StationEntry:
    """`log` must be locked. `said` has the rest of the body: the id, the person and the times."""
    when_set: dict[str, Any] = {
        **said,
        "line": decision.line,
        "train": decision.train,
        "fields": dict(step.fields),
        "facts": dict(decision.facts),
    }
    if decision.form:
        serial = store.next_serial(log.station, decision.form)
        when_set["forms"] = [{"type": decision.form, "serial": serial, "id": str(uuid4())}]
    data = {name: value for name, value in when_set.items() if value}
    data |= {"v": FORMAT, "station": log.station, "seq": log.seq + 1, "action": step.action}
    data["ink"] = "red" if decision.red else "black"
    body, digest = chain.appended(log.head, data)
    entry = StationEntry.objects.create(log=log, body=body, hash=digest, fingerprint=fingerprint, **columns_of(data))
    before = log.yard
    after = apply(before, step_of(entry.data))  # by what was stored, just as a replay will move it
    log.seq, log.head, log.stored_state = entry.seq, digest, stored(after)
    log.save(update_fields=["seq", "head", "stored_state"])
    station_entry_recorded.send(StationEntry, recorded=Recorded(entry, before, after))
    station_changed.send(StationEntry, stations=[log.station], about="log")
    return entry


def columns_of(body: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "seq": body["seq"],
        "request_id": body["id"],
        "action": body["action"],
        "train": body.get("train", ""),
        "at": datetime.fromisoformat(body["at"]),
    }

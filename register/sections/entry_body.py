"""What a section's entry holds. Stored entries depend on every detail, so none of it may change."""

import hashlib
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from interlock import Step, Target

FORMAT = 1


def seal(salt: str, pn: str) -> str:
    """Binds a Private Number to the chain without giving it away."""
    return hashlib.sha256((salt + pn).encode()).hexdigest()


def body_of(always: dict[str, Any], **when_set: Any) -> dict[str, Any]:
    """An entry's body.

    Always: v, id, section, seq, layout [instrument, rule book], action, station, staff_id, staff_name, role, at,
    recorded_at, ink. When set: line, train, run, fields, facts, bells, pn_seal, gives_pn, repeats, heard, late_reason,
    forms [{type, serial, id}], message {number, text}, rules (the version of the rules, from the second on).
    """
    return {"v": FORMAT, **always, **{name: value for name, value in when_set.items() if value}}


def step_of(body: Mapping[str, Any], pn: str) -> Step:
    """The step that an entry recorded, for replaying."""
    renames = body["action"] == "correct" and "run" in body
    return Step(
        body["action"],
        body["station"],
        body["staff_id"],
        body["seq"],
        body.get("line", ""),
        body.get("fields", {}),
        pn,
        datetime.fromisoformat(body["at"]).timestamp(),
        datetime.fromisoformat(body["recorded_at"]).timestamp(),
        "late_reason" in body,
        "heard" in body,
        body["role"],
        rules=body.get("rules", 1),
        target=Target("", "", "", train=body["train"], run=body["run"]) if renames else None,
    )


def columns_of(body: Mapping[str, Any]) -> dict[str, Any]:
    """The entry table's search columns, other than its times."""
    return {
        "seq": body["seq"],
        "action": body["action"],
        "station": body["station"],
        "staff_id": body["staff_id"],
        "line": body.get("line", ""),
        "train": body.get("train", ""),
        "run": body.get("run", 0),
        "repeats": body.get("repeats", 0),
        "corrects": body["fields"]["entry"] if body["action"] == "correct" else 0,
        "late": "late_reason" in body,
    }

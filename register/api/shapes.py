"""Sections and entries as the API gives them. `register.api.schema` describes these answers.

They are built by hand. An entry is the answer to every write, and a serializer copies all its fields for each answer,
which costs many times what building this dictionary does. A section is read from the interlock's state, not a model.
"""

from typing import Any

from interlock import State
from interlock.rules import gates
from interlock.state import Hazard, Line
from register.models import Section, Staff
from register.sections import dangers, permissions
from register.sections.presentation import Seen


def form_url(form_id: object) -> str:
    return f"/api/v1/forms/{form_id}.pdf"


def entry(seen: Seen) -> dict[str, Any]:
    data = seen.data
    return {
        **{name: data[name] for name in ("id", "seq", "action", "station", "staff_id", "staff_name", "ink")},
        **{name: data.get(name) for name in ("line", "train", "run", "late_reason", "message")},
        "bells": data.get("bells", []),
        "pn": seen.pn,
        "fields": data.get("fields", {}),
        "facts": data.get("facts", {}),
        "forms": [{**form, "url": form_url(form["id"])} for form in data.get("forms", ())],
        "corrections": [{"seq": it.seq, **it.data["fields"]} for it in seen.corrections],
        "at": data["at"],
        "recorded_at": data["recorded_at"],
        "time": seen.time,
        "late": seen.entry.late,
        "heard": seen.heard,
        "hash": seen.entry.hash,
    }


def summary(section: Section, state: State) -> dict[str, Any]:
    standing = dangers.by_line(section, state)
    return {
        "id": section.id,
        "division": section.division_id,
        "up_from": section.up_from_id,
        "up_to": section.up_to_id,
        "track": section.track,
        "closed": section.closed,
        "instrument": section.instrument,
        "rule_book": section.rule_book,
        "km": section.km,
        "seq": section.seq,
        "lines": {line.name: _line(state, line, standing[line.name]) for line in state.lines},
    }


def detail(section: Section, staff: Staff) -> dict[str, Any]:
    state = section.state
    return {
        **summary(section, state),
        "ends": {
            code: {"in_charge": end.in_charge or None, "on_paper": end.on_paper, "tokens": end.tokens}
            for code, end in zip(section.ends, state.ends, strict=True)
        },
        "gates": [
            {**gate._asdict(), "km": gate.km or None, "failed": gates.has_failed(state, gate.name)}
            for gate in section.gates
        ],
        "cautions": [
            {name: None if value == "" else value for name, value in it._asdict().items()} for it in state.cautions
        ],
        "awaited": [
            {"entry": it.entry, "action": it.action, "station": it.station, "line": it.line or None}
            for it in state.awaited
        ],
        "available": [
            {
                "action": it.action,
                "line": it.line or None,
                "station": station,
                "given": it.given,
                "needs": it.needs,
                "asks": [particular.field for particular in it.asks],
            }
            for station, offers in permissions.offers(staff, section, state).items()
            for it in offers
        ],
    }


def _line(state: State, line: Line, standing: list[Hazard]) -> dict[str, Any]:
    return {
        "indication": line.indication,
        "working": state.working(line.name),
        "train": line.holder.train if line.holder else None,
        "movements": [
            {"train": move.train, "from": move.origin, "stage": move.stage, "purpose": move.purpose}
            | {"unit": move.unit or None, "clear_to": move.clear_to or None}
            for move in line.moves
        ],
        "danger": line.danger or None,
        "dangers": [_danger(it) for it in standing],
        "line_block": line.blocked or None,
        "line_block_until": line.block_until or None,
    }


def _danger(hazard: Hazard) -> dict[str, Any]:
    known = {name: getattr(hazard, name) or None for name in ("entry", "station", "train", "token")}
    return {"kind": hazard.kind, **known, "text": dangers.in_words(hazard)}

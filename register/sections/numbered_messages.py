"""The numbered messages between two Station Masters (BWM 9.2, 9.4 to 9.8), worded from the entry's own facts.

They are part of the record, so they are in English whatever the reader's language, and they never hold a PN.
"""

from datetime import datetime

from interlock import RULES, Decision, State
from interlock.causes import CAUSES
from interlock.fields import MEANS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.rule import SUSPENSION
from interlock.state import SHUNTS
from register import clock
from register.models import Section
from register.sections import store


def number(section: Section, state: State, decision: Decision, at: datetime) -> dict[str, str] | None:
    """The message that an entry sends, if any, numbered station/month/serial."""
    text = _reply(section, decision) if decision.step.action == "acknowledge" else _text(section, state, decision, at)
    if not text:
        return None
    station = decision.step.station
    serial = store.next_serial(station, f"messages {at:%Y-%m}")
    return {"number": f"{station}/{at:%m}/{serial}", "text": text}


def cause_of(section: Section, action: str, fields: dict[str, str]) -> str:
    """The cause for which an entry suspends block working, if it does. `fields` include its facts."""
    suspends_for = RULES[action].suspends_for
    return suspends_for(section.layout, fields) if suspends_for else ""


def _text(section: Section, state: State, decision: Decision, at: datetime) -> str:
    step = decision.step
    fields = dict(step.fields)
    cause = cause_of(section, step.action, {**decision.facts, **fields})
    text, sent = RULES[step.action].message or ("", "")
    if sent == "always" or (sent == "on_a_suspended_line" and state.line(decision.line).suspended):
        template = text
    elif sent == "before_a_shunt" and (shunt := _shunt(state, decision)):
        template, fields = text, fields | shunt
    else:
        template = SUSPENSION if cause else ""
    if not template:
        return ""
    happened = datetime.fromisoformat(fields["occurred_at"]) if "occurred_at" in fields else at
    text = template % {
        **fields,
        "ends": " and ".join(section.ends) + section.track_mark,
        "station": step.station,
        "train": decision.train,
        "time": clock.hhmm(happened),
        "on_line": f" on the {LINE_NAMES[decision.line]} line" if decision.line in ("up", "down") else "",
        "cause": CAUSES[cause].label if cause else "",
        "means": MEANS.get(fields.get("means", ""), ""),
    }
    return f"{text} {fields['details']}" if "details" in fields else text


def _shunt(state: State, decision: Decision) -> dict[str, str]:
    fields = decision.step.fields
    standing = next((move for move in state.line(decision.line).moves if move.run == decision.run), None)
    purpose, until = (
        (standing.purpose, standing.return_by) if standing else (fields.get("purpose"), fields.get("until"))
    )
    if purpose not in SHUNTS:
        return {}
    return {
        "purpose": PURPOSES[purpose],
        "until": f", until {clock.hhmm(datetime.fromisoformat(until))}" if until else "",
    }


def _reply(section: Section, decision: Decision) -> str:
    if not decision.red:
        return ""
    sent = section.entries.get(seq=decision.step.fields["entry"]).data.get("message")
    return f"Your No. {sent['number']}. Understood: {sent['text']}" if sent else ""

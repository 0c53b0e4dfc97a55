"""The numbered messages between two Station Masters (BWM 9.2, 9.4 to 9.8), worded from the entry's own facts.

They are part of the record, so they are in English whatever the reader's language, and they never hold a PN.
"""

from datetime import datetime

from interlock import Decision, State
from interlock.causes import CAUSES
from interlock.fields import MEANS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.state import SHUNTS
from register import clock
from register.models import Section
from register.sections import store

_SUSPENDED = "Block working between %(ends)s is suspended%(on_line)s from %(time)s: %(cause)s."
_ALWAYS = {
    "suspend": _SUSPENDED,
    "irregularity": _SUSPENDED + " Train %(train)s.",
    "token_lost": _SUSPENDED + " Token %(token)s.",
    "adopt_means": "Block working between %(ends)s is suspended. Trains will be signalled through %(means)s.",
    "lss_failed": "The Last Stop Signal at %(station)s failed for train %(train)s, which will leave on a ticket.",
    "lss_restored": "The Last Stop Signal at %(station)s is put right at %(time)s. Certified by %(certified_by)s.",
    "resume": (
        "The section between %(ends)s is clear. Block working on the instrument is resumed%(on_line)s from %(time)s."
    ),
    "restore": "Communication between %(ends)s is restored at %(time)s through %(means)s. Every train has arrived.",
    "start_single_line": "Single line working between %(ends)s begins%(on_line)s at %(time)s: %(reason)s.",
    "end_single_line": "Single line working between %(ends)s ends at %(time)s. Certified by %(certified_by)s.",
}
_ON_A_SUSPENDED_LINE = {
    "train_entering": "Train %(train)s left %(station)s at %(time)s.",
    "train_out": "Train %(train)s arrived complete at %(station)s at %(time)s.",
    "push_back": "Train %(train)s is back complete at %(station)s at %(time)s.",
    "trolley_removed": "Trolley %(train)s was taken off the line at km %(km)s at %(time)s.",
    "shunt_complete": "Shunting of %(train)s is complete at %(station)s at %(time)s. The section is clear.",
    "trolley_through": "Trolley %(train)s arrived at %(station)s at %(time)s. The section is clear.",
}
# BWM 6.11(c) note (vi) and (d) note (v) want these before a shunt begins, as well as those above after it.
_BEFORE_A_SHUNT = {
    "enquire_on_paper": "%(purpose)s is asked for %(train)s%(on_line)s at %(time)s%(until)s.",
    "reply_on_paper": "%(purpose)s is allowed for %(train)s%(on_line)s at %(time)s%(until)s.",
}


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
    if action == "take_charge":
        return section.layout.instrument.failed_test_cause if fields["test"] == "failed" else ""
    if action in ("push_back", "train_out"):
        return fields.get("suspends", "")
    implied = {"token_lost": "token_lost", "start_single_line": "single_line_working"}
    named = {"suspend": "cause", "irregularity": "kind"}
    return fields[named[action]] if action in named else implied.get(action, "")


def _text(section: Section, state: State, decision: Decision, at: datetime) -> str:
    step = decision.step
    fields = dict(step.fields)
    cause = cause_of(section, step.action, {**decision.facts, **fields})
    template = _ALWAYS.get(step.action, "")
    if step.action in _ON_A_SUSPENDED_LINE and state.line(decision.line).suspended:
        template = _ON_A_SUSPENDED_LINE[step.action]
    elif step.action in _BEFORE_A_SHUNT and (shunt := _shunt(state, decision)):
        template, fields = _BEFORE_A_SHUNT[step.action], fields | shunt
    elif cause and not template:
        template = _SUSPENDED
    if not template:
        return ""
    happened = datetime.fromisoformat(fields["occurred_at"]) if "occurred_at" in fields else at
    text = template % {
        **fields,
        "ends": " and ".join(section.ends),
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

"""What a form says, copied from the log inside the entry's transaction. Stored versions depend on this shape.

format        1
stations      [code, name] of the two ends, Up end first
track         of a further line between them
entries       {part: the entry's body}: issue; and where they exist start, enquiry, reply, line_clear,
              lss_failed, single_line, preceding (the last train to leave before one that follows without Line Clear),
              closing (what used, barred or cancelled it) and reason (which says why)
corrections   the bodies of the entries that correct any of those, oldest first
unaltered     set on an authority, which shows each corrected value alone (BWM 9.8(i)(b))
movement      origin, purpose and train_type
causes        of the suspension, if the line was suspended
last_trains   the last to arrive on each line concerned: train, origin, left_at, arrived, arrived_at
in_charge     on a message: the name of the Station Master in charge at each end
closures      the gates that the issuing station had had closed for the train: gate, and the gateman's pn
pn            once it is public; until then `withheld` is the seq that gave it
blanks        of a form that the failure register issued: {name: words}. Its only entry, if any, is `followed`
station_entry of a station's form: the seq, in that station's log, that used, barred or cancelled it
"""

from datetime import datetime
from typing import Any

from forms.designs import DESIGNS
from forms.statuses import AUTHORITIES, CONDITIONAL_REPLY, MESSAGES
from interlock import RULES
from register.models import Entry, Section, Staff, Station
from register.sections import history
from register.sections.presentation import numbers_of
from register.signals import Recorded

Content = dict[str, Any]

_PARTS_OF_A_RUN = {
    "lss_failed": "lss_failed",
    "enquire_on_paper": "enquiry",
    "reply_on_paper": "reply",
    "give_line_clear": "line_clear",
}
_NAMES_LAST_TRAIN = (*MESSAGES, "T/I 602")


def at_issue(kind: str, recorded: Recorded) -> Content:
    section, entry, _, state = recorded
    content: Content = {
        "format": 1,
        "stations": stations(section, entry.at if entry.late else None),
        "entries": {part: it.data for part, it in _parts(kind, recorded).items()},
    }
    if section.track:
        content["track"] = section.track
    if kind in AUTHORITIES:
        content["unaltered"] = True
    for move in (move for line in state.lines for move in line.moves if move.run == entry.run):
        content["movement"] = {"origin": move.origin, "purpose": move.purpose, "train_type": move.train_type}
    if state.failure and (not entry.line or state.line(entry.line).suspended):
        content["causes"] = list(state.failure.causes)
    if kind in _NAMES_LAST_TRAIN:
        lines = [entry.line] if entry.line else section.layout.instrument.lines
        content["last_trains"] = [train for line in lines if (train := _last_train(section, line, entry.seq))]
    if kind in MESSAGES:
        names = dict(
            Staff.objects.filter(staff_id__in=[it.in_charge for it in state.ends]).values_list("staff_id", "name")
        )
        content["in_charge"] = {
            code: names.get(end.in_charge, "") for code, end in zip(section.ends, state.ends, strict=True)
        }
    content |= closures(recorded, entry.station)
    # The returning engine carries the reply, but the reply's PN is not for it.
    if entry.action != "return_engine" or kind == CONDITIONAL_REPLY:
        content |= pn_of(entry)
    return content


def stations(section: Section, at: datetime | None = None) -> list[list[str]]:
    found = Station.objects.filter(code__in=section.ends)
    names = {it.code: it.name for it in (history.stations_at(found, at) if at else found)}
    return [[code, names[code]] for code in section.ends]


def closures(recorded: Recorded, station: str) -> Content:
    section, entry, _, state = recorded
    moves = (move for line in state.lines for move in line.moves if move.run == entry.run)
    closed = {it.advice: it.gate for move in moves for it in move.exchanges if it.closed}
    answers = section.entries.filter(run=entry.run, repeats__in=closed, station=station) if closed else ()
    found = [{"gate": closed[it.repeats], "pn": it.pn} for it in sorted(answers, key=lambda it: it.seq)]
    return {"closures": found} if found else {}


def pn_of(entry: Entry) -> Content:
    return {"pn": "", "withheld": entry.seq} if "gives_pn" in entry.data else {"pn": entry.pn, "withheld": 0}


def corrections(kind: str, content: Content, recorded: Recorded) -> list[dict[str, Any]]:
    seqs = {body["seq"] for body in content["entries"].values()}
    found = sorted(recorded.section.entries.filter(corrects__gt=0, corrects__in=seqs), key=lambda it: it.seq)
    return [it.data for it in found if it.seq <= recorded.entry.seq and is_corrected_by(kind, content, it)]


def is_corrected_by(kind: str, content: Content, correction: Entry) -> bool:
    """Whether the form prints the value that was corrected. Forms of one train share entries, but not every field."""
    field = correction.data["fields"]["field"]
    if correction.run:  # each entry bears the number that its train had at the time
        return False
    parts = (part for part, body in content["entries"].items() if body["seq"] == correction.corrects)
    blanks = (field if part == "issue" or field == "description" else f"{part}_{field}" for part in parts)
    return not DESIGNS[kind].boxes.isdisjoint(blanks)


def closing(recorded: Recorded) -> dict[str, Any]:
    """The entries that say how and why a form's status changed."""
    section, entry = recorded.section, recorded.entry
    cause = section.entries.get(seq=entry.data["fields"]["entry"]) if entry.action == "acknowledge" else entry
    explained = cause
    if RULES[cause.action].grants_cancellation:
        explained = section.entries.filter(run=cause.run, action="ask_cancel", seq__lt=cause.seq).latest("seq")
    return {"closing": cause.data, "reason": explained.data}


def _parts(kind: str, recorded: Recorded) -> dict[str, Entry]:
    section, entry = recorded.section, recorded.entry
    parts = {"issue": entry}
    if entry.run:
        run = sorted(section.entries.filter(run=entry.run), key=lambda it: it.seq)
        parts["start"] = run[0]
        parts |= {_PARTS_OF_A_RUN[it.action]: it for it in run if it.action in _PARTS_OF_A_RUN and it.seq <= entry.seq}
    if kind == "T/D 602" or (kind == "T/B 602" and recorded.after.single_line):
        parts["single_line"] = section.entries.filter(action="start_single_line", seq__lt=entry.seq).latest("seq")
    following = RULES[entry.action].may_follow_train and "speed_kmh" in entry.data["facts"]
    sent = section.entries.filter(action="train_entering", line=entry.line, station=entry.station, seq__lt=entry.seq)
    if following and (preceding := sent.order_by("-seq").first()):
        parts["preceding"] = preceding
    return parts


def _last_train(section: Section, line: str, before: int) -> dict[str, str] | None:
    out = section.entries.filter(action="train_out", line=line, seq__lt=before).order_by("-seq").first()
    if out is None:
        return None
    run = sorted(section.entries.filter(run=out.run), key=lambda it: it.seq)
    entered = [it for it in run if it.action == "train_entering"]
    left = max(entered, key=lambda it: it.seq, default=None)
    return {
        "train": numbers_of(it for it in run if it.seq < before)[-1],
        "origin": left.station if left else section.layout.other(out.station),
        "left_at": left.data["at"] if left else "",
        "arrived": out.station,
        "arrived_at": out.data["at"],
    }

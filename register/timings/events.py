"""What an entry says of a train's running. Only that entry and earlier ones decide it, so an event never changes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from interlock import actions_where
from interlock.rules.outage import FURTHER_RUN
from interlock.rules.shunting import ORDER
from interlock.state import SHUNTS
from register.models import Entry
from register.sections import reads

Timing = dict[str, Any]
_Key = tuple[str, int]  # a section, and a number in its log

ARRIVAL, DEPARTURE, CORRECTION, WITHDRAWAL = EVENTS = ("arrival", "departure", "correction", "withdrawal")
DEPARTURES = actions_where(lambda rule: "entered" in rule.columns)
ARRIVALS = actions_where(lambda rule: rule.arrival_of == "train")
MOVING = (*DEPARTURES, *ARRIVALS, "irregularity")
BEARING = (
    Q(action__in=(*MOVING, "signal_in_error"))
    | Q(action="correct")
    | Q(action="acknowledge", body__contains='"answers":"correct"')
)
_IRREGULAR = {"arrived_without_line_clear": ARRIVAL, "train_still_in_section": ""}  # any other kind is a departure


def of(entries: list[Entry]) -> Iterator[Timing]:
    runs = _runs([entry for entry in entries if not _speaks_for_itself(entry)])
    for entry in entries:
        if _speaks_for_itself(entry):
            yield _timing(entry, DEPARTURE, entry.station)
        elif run := runs.get(entry.pk):
            yield from (timing for cause, timing in _story(run) if cause == entry.seq)


def _speaks_for_itself(entry: Entry) -> bool:
    """A shunt is always in red, so a departure in black needs no look at its movement."""
    return entry.action in DEPARTURES and entry.data["ink"] != "red"


def _runs(entries: list[Entry]) -> dict[int, list[Entry]]:
    """The whole movement of each entry, by the entry's id. The same few queries serve any number of sections."""
    sections, run_of = {it.section_id: it.section for it in entries}, dict[int, _Key]()
    for entry in entries:
        named = entry.section.entries.filter(seq=entry.corrects).values_list("run", flat=True) if entry.corrects else ()
        if run := entry.run or next(iter(named), 0):
            run_of[entry.pk] = entry.section_id, run
    runs = set(run_of.values())
    by_run, run_at = defaultdict(list), dict[_Key, int]()
    for it in reads.entries_by("run", runs):
        by_run[it.section_id, it.run].append(it)
        run_at |= {(it.section_id, it.seq): it.run} if it.action in MOVING else {}
    # Neither a correction of a time nor a gap entry that began several movements bears the movement's number.
    for it in reads.entries_by("corrects", run_at):
        by_run[it.section_id, run_at[it.section_id, it.corrects]] += [] if it.run else [it]
    further = [(section, run) for section, run in runs if run > FURTHER_RUN]
    for it in reads.entries_by("seq", {(section, run % FURTHER_RUN) for section, run in further}):
        for key in (key for key in further if (key[0], key[1] % FURTHER_RUN) == (it.section_id, it.seq)):
            by_run[key].append(it)
    for run_entries in by_run.values():
        run_entries.sort(key=lambda it: it.seq)
        for it in run_entries:
            it.section = sections[it.section_id]
    return {pk: by_run[key] for pk, key in run_of.items()}


def _story(run: list[Entry]) -> Iterator[tuple[int, Timing]]:
    """Each event of one movement, with the `seq` that gave it."""
    standing: dict[int, Timing] = {}
    for entry in run:
        fields = entry.data.get("fields", {})
        if fields.get("purpose") in SHUNTS or any(it["type"] == ORDER for it in entry.data.get("forms", ())):
            return
        if timing := _movement(entry, list(standing.values())):
            standing[entry.seq] = timing
            yield entry.seq, timing
        elif entry.action == "signal_in_error" and fields["entry"] in standing:
            yield entry.seq, _amendment(entry, WITHDRAWAL, standing.pop(fields["entry"]))
        else:
            for seq, timing in standing.items():
                if change := _change(entry, seq, timing):
                    standing[seq] = timing | change
                    yield entry.seq, _amendment(entry, CORRECTION, standing[seq])


def _movement(entry: Entry, earlier: list[Timing]) -> Timing | None:
    if entry.action in DEPARTURES:
        return _timing(entry, DEPARTURE, entry.station)
    if entry.action in ARRIVALS:
        left = [it["station"] for it in earlier if it["event"] == DEPARTURE]
        return _timing(entry, ARRIVAL, entry.station) | {"returned": entry.station in left or _is_push_back(entry)}
    if entry.action != "irregularity":
        return None
    fields, layout = entry.data["fields"], entry.section.layout
    event = _IRREGULAR.get(fields["kind"], DEPARTURE)
    if not event or any(it["event"] == event for it in earlier):
        return None
    origin = fields.get("from") or (entry.line != "single" and layout.sender(entry.line))
    station = (origin if event == DEPARTURE else layout.other(origin)) if origin else entry.station
    return _timing(entry, event, station)


def _is_push_back(entry: Entry) -> bool:
    return entry.action == "push_back"


def _change(entry: Entry, seq: int, timing: Timing) -> Timing:
    """A movement takes its new number from the entry that settles the correction, and that entry bears it."""
    fields = entry.data.get("fields", {})
    if entry.corrects == seq and fields["field"] == "occurred_at":
        return {"occurred_at": fields["value"]}
    renames = (entry.corrects and entry.run) or entry.data.get("facts", {}).get("answers") == "correct"
    return {"train": entry.train} if renames and entry.train != timing["train"] else {}


def _timing(entry: Entry, event: str, station: str) -> Timing:
    return {
        "id": f"{entry.section_id}/{entry.seq}",
        "event": event,
        "station": station,
        "train": entry.train,
        "at": entry.data["at"],
        "occurred_at": entry.data.get("fields", {}).get("occurred_at"),
        "recorded_at": entry.data["recorded_at"],
        "late": entry.late,
        "section": entry.section_id,
        "line": entry.line,
        "seq": entry.seq,
        "action": entry.action,
        "returned": False,
        "amends": None,
    }


def _amendment(entry: Entry, event: str, timing: Timing) -> Timing:
    own = {"seq": entry.seq, "action": entry.action, "recorded_at": entry.data["recorded_at"]}
    return timing | own | {"id": f"{timing['id']}/{entry.seq}", "event": event, "amends": timing["id"]}

"""What must end by a set time: a signal's wait for its answer, and a line block. It makes no query.

One that is past its time is flagged while it still stands, and the flag is completed when it ends. If entries from the
paper book then show that it ended in time, the flag is taken back.
"""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Any, NamedTuple

from interlock import RULES
from office.exception_kinds import UNANSWERED_MINUTES, time_on, whole_minutes
from register import clock
from register.models import Entry
from register.sections import running_times
from register.signals import Recorded

Limit = dict[str, Any]  # plain data, because it is kept in the bookmark


class Overrun(NamedTuple):
    key: str
    kind: str
    wording: str  # none if the flag is to be taken back
    blanks: dict[str, Any]
    columns: dict[str, Any]


class TimeLimits:
    def __init__(self, memory: dict[str, Any]) -> None:
        self.signals: dict[str, Limit] = memory.get("signals", {})  # by the seq that sent it
        self.blocks: dict[str, Limit] = memory.get("blocks", {})  # by line

    @property
    def memory(self) -> dict[str, Any]:
        next_due = min((it["due"] for it in self._running()), default=None)
        return {"signals": self.signals, "blocks": self.blocks, "next_due": next_due}

    def see(self, recorded: Recorded, day: date) -> list[Overrun]:
        return [*self._see_signals(recorded, day), *self._see_blocks(recorded, day)]

    def passed(self, moment: datetime, day: date) -> Iterator[Overrun]:
        """Those that still stand after their time, each of them once."""
        for limit in self._running():
            if limit["due"] < moment.timestamp():
                limit["flagged_on"] = day.isoformat()
                yield _overrun(limit, f"{limit['kind']}_standing", day)

    def _running(self) -> list[Limit]:
        return [it for it in (*self.signals.values(), *self.blocks.values()) if "flagged_on" not in it]

    def _see_signals(self, recorded: Recorded, day: date) -> Iterator[Overrun]:
        section, entry, _, after = recorded
        awaited = {str(signal.entry) for signal in after.awaited}
        for seq in [seq for seq in self.signals if seq not in awaited]:
            answered = entry.action == "acknowledge" and str(entry.data["fields"]["entry"]) == seq
            yield from _ended(self.signals.pop(seq), entry, "unanswered" if answered else "unanswered_dropped", day)
        if str(entry.seq) in awaited:
            limit = _begun("unanswered", entry, entry.at.timestamp() + 60 * UNANSWERED_MINUTES)
            silent = section.layout.other(entry.station)
            self.signals[str(entry.seq)] = limit | {"station": silent, "label": RULES[entry.action].label}

    def _see_blocks(self, recorded: Recorded, day: date) -> Iterator[Overrun]:
        entry = recorded.entry
        ends = {line.name: (line, end) for line in recorded.after.lines if (end := running_times.block_end(line))}
        for name, block in list(self.blocks.items()):
            if name not in ends or ends[name][1].timestamp() != block["due"]:
                wording = "burst_block_extended" if name in ends else "burst_block"
                yield from _ended(self.blocks.pop(name), entry, wording, day)
        for name, (line, end) in ends.items():
            if name not in self.blocks:
                limit = _begun("burst_block", entry, end.timestamp())
                self.blocks[name] = limit | {"line": name, "train": "", "reason": line.blocked}


def _begun(kind: str, entry: Entry, due: float) -> Limit:
    where = {"station": entry.station, "line": entry.line, "train": entry.train, "seq": entry.seq}
    return {"kind": kind, "key": f"{kind}:{entry.seq}", "since": entry.at.timestamp(), "due": due, **where}


def _ended(limit: Limit, entry: Entry, wording: str, day: date) -> Iterator[Overrun]:
    if limit.get("flagged_on", day.isoformat()) != day.isoformat():
        return  # an earlier day's flag cannot change
    # After a gap entry nobody knows when it ended, and a correction says that the time limit itself was wrong.
    unknown = entry.corrects or "gap" in (entry.action, entry.data.get("facts", {}).get("answers"))
    if entry.at.timestamp() > limit["due"] and not unknown:
        counted_from = limit["since" if limit["kind"] == "unanswered" else "due"]
        minutes = whole_minutes(entry.at.timestamp() - counted_from)
        yield _overrun(limit, wording, day, ended=time_on(day, entry.at), minutes=minutes)
    elif "flagged_on" in limit:
        yield _overrun(limit, "", day)


def _overrun(limit: Limit, wording: str, day: date, **ending: Any) -> Overrun:
    since, due = clock.from_epoch(limit["since"]), clock.from_epoch(limit["due"])
    blanks: dict[str, Any] = {name: limit[name] for name in ("label", "reason", "station") if name in limit}
    blanks |= {"since": time_on(day, since), "due": time_on(day, due), **ending}
    columns = {name: limit[name] for name in ("station", "line", "train", "seq")}
    return Overrun(
        limit["key"], limit["kind"], wording, blanks, columns | {"at": due, "entry_day": clock.day_of(since)}
    )

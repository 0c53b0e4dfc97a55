"""Follows one section's log, entry by entry, and flags what is out of the ordinary. It makes no query.

It is given the state after each entry, so a cancellation, a withdrawn signal or a gap means what it meant there.
"""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from typing import Any

from interlock import State, actions_where, codec
from interlock.state import CLEARED, ENTERED, Line, Movement
from office.exception_kinds import FASTEST_KMH, LINE_CLEAR_MINUTES, time_on, whole_minutes
from office.models import Flag
from office.report import single_entries
from office.report.time_limits import Overrun, TimeLimits
from register import clock
from register.models import Attempt, Entry, Section
from register.sections import running_times
from register.signals import Recorded

_GIVES_LINE_CLEAR = actions_where(lambda rule: rule.gives_line_clear)
_COMES_OUT = actions_where(lambda rule: rule.takes_off_line)


class Watch:
    def __init__(self, section: Section, day: date, memory: dict[str, Any]) -> None:
        self.section, self.day = section, day
        self.today = max(day, clock.today())  # an entry from a clock that ran ahead closes no day that is to come
        self.state = codec.load(memory["state"]) if memory else State.new(section.layout)
        # By run: when Line Clear was `given`, whether it `entered` by signal, and whether it is flagged `overdue`.
        self.runs: dict[str, dict[str, Any]] = memory.get("runs", {})
        self.late: dict[str, dict[str, Any]] = memory.get("late", {})  # by station, its latest batch today
        self.limits = TimeLimits(memory)
        self.flags: dict[str, Flag] = {}
        self.taken_back: set[str] = set()  # keys

    @property
    def memory(self) -> dict[str, Any]:
        runs = {str(move.run) for _, move in self._moves()}
        kept = {run: notes for run, notes in self.runs.items() if run in runs}
        return {"state": codec.dump(self.state), "runs": kept, "late": self.late, **self.limits.memory}

    def see_attempt(self, attempt: Attempt) -> None:
        kind, wording, blanks = single_entries.of_attempt(attempt)
        day = max(self.day, min(self.today, clock.day_of(attempt.recorded_at)))
        self._flag(f"attempt:{attempt.pk}", kind, wording, blanks, **_who(attempt), day=day, entry_day=None)

    def see(self, recorded: Recorded) -> None:
        entry = recorded.entry
        self.close_days_before(min(self.today, clock.day_of(entry.recorded_at)))
        tests = single_entries.of_entry, single_entries.unplanned, single_entries.omissions
        for found in filter(None, (test(entry) for test in tests)):
            self._flag_entry(entry, *found)
        if entry.late:
            self._late(entry)
        before = list(self._moves())
        self.state = recorded.after
        for line, move in before:
            if move.stage == CLEARED and "given" in self._notes(move):
                self._line_clear_used(entry, line, move)
            elif move.stage == ENTERED and move.run == entry.run and entry.action in _COMES_OUT:
                self._came_out(entry, recorded.before.line(line), move)
        self._flag_overruns(self.limits.see(recorded, self.day))
        if entry.action in _GIVES_LINE_CLEAR:
            self.runs.setdefault(str(entry.run), {}).setdefault("given", entry.at.timestamp())
        elif entry.action == "train_entering":
            self.runs.setdefault(str(entry.run), {})["entered"] = True

    def see_the_time(self, now: datetime) -> None:
        """Flags what has passed its time limit with no entry being made."""
        self._flag_overruns(self.limits.passed(min(now, clock.span(self.day)[1]), self.day))

    def close_days_before(self, day: date) -> None:
        """Flags what is still wrong at each midnight. It is not flagged again when it ends."""
        while self.day < day:
            midnight = clock.span(self.day)[1]
            self.see_the_time(midnight)
            for line, move, due in overdue(self.section, self.state, midnight):
                if not self._notes(move).get("overdue"):
                    self._notes(move)["overdue"] = True
                    blanks = {"entered": self._time(move.left_at), "due": self._time(due.timestamp())}
                    self._flag_move(line, move, due, "overdue", "not_out", blanks)
            for line, move in self._moves():
                if move.stage == CLEARED and (blanks := self._stood_too_long(move, midnight)):
                    given = clock.from_epoch(self._notes(move).pop("given"))
                    self._flag_move(line, move, given, "early_line_clear", "line_clear_standing", blanks)
            self.day, self.late = self.day + timedelta(days=1), {}

    def _line_clear_used(self, entry: Entry, line: str, move: Movement) -> None:
        stage = next((it.stage for it in self.state.line(line).moves if it.run == move.run), "")
        if stage == CLEARED:
            return
        # After a gap entry nobody knows when the train went.
        in_a_gap = entry.data.get("facts", {}).get("answers") == "gap"
        if not in_a_gap and (blanks := self._stood_too_long(move, entry.at)):
            wording = "early_line_clear" if stage == ENTERED else "line_clear_dropped"
            self._flag_entry(entry, "early_line_clear", wording, blanks, station=move.asker, train=move.train)
        del self._notes(move)["given"]

    def _stood_too_long(self, move: Movement, until: datetime) -> dict[str, Any]:
        given = self._notes(move).get("given")
        if given is None or move.purpose != "train" or until.timestamp() - given <= 60 * LINE_CLEAR_MINUTES:
            return {}
        return {"given": self._time(given), "minutes": whole_minutes(until.timestamp() - given)}

    def _came_out(self, entry: Entry, line: Line, move: Movement) -> None:
        notes, seconds = self._notes(move), entry.at.timestamp() - move.left_at
        times = {"entered": self._time(move.left_at), "out": self._time(entry.at.timestamp())}
        due = running_times.due_by(self.section, move, line)
        if due and entry.at > due and not notes.get("overdue"):
            notes["overdue"] = True
            blanks = {**times, "due": self._time(due.timestamp()), "minutes": whole_minutes(seconds)}
            self._flag_entry(entry, "overdue", "overdue", blanks)
        went_through = entry.action == "train_out" and entry.station != move.origin and notes.pop("entered", False)
        rounding = 60 if entry.late else 0  # the paper book has whole minutes
        if went_through and not line.blocked and seconds + rounding < 3600 * self.section.km / FASTEST_KMH:
            minutes, rest = divmod(int(seconds), 60)
            blanks = {**times, "km": f"{self.section.km:g}", "minutes": minutes, "seconds": rest}
            self._flag_entry(entry, "too_fast", "too_fast", blanks)

    def _late(self, entry: Entry) -> None:
        """Catching up after an outage makes hundreds, so one person's entries with one reason share a flag."""
        reason, time = entry.data["late_reason"], self._time(entry.at.timestamp())
        batch = self.late.get(entry.station)
        if not batch or (batch["staff_id"], batch["reason"]) != (entry.staff_id, reason):
            batch = {"staff_id": entry.staff_id, "reason": reason, "seq": entry.seq, "first": time, "count": 0}
            batch["entry_day"] = clock.day_of(entry.at).isoformat()
        batch = self.late[entry.station] = {**batch, "count": batch["count"] + 1, "last": time, "last_seq": entry.seq}
        where = {**_who(entry), "seq": batch["seq"], "entry_day": date.fromisoformat(batch["entry_day"])}
        if batch["count"] > 1:
            where |= {"train": "", "line": ""}
        self._flag(f"late:{batch['seq']}", "late", "late_batch" if batch["count"] > 1 else "late", batch, **where)

    def _flag_entry(self, entry: Entry, kind: str, wording: str, blanks: dict[str, Any], **instead: Any) -> None:
        where = {**_who(entry), "seq": entry.seq, "entry_day": clock.day_of(entry.at), **instead}
        if where["station"] != entry.station:
            where["staff_id"] = ""
        self._flag(f"{kind}:{entry.seq}:{where['train']}", kind, wording, blanks, **where)

    def _flag_move(
        self, line: str, move: Movement, at: datetime, kind: str, wording: str, blanks: dict[str, Any]
    ) -> None:
        where = {"station": move.origin, "line": line, "train": move.train, "seq": move.run}
        self._flag(f"{wording}:{move.run}", kind, wording, blanks, at=at, entry_day=clock.day_of(at), **where)

    def _flag_overruns(self, overruns: Iterable[Overrun]) -> None:
        for key, kind, wording, blanks, columns in overruns:
            if wording:
                self._flag(key, kind, wording, blanks, **columns)
            else:
                self.flags.pop(f"{self.section.id}:{key}", None)
                self.taken_back.add(f"{self.section.id}:{key}")

    def _flag(self, key: str, kind: str, wording: str, blanks: dict[str, Any], **columns: Any) -> None:
        key, section = f"{self.section.id}:{key}", self.section
        columns = {"day": self.day, "section_id": section.id, "division_id": section.division_id, **columns}
        self.flags[key] = Flag(key=key, kind=kind, wording=wording, blanks=blanks, **columns)

    def _moves(self) -> Iterator[tuple[str, Movement]]:
        return ((line.name, move) for line in self.state.lines for move in line.moves)

    def _notes(self, move: Movement) -> dict[str, Any]:
        return self.runs.setdefault(str(move.run), {})

    def _time(self, seconds: float) -> str:
        return time_on(self.day, clock.from_epoch(seconds))


def overdue(section: Section, state: State, moment: datetime) -> Iterator[tuple[str, Movement, datetime]]:
    """Line, movement and due time of each that is overdue. One whose arrival awaits acknowledgement is out."""
    out = {signal.run for signal in state.awaited if signal.action in _COMES_OUT}
    for line in state.lines:
        for move in line.moves:
            due = running_times.due_by(section, move, line)
            if due and due < moment and move.run not in out:
                yield line.name, move, due


def _who(record: Entry | Attempt) -> dict[str, Any]:
    columns = {name: getattr(record, name) for name in ("station", "staff_id", "line", "train")}
    return {**columns, "at": record.recorded_at}

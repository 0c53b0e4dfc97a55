"""What went wrong in the demo's past. Each takes its section to itself, so plan it with `Days.alone`."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from failures.models import Failure
from interlock.fields import FIELDS
from register.errors import Refused
from register.models import Section
from tsr.demo import upkeep
from tsr.demo.days import CHARGE, MINUTE, Days, Story
from tsr.demo.trains import Passage, Train

SPECIAL = Train("04412", "Special")


def block_failure(past: Days, section: Section, fault: upkeep.Fault, repaired_after: float | None) -> Story:
    """Trains run on tickets meanwhile. With no `repaired_after`, they still do."""
    station = section.up_from_id
    yield from past.claim(section)
    yield from past.signal(section, station, "suspend", cause=fault.what, details=fault.details)
    yield from past.signal(section, station, "adopt_means", means="block_phone")
    past.release(section)
    if repaired_after is None:
        return
    failure = Failure.objects.open().get(section=section)
    yield from upkeep.attend(past.staff["SE"], failure, past.dice.uniform(0.5, 2))
    upkeep.detain(past.on_duty[section.id, station], failure, "12615", past.dice.randint(6, 25))
    yield repaired_after
    yield from past.claim(section)
    yield from _resume(past, section, fault)
    past.release(section)


def _resume(past: Days, section: Section, fault: upkeep.Fault) -> Story:
    past.record(section, section.up_from_id, "certify", past.staff["SE"], **fault.findings)
    yield 2 * MINUTE
    yield from past.signal(section, section.up_from_id, "resume")


def danger(past: Days, section: Section, details: str, minutes: int | None) -> Story:
    """With no `minutes`, it still stands."""
    station, line = section.up_to_id, section.layout.instrument.lines[0]
    yield from past.claim(section)
    yield from past.signal(section, station, "emergency", line=line, bell="6", details=details)
    if minutes:
        yield minutes * MINUTE
        yield from past.signal(section, station, "obstruction_removed", line=line, details="Fit memo received")
        past.release(section)


def single_line_working(past: Days, section: Section) -> Story:
    station, fit = section.up_from_id, {"certified_by": "SSE (Permanent Way)"}
    yield from past.claim(section)
    reason = "Wagon derailed on the Down line"
    yield from past.signal(section, station, "start_single_line", line="up", reason=reason, km="214/6", **fit)
    yield from past.signal(section, station, "adopt_means", means="block_phone")
    for train in (Train("04414", "Special", up=False), SPECIAL):
        yield 5 * MINUTE
        yield from Passage(past, section, train, "up").whole()
    yield 20 * MINUTE
    yield from past.signal(section, station, "end_single_line", **fit)
    yield from past.signal(section, station, "resume")
    past.release(section)


def total_interruption(past: Days, section: Section) -> Story:
    passage = Passage(past, section, SPECIAL)
    fault = upkeep.Fault("bell_failed", "No bell and no telephone", "Cable cut by road works", "Cable jointed")
    yield from past.claim(section)
    past.record(section, passage.here, "suspend", cause=fault.what, details=fault.details)
    yield 5 * MINUTE
    past.record(section, passage.here, "interrupt", unavailable=list(FIELDS["unavailable"].choices))
    yield 31 * MINUTE
    passage.issue("issue_authority")
    if past.needs_caution_order(section, passage.line):
        passage.issue("issue_caution_order")
    passage.enter(passage.here, "train_entering")
    yield section.km * 60 / 25 * MINUTE
    passage.enter(passage.there, "train_out", proof="tail_lamp")
    yield 10 * MINUTE
    yield from past.signal(section, passage.here, "restore", means="block_phone")
    yield 15 * MINUTE
    yield from _resume(past, section, fault)
    past.release(section)


def _special(past: Days, section: Section) -> Passage:
    return Passage(past, section, SPECIAL)


def overdue_train(past: Days, section: Section) -> Story:
    """The next train is offered behind it, which the rules refuse."""
    passage = _special(past, section)
    yield from past.claim(section, passage.line)
    yield from passage.authority()
    yield from passage.leave()
    yield 22 * MINUTE
    with suppress(Refused):
        past.record(section, passage.here, "enquire", line=passage.line, train="04416")
    yield from passage.arrive()
    past.release(section, passage.line)


def unanswered_signal(past: Days, section: Section) -> Story:
    passage = _special(past, section)
    yield from past.claim(section, passage.line)
    yield from passage.authority()
    yield from passage.leave()
    yield from passage.arrive(answered_after=past.dice.uniform(12, 19) * MINUTE)
    past.release(section, passage.line)


def correction(past: Days, section: Section) -> Story:
    passage = Passage(past, section, SPECIAL._replace(description="Express"))
    yield from past.claim(section, passage.line)
    yield from passage.authority()
    [move] = past.state(section).line(passage.line).moves
    put_right: dict[str, Any] = {"field": "description", "value": "Special", "reason": "Misheard from Control"}
    past.record(section, passage.here, "correct", entry=move.run, **put_right)
    yield from passage.leave()
    yield from passage.arrive()
    past.release(section, passage.line)


class _FromThePaperBook(Passage):
    """Its steps are made in turn when the link is back, each with the time in the book."""

    behind = timedelta()

    def _late(self) -> dict[str, Any]:
        return {"at": (self.past.now - self.behind).isoformat(), "late_reason": "Link to the server was down"}

    def enter(self, station: str, action: str, **fields: Any) -> Any:
        return self.past.record(self.section, station, action, **self.step, **fields, **self._late())

    def signal(self, station: str, action: str, answered_after: float = 0, **fields: Any) -> Story:
        entry = self.enter(station, action, **fields)
        yield 5
        self.past.record(
            self.section, self.section.layout.other(station), "acknowledge", entry=entry.seq, **self._late()
        )

    def issue(self, action: str, **fields: Any) -> None:
        super().issue(action, **fields, **self._late())


def late_entries(past: Days, section: Section) -> Story:
    passage = _FromThePaperBook(past, section, SPECIAL)
    yield from past.claim(section)
    yield from past.claim(section, CHARGE)
    yield 40 * MINUTE
    passage.behind = timedelta(minutes=35)
    for seconds in passage.whole():
        yield 3
        passage.behind -= timedelta(seconds=seconds - 3)
    past.release(section, CHARGE)
    past.release(section)


def out_of_order(past: Days, rear: Section, ahead: Section) -> Story:
    """The station between them sends a train on, and only then records its arrival."""
    coming, going = _special(past, rear), _special(past, ahead)
    coming.followed_at = going.followed_at = {going.here}
    yield from past.claim(rear, coming.line)
    yield from past.claim(ahead, going.line)
    yield from coming.authority()
    yield from coming.leave()
    yield 6 * MINUTE
    yield from going.authority()
    yield from going.leave()
    yield from coming.signal(coming.there, "train_out", proof="tail_lamp", **coming.token)
    past.release(rear, coming.line)
    yield from going.arrive()
    past.release(ahead, going.line)


def inspection(past: Days, section: Section, station: str) -> Story:
    findings = "Registers checked. Private Number sheets are to be kept under lock."
    past.record(section, station, "inspect", past.staff["TI"], findings=findings)
    yield 0

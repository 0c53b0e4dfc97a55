"""Lets a test read like the rule book's two columns.

         up -->
    X ============ Y        x.enquire("up", "12601")
         <-- down           y.give_pn("up", "12601")

A step that is refused raises `Refused` and changes nothing. `with refused("code"):` expects that.
"""

from collections import Counter
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from interlock import (
    INSTRUMENTS,
    RULE_BOOKS,
    RULES,
    Decision,
    Layout,
    Refusal,
    State,
    Step,
    Target,
    apply,
    available,
    decide,
)
from interlock.common_guards import PN_ATTEMPTS
from interlock.fields import ALWAYS_ALLOWED, MEANS
from interlock.hazards import standing
from interlock.state import CLEARED

ALL_MEANS = list(MEANS)
LAYOUTS = [(instrument, rule_book) for instrument in INSTRUMENTS for rule_book in RULE_BOOKS]
MINUTES = 60
WRONG_PN = "07"  # never drawn here


class Refused(Exception):
    def __init__(self, refusal):
        super().__init__(f"{refusal.code}: {refusal.message()} ({refusal.rule})")
        self.refusal = refusal


@contextmanager
def refused(code, *, saying=""):
    try:
        yield
    except Refused as error:
        assert error.refusal.code == code, f"refused, but not for {code}: {error}"
        assert saying in str(error)
    else:
        raise AssertionError(f"accepted, but should be refused for {code}")


class Entry(NamedTuple("Entry", Decision.__annotations__.items())):
    @property
    def seq(self):
        return self.step.seq

    @property
    def pn(self):
        return self.step.pn

    @property
    def as_target(self):
        step = self.step
        return Target(step.action, step.station, step.role, self.line, self.train, self.run, step.staff)


class Person:
    """Any action of the rule table is a method: `x.enquire(line, train, **fields)`."""

    def __init__(self, section, station, staff, role="station_master", heard=False):
        self.section = section
        self.who = Step("", station, staff, role=role, heard=heard)

    def __getattr__(self, action):
        if action not in RULES:
            raise AttributeError(action)
        return partial(self.section.record, self.who._replace(action=action))

    def acknowledge(self, entry, **fields):
        return self.section.record(self.who._replace(action="acknowledge"), entry=entry.seq, **fields)

    def offers(self):
        return available(self.section.layout, self.section.state, self.section.now(self.who))

    def offer(self, action, line=""):
        return next((it for it in self.offers() if (it.action, it.line) == (action, line)), None)


class Section:
    """Does what the register does around the interlock: numbers entries, draws PNs and keeps the time."""

    def __init__(self, instrument="double_line", rule_book="standard", *, in_charge=True):
        self.layout = Layout.of("X", "Y", instrument, rule_book)
        self.state = State.new(self.layout)
        self.log = []  # None stands for an entry that was made elsewhere
        self.clock = 1_000_000
        self.misheard = Counter()
        self.drawn = ()  # set it to choose the next random numbers
        self.elsewhere = ()  # set it to what the S&T failure register holds
        self.gates = ()
        self.km_falls_up = False
        self.line = self.layout.instrument.lines[0]  # X's trains may use it on every instrument
        self.x, self.y = Person(self, "X", "SM-X"), Person(self, "Y", "SM-Y")
        self.engineer = Person(self, "X", "SE", "signal_engineer")
        if in_charge:
            self.x.take_charge(test="passed")
            self.y.take_charge(test="passed")

    @property
    def ends(self):
        return self.x, self.y

    def wait(self, seconds):
        self.clock += seconds

    def now(self, step):
        seq = len(self.log) + 1
        spent = frozenset(entry for entry, times in self.misheard.items() if times >= PN_ATTEMPTS)
        drawn = self.drawn or (str(10 + seq * 7 % 90), str(10 + (seq * 7 + 1) % 90))
        step = step._replace(seq=seq, at=self.clock, recorded_at=self.clock, drawn=drawn, spent_pns=spent)
        return step._replace(
            elsewhere=self.elsewhere, line_clears=self._line_clears(), gates=self.gates, km_falls_up=self.km_falls_up
        )

    def _line_clears(self):
        waiting = {move.run for line in self.state.lines for move in line.moves if move.stage == CLEARED and move.pn}
        given = (it for it in self.log if it and it.step.action in ("give_line_clear", "reply_on_paper"))
        return tuple({it.run: it.seq for it in given if it.run in waiting}.items())

    def record(self, who, line="", train=None, *, at=None, **fields):
        """`at` makes it a late entry."""
        fields = {name.rstrip("_"): value for name, value in fields.items()} | ({"train": train} if train else {})
        _check_form(RULES[who.action], line, fields)
        step = self.now(who)._replace(line=line, pn=fields.pop("pn", ""), fields=fields)
        if at is not None:
            step = step._replace(at=at, late=True)
        # The register names the signal only to somebody who could sign at both ends, and nobody can for one on paper.
        answering = step.action == "acknowledge" and not any(end.on_paper for end in self.state.ends)
        if (step.action == "correct" or answering) and fields["entry"] <= len(self.log):
            named = self.log[fields["entry"] - 1]
            step = step._replace(target=named and named.as_target)
        answer = decide(self.layout, self.state, step)
        if isinstance(answer, Refusal):
            self.misheard[answer.misheard] += 1
            raise Refused(answer)
        self.state = apply(self.layout, self.state, answer.step)
        self.log.append(Entry(*answer))
        return self.log[-1]

    def shows(self, line):
        """The dial, and the train that it stands for."""
        holder = self.state.line(line).holder
        return self.state.line(line).indication, holder and holder.train

    def hazards(self, line):
        """The kind of each hazard that a reader is shown."""
        return [it.kind for it in standing(self.state, line, self.elsewhere)]

    def working(self, line):
        return self.state.working(line)

    # Whole exchanges, for tests that are about what comes after them. `sender` is the end that begins.

    def across(self, person):
        return self.y if person.who.station == "X" else self.x

    def agreed(self, entry):
        """The other end acknowledges, repeating the PN if the entry gave one."""
        other = self.y if entry.step.station == "X" else self.x
        other.acknowledge(entry, **({"pn": entry.pn} if entry.gives_pn else {}))
        return entry

    def line_clear(self, sender, line, train, **fields):
        sender.enquire(line, train, **fields)
        pn = self.across(sender).give_pn(line, train).pn
        sender.ask_line_clear(line, train, pn=pn)
        self.across(sender).give_line_clear(line, train)
        return pn

    def enter(self, sender, line, train):
        return self.agreed(sender.train_entering(line, train))

    def out(self, sender, line, train, **fields):
        return self.agreed(self.across(sender).train_out(line, train, proof="tail_lamp", **fields))

    def in_section(self, sender, line, train, **fields):
        self.line_clear(sender, line, train, **fields)
        self.enter(sender, line, train)

    def sent(self, train, **fields):
        """X sends a train in on any instrument, with token 12 where one is needed. Gives its enquiry."""
        first = len(self.log)
        self.line_clear(self.x, self.line, train, **fields)
        if self.layout.instrument.has_tokens:
            self.x.issue_token(self.line, train, token="12")
        self.enter(self.x, self.line, train)
        return self.log[first]

    @property
    def token(self):
        """What the arrival of a train that was `sent` must say of its token."""
        return {"token": "12"} if self.layout.instrument.has_tokens else {}

    def run_through(self, sender, line, train):
        pn = self.line_clear(sender, line, train)
        self.enter(sender, line, train)
        self.out(sender, line, train)
        return pn

    def cancelled(self, sender, line, **fields):
        sender.ask_cancel(line, reason="Crossing changed")
        self.across(sender).consent(line)
        self.wait(self.layout.instrument.time_release)
        return self.agreed(sender.cancel(line, **fields))

    def on_paper(self, cause="other", means="block_phone"):
        self.agreed(self.x.suspend(cause=cause))
        self.agreed(self.x.adopt_means(means=means, unavailable=ALL_MEANS[: ALL_MEANS.index(means)]))

    def ticket(self, sender, line, train):
        sender.enquire_on_paper(line, train)
        pn = self.across(sender).reply_on_paper(line, train).pn
        return sender.issue_ticket(line, train, pn=pn, loco_pilot="LP")

    def run_on_ticket(self, sender, line, train):
        ticket = self.ticket(sender, line, train)
        self.enter(sender, line, train)
        self.out(sender, line, train)
        return ticket

    def close_gate(self, keeper, line, train, gate):
        keeper.advise_gate(line, train, gate=gate)
        return keeper.gate_closed(line, train, gate=gate, pn="58")

    def permitted(self, sender, line, train, clear_to, unit="track_machine"):
        """Gives the unit's Private Number."""
        sender.ask_unit(line, train, unit=unit, clear_to=clear_to)
        return self.across(sender).permit_unit(line, train).pn

    def authorised(self, sender, line, train, clear_to, unit="track_machine"):
        pn = self.permitted(sender, line, train, clear_to, unit)
        return sender.issue_unit_authority(line, train, pn=pn, loco_pilot="LP")

    def unit_inside(self, sender, line, train, clear_to, unit="track_machine"):
        self.authorised(sender, line, train, clear_to, unit)
        self.enter(sender, line, train)

    def interrupted(self):
        self.x.suspend(cause="bell_failed")
        self.x.interrupt(unavailable=ALL_MEANS)

    def certified(self):
        return self.engineer.certify(cause_found="Fuse blown", action_taken="Replaced")


def _check_form(rule, line, fields):
    """The register checks this before it asks the interlock, so a test may not send what it would reject."""
    assert set(rule.required) <= set(fields) <= {*rule.required, *rule.optional, *ALWAYS_ALLOWED}, "malformed"
    assert rule.line_optional or bool(line) == rule.on_a_line, "malformed"

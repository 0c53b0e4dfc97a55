"""Entries as a reader may see them: secret Private Numbers withheld, and corrections attached.

Everything that shows an entry goes through `read`. Nothing else may show `Entry.pn`.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import gettext

from interlock import INSTRUMENTS, RULE_BOOKS, RULES
from interlock.fields import FIELDS, TESTS
from interlock.layout import TEST_RESULTS, Instrument
from interlock.rules import network
from interlock.words import Phrase
from register import clock
from register.models import Entry, Role, Section, Staff
from register.sections import reads

_NAMED_BY: dict[str, Mapping[str, Any]] = {network.REFIT.action: INSTRUMENTS, network.NEW_RULE_BOOK.action: RULE_BOOKS}


class Value(NamedTuple):
    """One of an entry's fields in words, with what it said before each correction."""

    name: str
    label: str
    text: str
    struck: tuple[str, ...] = ()


@dataclass
class Seen:
    entry: Entry
    pn: str | None
    secret: bool = False  # it gave a PN that has not been repeated; `pn` is None unless the reader's station gave it
    corrections: list[Entry] = field(default_factory=list)

    @property
    def data(self) -> dict[str, Any]:
        return self.entry.data

    @property
    def label(self) -> str:
        return gettext(RULES[self.entry.action].label)

    @property
    def train(self) -> str:
        """As it stands after corrections of this entry."""
        return str(self.fields.get("train", self.entry.train))

    @property
    def time(self) -> str:
        return clock.hhmm(self.entry.at)

    @property
    def red(self) -> bool:
        return bool(self.data["ink"] == "red")

    @property
    def heard(self) -> bool:
        return "heard" in self.data

    @property
    def marks(self) -> str:
        """What follows its time in the book: red ink for those who cannot see red, late, and as heard."""
        return "*" * self.red + "L" * self.entry.late + "H" * self.heard

    @property
    def fields(self) -> dict[str, Any]:
        """As they stand after corrections."""
        corrected = {it.data["fields"]["field"]: it.data["fields"]["value"] for it in self.corrections}
        return {**self.data.get("fields", {}), **corrected}

    @property
    def facts(self) -> dict[str, Any]:
        return dict(self.data.get("facts", {}))

    def values(self) -> list[Value]:
        history = {name: [value] for name, value in self.data.get("fields", {}).items()}
        for correction in self.corrections:
            change = correction.data["fields"]
            history.setdefault(change["field"], []).append(change["value"])
        worded = {name: [in_words(name, value) for value in values] for name, values in history.items()}
        worded.pop("under_pn", None)  # the number itself is shown
        if "test" in worded:
            worded["test"] = [test_results(INSTRUMENTS[self.data["layout"][0]])[self.data["fields"]["test"]]]
        values = [Value(name, gettext(FIELDS[name].label), it[-1], tuple(it[:-1])) for name, it in worded.items()]
        return values + self._network_change() if self.entry.action in network.ROWS else values

    def _network_change(self) -> list[Value]:
        named: Mapping[str, Any] = _NAMED_BY.get(self.entry.action, {})
        labels, facts = {"was": gettext("Formerly"), "now": gettext("From now on")}, self.facts
        words = {name: gettext(named[it].label) if it in named else it for name, it in facts.items()}
        return [Value(name, label, words[name]) for name, label in labels.items() if name in words]


def test_results(instrument: Instrument) -> dict[str, str]:
    """What can be found on taking charge, in the words that the books have for this instrument."""
    return {name: gettext(words) for name, words in {**TESTS, **TEST_RESULTS[Phrase(instrument.charge_test)]}.items()}


def in_words(name: str, value: Any) -> str:
    kind = FIELDS[name]
    if isinstance(value, list):
        return ", ".join(in_words(name, item) for item in value)
    if name == "field" and value in FIELDS:
        return gettext(FIELDS[value].label)
    if kind.choices:
        return gettext(kind.choices.get(value, value))
    if kind.kind == "flag":
        return gettext("Yes") if value else gettext("No")
    return clock.hhmm(datetime.fromisoformat(value)) if kind.kind == "time" else str(value)


def confidants(staff: Staff, section: Section) -> list[str]:
    """The stations whose unrepeated PNs a person may see: a Station Master's own, never the end he is talking to."""
    if staff.role != Role.STATION_MASTER:
        return []
    ends = staff.ends_of(section)
    if len(ends) == 2:
        state = section.state
        return [end for side, end in enumerate(ends) if state.ends[side].in_charge == staff.staff_id]
    return ends


def read(section: Section, entries: Iterable[Entry], reader: Staff | None = None) -> list[Seen]:
    """With no reader, every unrepeated PN is withheld: use that for whatever is stored or sent on."""
    entries = list(entries)
    giving = {entry.seq for entry in entries if "gives_pn" in entry.data}
    secret = giving - {entry.repeats for entry in entries}
    if sought := _named_elsewhere(section, secret, entries):
        secret -= reads.repeated(section, min(sought), max(sought))
    stations = confidants(reader, section) if reader and secret else []
    seen = {entry.seq: as_seen(section, entry, entry.seq in secret, stations) for entry in entries}
    corrections = {entry.seq: entry for entry in entries if entry.corrects}
    if sought := _named_elsewhere(section, seen, entries):
        corrections = {it.seq: it for it in reads.corrections(section, min(sought), max(sought))} | corrections
    for _seq, correction in sorted(corrections.items()):
        if correction.corrects in seen and _in_effect(section, correction):
            seen[correction.corrects].corrections.append(correction)
    return list(seen.values())


def _in_effect(section: Section, correction: Entry) -> bool:
    """A movement takes its new number only when the other end agrees, and the entry that agrees bears it."""
    if not correction.run or correction.train == (new := correction.data["fields"]["value"]):
        return True
    answers = section.entries.filter(run=correction.run, train=new, action="acknowledge")
    return any(it.data["fields"]["entry"] == correction.seq for it in answers)


def numbers_of(run: Iterable[Entry]) -> list[str]:
    """Each number that a movement has had, from its entries in order. All but the last are struck through."""
    return [number for number, _ in groupby(entry.train for entry in run if entry.train)] or [""]


def as_seen(section: Section, entry: Entry, secret: bool, stations: Collection[str]) -> Seen:
    # A PN recorded as heard was typed at the end that keeps the register.
    knower = section.layout.other(entry.station) if "heard" in entry.data else entry.station
    return Seen(entry, entry.pn if entry.pn and (not secret or knower in stations) else None, secret)


def _named_elsewhere(section: Section, seqs: Collection[int], in_hand: list[Entry]) -> set[int]:
    """Those of `seqs` that an entry which is not in hand may repeat or correct."""
    # Only a later entry can name one, so the log's unbroken tail needs no search.
    held, tail = {entry.seq for entry in in_hand}, section.seq
    while tail in held:
        tail -= 1
    return {seq for seq in seqs if seq <= tail or seq > section.seq}

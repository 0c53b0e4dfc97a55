"""What the gate register and the caution order register hold. Both are read from the section's log."""

from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from interlock import RULES, actions_where
from register import clock
from register.models import Entry, Section
from register.sections.presentation import Seen, read

_OF_GATES = actions_where(lambda rule: rule.in_gate_register)
_BEGINNING = actions_where(lambda rule: rule.in_caution_register == "begins")
_ENDING = actions_where(lambda rule: rule.in_caution_register == "ends")
_ORDER = "issue_caution_order"


class GateLine(NamedTuple):
    """One advice with the gateman's answer, or one failure or restoration."""

    seen: Seen
    answer: Seen | None


class CautionLine(NamedTuple):
    begun: Seen
    ended: Seen | None  # its cancellation, or the signal that withdrew it, once that is acknowledged


def gate_entries(section: Section, gate: str, day: date) -> list[Entry]:
    start, end = clock.span(day)
    entries = section.entries.filter(at__gte=start, at__lt=end, action__in=_OF_GATES).order_by("seq")
    return [it for it in entries if it.data["fields"]["gate"].upper() == gate]


def gate_lines(section: Section, gate: str, day: date) -> list[GateLine]:
    """An answer stands beside its advice, even if midnight came between them."""
    own = [it for it in gate_entries(section, gate, day) if not it.repeats]
    answering = section.entries.filter(repeats__gt=0, repeats__in=[it.seq for it in own], action__in=_OF_GATES)
    seen = read(section, [*own, *answering])
    answers = {it.entry.repeats: it for it in seen}
    return [GateLine(it, answers.get(it.entry.seq)) for it in seen if not it.entry.repeats]


def _since(section: Section, first: date) -> QuerySet[Entry]:
    actions = (*_BEGINNING, *_ENDING, _ORDER, "signal_in_error")
    return section.entries.filter(at__gte=clock.span(first)[0], action__in=actions)


def caution_edition(section: Section, first: date) -> str:
    last = max(_since(section, first).values_list("seq", flat=True), default=0)
    corrected = section.entries.filter(corrects__gt=0).count()
    unanswered = any(RULES[it.action].in_caution_register for it in section.state.awaited)
    return f"{last} {corrected} {len(section.state.cautions)} {unanswered:d}"


def caution_lines(section: Section, first: date, last: date) -> list[CautionLine]:
    """Every caution that was in force at some time between two days, with those that were brought forward."""
    in_force = {it.entry for it in section.state.cautions}
    later = list(_since(section, first).exclude(action=_ORDER).order_by("seq"))
    # The last one stands, since an earlier cancellation may have been withdrawn.
    endings = {_ended_by(it): it for it in later if it.action not in _BEGINNING}
    wanted = {*in_force, *endings, *(it.seq for it in later)}
    begun = section.entries.filter(seq__in=wanted, action__in=_BEGINNING, at__lt=clock.span(last)[1]).order_by("seq")
    seen = {it.entry.seq: it for it in read(section, [*begun, *endings.values()])}
    return [
        CautionLine(seen[it.seq], None if it.seq in in_force or it.seq not in endings else seen[endings[it.seq].seq])
        for it in begun
    ]


def _ended_by(entry: Entry) -> int:
    return int(entry.data.get("facts", {}).get("lifts") or entry.data["fields"]["entry"])


def orders(section: Section, station: str, first: date, last: date) -> list[Seen]:
    start, end = clock.span(first, last)
    return read(
        section, section.entries.filter(at__gte=start, at__lt=end, action=_ORDER, station=station).order_by("seq")
    )

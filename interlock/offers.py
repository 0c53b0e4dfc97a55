"""What one person may do next. It runs the guards that `decide` runs, less those that judge typed values."""

from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple

from interlock import hazards
from interlock.case import Case, Step
from interlock.common_guards import due_pn
from interlock.engine import GUARDS, case_of
from interlock.layout import Layout
from interlock.rule import Particular, Rule
from interlock.rules import gates
from interlock.state import ENTERED, State
from interlock.table import RULES


class Offer(NamedTuple):
    action: str
    line: str
    given: Mapping[str, Any]  # the train or entry that it is offered for
    needs: tuple[str, ...]  # the other fields that it cannot do without just now
    gives_pn: bool
    repeats_pn: bool
    asks: tuple[Particular, ...] = ()  # what the books want besides, though it can do without


def available(layout: Layout, state: State, who: Step, actions: Container[str] = RULES) -> list[Offer]:
    """`who` is a step with no action: the station, the person and the time. `actions` narrows the search."""
    offers, state = [], hazards.named(state)
    person, rest = who[1:4], who[6:]  # what lies around `line` and `fields`: `_replace` is too slow for this loop
    for rule in RULES.values():
        if who.role not in rule.roles or rule.action not in actions:
            continue
        for line, given in _subjects(rule, state, who):
            case = case_of(layout, state, Step._make((rule.action, *person, line, given, *rest)))
            for guard in GUARDS[rule.action]:
                if not guard.field and not guard.holds(case):
                    break
            else:
                offers.append(_offer(rule, case))
                if rule.action == "resume" and not line:
                    break  # with the whole instrument ready, no dial is offered by itself
    return offers


def _offer(rule: Rule, case: Case) -> Offer:
    demanded = [guard.field for guard in GUARDS[rule.action] if guard.needed and guard.needed(case)]
    needs = tuple(name for name in dict.fromkeys((*rule.required, *demanded)) if name not in case.fields)
    due = due_pn(rule, case)
    repeats = due is not None and not due.repeated
    asks = tuple(it for it in rule.particulars if it.when(case))
    return Offer(rule.action, case.line.name, case.fields, needs, bool(rule.gives_pn(case)), repeats, asks)


def _subjects(rule: Rule, state: State, who: Step) -> Iterator[tuple[str, dict[str, Any]]]:
    if rule.about == "section":
        yield "", {}
        if rule.action == "resume" and all(line.suspended for line in state.lines):
            yield from ((line.name, {}) for line in state.lines)
    elif rule.about == "signal":
        yield from (("", {"entry": signal.entry}) for signal in state.awaited)
        yield from (("", {"entry": entry}) for _, entry in who.line_clears if rule.action == "signal_in_error")
    elif rule.about == "station_order":
        yield from (("", {"entry": order.entry}) for order in state.station_orders)
    elif rule.about == "caution":
        yield from (("", {"entry": caution.entry}) for caution in state.cautions)
    elif rule.about == "gate":
        yield from (("", {"gate": name}) for name in gates.known_at(state, who))
    elif rule.about == "gate_and_movement":
        for gate in who.gates:
            yield from ((it.name, {"gate": gate.name, "train": m.train}) for it in state.lines for m in it.moves)
    else:
        names_train = "train" in (*rule.required, *rule.optional)
        for line in state.lines:
            if rule.about == "line" or (rule.about == "line_or_movement" and not line.moves):
                yield line.name, {}
            elif names_train:
                yield from ((line.name, {"train": move.train}) for move in line.moves)
            elif any(move.stage != ENTERED for move in line.moves):
                yield line.name, {}

"""Everything that a person might try in a state. It is made without asking `available`, so as to check that."""

from typing import NamedTuple

from interlock import RULES, Refusal, Step, Target, decide, hazards
from interlock.common_guards import due_pn
from interlock.engine import case_of
from interlock.fields import FIELDS, MEANS

TRAINS = ("A", "B", "C")
TOKEN = "1"
_VALUES = {
    "bell": "6",
    "cause": "other",
    "clear_to": "X",
    "entry": 1,
    "field": "remarks",
    "from": "X",
    "holds": "line_closed",
    "kind": "train_still_in_section",
    "means": "block_phone",
    "test": "passed",
    "token": TOKEN,
    "train_type": "material",
    "unavailable": list(MEANS),
    "waiting": ["B"],
}
_OF_KIND = {"flag": True, "count": 12, "digits": "1", "pn": "33", "time": "10:00"}


class Try(NamedTuple):
    """An action, and the choices that make it differ from other tries at the same action."""

    action: str
    choices: dict = {}


def value(name):
    field = FIELDS[name]
    return _VALUES.get(name) or next(iter(field.choices), None) or _OF_KIND.get(field.kind, "text")


def subjects(rule, choices, state, lines, who):
    """Each line, train or entry to try the rule on: every one in the state, and one that is not."""
    if rule.about == "signal":
        doubted = [entry for _, entry in who.line_clears if rule.action == "signal_in_error"]
        return [("", {"entry": entry}) for entry in (*(signal.entry for signal in state.awaited), *doubted)]
    if rule.action == "obstruction_removed":
        named = [(line, {"entry": it.entry}) for line in lines for it in hazards.obstructions(state.line(line))]
        return [(line, {}) for line in lines] + (named if len(named) > 1 else [])
    if rule.action == "token_found":
        out = (it.token for line in state.lines for it in line.hazards if it.token)
        return [("", {"token": token}) for token in sorted({TOKEN, *state.lost_tokens, *out})]
    if rule.action == "resume" and len(lines) > 1:
        return [(line, {}) for line in ("", *lines)]
    if choices.get("field") == "train":
        moves = [(line, it) for line in map(state.line, lines) for it in line.moves if it.purpose != "test"]
        return [("", {"entry": it.run, "value": _trains(line, rule)[-1]}) for line, it in moves]
    if "trains" in choices:
        return [(line, {"trains": pair}) for line in lines for pair in _pairs(state.line(line), rule)]
    if rule.about == "station_order":
        return [("", {"entry": order.entry}) for order in state.station_orders]
    if rule.about == "caution":
        return [("", {"entry": entry}) for entry in (*(it.entry for it in state.cautions), 1)]
    gates = [*(it.name for it in who.gates), "99"]
    if rule.about == "gate":
        failures = [{"gate": it.gate, "entry": it.entry} for it in state.cautions if it.gate]
        several = "entry" in rule.optional and len(failures) > len({it["gate"] for it in failures})
        return [("", it) for it in (*({"gate": gate} for gate in gates), *(failures if several else ()))]
    if rule.about == "gate_and_movement":
        trains = ((line, train) for line in lines for train in _trains(state.line(line), rule))
        return [(line, {"gate": gate, "train": train}) for line, train in trains for gate in gates]
    if not rule.on_a_line:
        return [(choices.get("line", ""), {})]
    of_units = rule.action in ("withdraw", "refuse") and any(line.units for line in state.lines)
    if "train" not in rule.required and not (choices.get("holds") or rule.action == "cancel_authority" or of_units):
        return [(line, {}) for line in lines]
    return [(line, {"train": train}) for line in lines for train in _trains(state.line(line), rule)]


def _trains(line, rule):
    known = [move.train for move in line.moves if move.purpose != "test"]
    if rule.action in ("issue_conditional_ticket", "correct") and line.opening:
        known += line.opening.waiting
    return [*dict.fromkeys(known), next(train for train in (*TRAINS, *"DEFGHIJKLMNOP") if train not in known)]


def _pairs(line, rule):
    """The trains on the line, and the last of them with a new one behind it."""
    *known, new = _trains(line, rule)
    return [pair for pair in (known, [*known[-1:], new]) if len(pair) > 1]


def steps(state, tries, lines, people):
    """`people` are steps with no action. Only what a row always requires is filled in."""
    for action, choices in tries:
        rule = RULES[action]
        fields = {name: value(name) for name in rule.required if name not in ("pn", "train", "end")}
        fields |= {name: it for name, it in choices.items() if name != "line"}
        if action == "issue_token" and TOKEN in state.lost_tokens:
            fields["token"] = "2"
        for line, subject in subjects(rule, choices, state, lines, people[0]):
            for who in people:
                if who.role in rule.roles:
                    yield Step(action, *who[1:4], line, fields | subject, *who[6:])


def attempt(layout, state, step):
    """Decides the step, typing each value that it is then asked for. Gives the answer and what was typed."""
    typed = []
    if step.action == "correct":
        step = step._replace(target=_corrected(state, step))
    answer = decide(layout, state, step)
    if "pn" in RULES[step.action].required and not isinstance(answer, Refusal):
        answer = decide(layout, state, step := _type("pn", layout, state, step))
    while isinstance(answer, Refusal) and answer.code in _ASKS_FOR and answer.field not in ("", *step.fields, *typed):
        typed.append(answer.field)
        answer = decide(layout, state, step := _type(answer.field, layout, state, step))
    return answer, typed


def _corrected(state, step):
    """Either end has made some entry for a train, and the rules ask no more of the entry that a renaming names."""
    for line in state.lines if step.fields["field"] == "train" else ():
        for move in line.moves:
            if move.run == step.fields["entry"]:
                return Target("enquire", step.station, step.role, line.name, move.train, move.run)
    return Target("note", step.station, step.role)


_ASKS_FOR = {*(f"needs_{name}" for name in FIELDS), "no_line_block", "receiving_end_only_blocks_back", "same_purpose"}
_ASKS_FOR |= {"no_token_out", "proved_whole", "lifted_with_its_sender", "has_caution_order", "gate_exchange_stands"}


def _type(name, layout, state, step):
    case = case_of(layout, state, step)
    if name == "pn":
        due = due_pn(RULES[step.action], case)
        return step._replace(pn=due.number if due else next(it for it in step.drawn if it != case.end.last_pn))
    known = {"last_pns": [train.pn for train in state.recent], "token": case.move.token}
    known["purpose"] = case.move.purpose or "block_back"
    return step._replace(fields={**step.fields, name: known.get(name) or value(name)})

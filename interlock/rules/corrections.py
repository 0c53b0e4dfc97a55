"""Striking a wrong value through (GR 14.07(5)). A train's number is put right only when both ends agree."""

from collections.abc import Iterable

from interlock import hazards
from interlock.case import NO_LINE, NO_MOVEMENT, Case, Step
from interlock.citations import OWN_POLICY, after
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.layout import Layout
from interlock.rule import ST_OFFICIALS, STATION_MASTER, Rule, guard
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Exchange, Line, Movement, State
from interlock.words import _

# What an authority allows. Any other value may be put right in the register, and the form still stays as it was issued.
_OPERATIVE = ("signals", "km", "movement", "gates", "description", "instruction")


def correctable(rule: Rule) -> tuple[str, ...]:
    taken = (*rule.required, *rule.optional, *ALWAYS_ALLOWED)
    return tuple(name for name in taken if FIELDS[name].descriptive or name == "train")


def issues_authority(rule: Rule) -> bool:
    return "loco_pilot" in rule.required


def _renames(step: Step) -> bool:
    return step.fields.get("field") == "train" and step.target is not None and bool(step.target.run)


def case_of(layout: Layout, state: State, step: Step) -> Case:
    """A renaming is about the movement of the entry that it names, while that is still on its line."""
    case = Case(layout, state, step)
    case.line, case.move = NO_LINE, NO_MOVEMENT
    if step.target and _renames(step):
        for line in state.lines:
            for move in line.moves:
                if move.run == step.target.run:
                    case.line, case.move = line, move
    return case


def renamed_by(case: Case) -> tuple[int, str] | None:
    """The run and train of an entry that proposes or answers a renaming. The one that settles it bears the new."""
    step = case.step
    if step.action == "acknowledge" and case.signal.action == "correct":
        return case.signal.run, case.signal.term("value")
    if step.action == "correct" and step.target and _renames(step):
        return step.target.run, (case.move.train or step.target.train) if case.state.in_touch else step.fields["value"]
    return None


def _renamed(case: Case) -> State:
    state, run, new = case.state, case.signal.run, case.signal.term("value")
    old = next((move.train for line in state.lines for move in line.moves if move.run == run), "")
    return state._replace(
        lines=tuple(_line_renamed(state, line, run, old, new) for line in state.lines),
        awaited=tuple(it._replace(train=new) if it.run == run else it for it in state.awaited),
        recent=tuple(it._replace(train=new) if it.run == run else it for it in state.recent),
    )


def _old_number_may_be_used(state: State, move: Movement) -> bool:
    """Whether it has an authority to start on, or would have if an awaited signal proved to be in error."""
    signals = [it for it in state.awaited if it.run == move.run]
    may_start = move.stage == CLEARED or any(it.action in ("train_entering", "signal_in_error") for it in signals)
    return may_start and bool(move.authority or any(it.term("authority") for it in signals))


def _told_afresh(move: Movement) -> Movement:
    """The gatemen were told the wrong number, and the caution order bears it."""
    if move.stage == ENTERED or not (move.exchanges or move.caution_order):
        return move
    exchanges = tuple(Exchange(it.gate, owed=True) for it in move.exchanges)
    return move._replace(exchanges=exchanges, caution_order=0, cautioned=(), unwarned=move.stage == CLEARED)


def _line_renamed(state: State, line: Line, run: int, old: str, new: str) -> Line:
    moves = tuple(
        _told_afresh(it)._replace(train=new, misnamed=_old_number_may_be_used(state, it)) if it.run == run else it
        for it in line.moves
    )
    opening = line.opening._replace(engine=new) if line.opening and line.opening.engine == old else line.opening
    named = (it._replace(train=new) if old and it.train == old else it for it in line.hazards)
    return hazards.holding(line._replace(moves=moves, opening=opening), named)


def _danger_renamed(case: Case) -> State:
    """A danger signal belongs to no movement, but the train that it names is the one that it holds back."""
    state, fields = case.state, case.fields
    if fields["field"] == "train":
        for line in state.lines:
            named = (it._replace(train=fields["value"]) if it.entry == fields["entry"] else it for it in line.hazards)
            state = state.with_line(hazards.holding(line, named))
    return state


def _corrected(case: Case) -> State:
    state, fields = _danger_renamed(case), case.fields
    for line in state.lines:
        if (fields["field"], fields["entry"]) == ("until", line.block_entry):
            state = state.with_line(line._replace(block_until=fields["value"]))
    return state


@guard(
    after("SR App I 5"),
    _("Caution orders are written from that entry. End that caution, and record it afresh with the right value."),
    field="field",
)
def caution_unaltered(case: Case) -> bool:
    in_force = any(it.entry == case.fields["entry"] for it in case.state.cautions)
    return not in_force or case.fields["field"] not in ("km", "reason", "details", "train")


@guard(
    after("GR 14.07(5)"), _("That is not one of your entries at %(station)s. Check the entry number."), field="entry"
)
def own_entry(case: Case) -> bool:
    target = case.step.target
    return target is not None and target.station == case.station and target.role == case.step.role


@guard(OWN_POLICY, _("Another movement on that line already has that number. Check it."), field="value")
def number_not_taken(case: Case) -> bool:
    return not case.move.run or all(move.train != case.fields["value"] for move in case.others)


@guard(OWN_POLICY, number_not_taken.message, code=number_not_taken.code)
def _new_number_free(case: Case) -> bool:
    """An irregularity waits for nothing, so it may have put a train of that number on the line in the meantime."""
    return not case.move.run or all(move.train != case.signal.term("value") for move in case.others)


number_still_free = _new_number_free.only_if(
    lambda case: case.signal.action == "correct",
    _("This applies only when the correction of a train's number is acknowledged."),
)


@guard(OWN_POLICY, _("A correction of that train's number awaits the other end. Wait for it."), field="entry")
def no_renaming_awaited(case: Case) -> bool:
    run = case.step.target.run if case.step.target and _renames(case.step) else 0
    return not any(it.action == "correct" and it.run == run for it in case.state.awaited)


def row(others: Iterable[Rule]) -> Rule:
    rules = {rule.action: rule for rule in others}

    def named(case: Case) -> Rule | None:
        return rules.get(case.step.target.action) if case.step.target else None

    @guard(
        OWN_POLICY,
        _("Only the train or a descriptive value of that entry can be corrected. Withdraw or cancel a wrong step."),
        field="field",
    )
    def descriptive_value(case: Case) -> bool:
        rule = named(case)
        return rule is not None and case.fields["field"] in correctable(rule)

    @guard(
        "BWM 9.8(i)(b)",
        _("An authority is never altered. If it is still unused, cancel it and write a fresh one."),
        field="field",
    )
    def authority_unaltered(case: Case) -> bool:
        rule, field, entry = named(case), case.fields["field"], case.fields["entry"]
        if rule is None or not issues_authority(rule):
            return True
        in_force = any(order.entry == entry for order in case.state.station_orders)
        return field not in _OPERATIVE and not (field == "train" and in_force)

    return Rule(
        "correct",
        _("Correct an entry"),
        "GR 14.07(5)",
        By.OWN_STATION,
        required=("entry", "field", "value", "reason"),
        guards=(
            own_entry,
            descriptive_value,
            authority_unaltered,
            caution_unaltered,
            no_renaming_awaited,
            number_not_taken,
        ),
        effect=_corrected,
        about="section",
        roles=(*STATION_MASTER, *ST_OFFICIALS, "inspector"),
        awaits=lambda case: _renames(case.step),
        settle=_renamed,
        terms=("value",),
        changes=_(
            "The wrong value is struck through and stays legible. A movement's train number changes only once "
            "acknowledged."
        ),
        told_to_failure_register=True,
    )

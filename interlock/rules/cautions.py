"""Cautions, and the caution order that warns a Loco Pilot of them (GR 4.09, SR Appendix I)."""

import re
from collections.abc import Callable
from typing import Any

from interlock import guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Guard, Message, OneOf, Rule, Test, Turn, always, every_line, guard, own_line
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Caution, Movement, State
from interlock.words import _

ORDER, NIL_ORDER = "T/409", "T/A 409"
FASTEST_KMH = 160
_PLACE = re.compile(r"(\d+)(?:\.(\d+)|\s*/\s*(\d+))?")
_MOST_POSTS = 40  # in one kilometre


def distance(km: str) -> float | None:
    """Where a caution begins. Staff write a place as 77.3 or as 77/3, the third post after kilometre 77."""
    found = _PLACE.search(km)
    if found is None:
        return None
    whole, fraction, post = found.groups()
    if post and len(post) == 3:  # 77/300 is in metres
        fraction, post = post, ""
    return float(f"{whole[:9]}.{fraction or 0}") + min(int(post[:3] if post else 0), _MOST_POSTS - 1) / _MOST_POSTS


def is_outdated(state: State, line: str, move: Movement) -> bool:
    """Whether a caution is in force that the movement's caution order does not list."""
    return any(it.entry not in move.cautioned for it in state.cautions_on(line))


def lacks_order(case: Case) -> bool:
    """An outdated order lets no train go, since its Loco Pilot would take it for all that is in force."""
    if not case.state.cautions:
        return False
    needed = bool(case.move.caution_order) or any(it.each_train for it in case.state.cautions_on(case.line.name))
    return needed and is_outdated(case.state, case.line.name, case.move)


def unless_it_had_left(code: str, paragraph: str, message: str, fails: Test, **more: Any) -> tuple[Guard, ...]:
    """A condition of starting. A train that was free to start when it arose may have gone, and that can be recorded.

    So may one from a station that is kept on paper, which this register cannot hold back.
    """

    def beyond_holding(case: Case) -> bool:
        return case.move.unwarned or case.step.heard

    def may_have_left(case: Case) -> object:
        return beyond_holding(case) and fails(case)

    def said_so(case: Case) -> object:
        return not may_have_left(case) or case.fields.get("left_before_warning")

    return (
        Guard(code, paragraph, message, lambda case: beyond_holding(case) or not fails(case), **more),
        Guard(code, paragraph, message, said_so, "left_before_warning", may_have_left, **more),
    )


WARNED = tuple(
    it.unless(lambda case: case.step.heard, _("A station that is kept on paper issues orders from its own book."))
    for it in unless_it_had_left(
        "has_caution_order",
        "GR 4.09, SR App I 3",
        _("%(train)s needs a caution order that lists every caution now in force. Issue one before it starts."),
        lacks_order,
    )
)


@guard(OWN_POLICY, _("No train runs as fast as that. Check the speed."), field="speed")
def speed_is_possible(case: Case) -> bool:
    return bool(case.fields["speed"] <= FASTEST_KMH)


def named(case: Case) -> Caution | None:
    return next((it for it in case.state.cautions if it.entry == case.fields["entry"]), None)


@guard("SR App I 11", _("No speed restriction is in force under that entry. Check the entry number."))
def restriction_stands(case: Case) -> bool:
    caution = named(case)
    return caution is not None and not (caution.gate or caution.trolley)


def _about_it(case: Case) -> list[int]:
    entry = str(case.fields["entry"])
    return [it.entry for it in case.state.awaited if entry in (str(it.entry), it.term("entry"))]


@guard(
    OWN_POLICY,
    _("Entry %(entry)s about that caution is not acknowledged yet. It must be acknowledged first."),
    blanks=lambda case: {"entry": str(_about_it(case)[0])},
)
def caution_settled(case: Case) -> bool:
    return not _about_it(case)


@guard("SR App I 6", _("%(train)s has already entered the section, so no order can be handed to it here."))
def yet_to_enter(case: Case) -> bool:
    return case.move.stage != ENTERED


def lines_of(case: Case) -> tuple[str, ...]:
    return own_line(case) or every_line(case)


def may_be_unwarned(move: Movement) -> Movement:
    return move._replace(unwarned=True) if move.stage == CLEARED else move


def add(case: Case, **caution: Any) -> State:
    state = case.change_moves(lines_of(case), may_be_unwarned)
    return state._replace(
        cautions=(*state.cautions, Caution(case.step.seq, case.station, line=case.line.name, **caution))
    )


def lift(state: State, is_over: Callable[[Caution], bool]) -> State:
    return state._replace(cautions=tuple(it for it in state.cautions if not is_over(it)))


def lift_named(case: Case) -> State:
    return lift(case.state, lambda it: str(it.entry) == case.signal.term("entry"))


def never_imposed(case: Case) -> State:
    return lift(case.state, lambda it: str(it.entry) == case.signal.term("withdrawn_entry"))


def under_pn(case: Case) -> bool:
    return not case.state.interrupted


def _impose(case: Case) -> State:
    fields = case.fields
    return add(case, **{name: fields[name] for name in ("reason", "km", "speed", "each_train") if name in fields})


def _issue(case: Case) -> State:
    entries = tuple(it.entry for it in case.state.cautions_on(case.line.name))
    return case.change_move(caution_order=case.step.seq, cautioned=entries, unwarned=False)


def listed(case: Case) -> dict[str, Any]:
    """In order of travel. A caution whose place is not known comes first, since it may be met anywhere."""
    gate_at = {gate.name: gate.km for gate in case.step.gates}
    cautions = [it._replace(km=it.km or gate_at.get(it.gate, "")) for it in case.state.cautions_on(case.line.name)]
    rising = (case.layout.direction(case.move.origin) == "up") != case.step.km_falls_up

    def met_at(caution: Caution) -> float:
        place = distance(caution.km)
        return float("-inf") if place is None else place if rising else -place

    kept = ("entry", "km", "speed", "reason", "gate", "trolley")
    ordered = (it._asdict() for it in sorted(cautions, key=met_at))
    return {"cautions": [{name: it[name] for name in kept if it[name] not in ("", None)} for it in ordered]}


def _reminds(case: Case) -> bool:
    return case.move.stage == CLEARED and is_outdated(case.state, case.line.name, case.move)


ROWS = (
    Rule(
        "impose_caution",
        _("Impose a caution"),
        "GR 4.09, SR App I 2, 3",
        By.EITHER_END,
        required=("km", "speed", "reason"),
        optional=("each_train", "until", "in_charge", "controller", "pn"),
        guards=(speed_is_possible,),
        effect=_impose,
        about="section",
        line_optional=True,
        lines=lines_of,
        gives_pn=under_pn,
        awaits=always,
        undo_when_agreed=never_imposed,
        changes=_("The restriction is in force at once, on one line or on all. An earlier caution order is outdated."),
        in_caution_register="begins",
        message=Message("A caution of %(speed)s km/h is imposed at km %(km)s%(on_line)s from %(time)s: %(reason)s."),
    ),
    Rule(
        "cancel_caution",
        _("Cancel a caution"),
        "SR App I 11",
        By.EITHER_END,
        required=("entry",),
        optional=("in_charge", "controller", "pn"),
        guards=(restriction_stands, guards.not_interrupted, caution_settled),
        about="caution",
        gives_pn=always,
        awaits=always,
        settle=lift_named,
        terms=("entry",),
        changes=_("Once acknowledged, that restriction is over."),
        in_caution_register="ends",
        message=Message("The caution of entry %(entry)s between %(ends)s is cancelled at %(time)s."),
    ),
    Rule(
        "issue_caution_order",
        _("Issue caution order"),
        "GR 4.09, SR App I 5, 6",
        By.STARTING_END,
        required=("train", "loco_pilot"),
        optional=("guard", "book_serial"),
        guards=(guards.known_train, guards.by_origin, yet_to_enter),
        effect=_issue,
        forms=OneOf((ORDER, NIL_ORDER), lambda case: (ORDER if case.state.cautions_on(case.line.name) else NIL_ORDER,)),
        facts=listed,
        changes=_("The train holds an order that lists every caution now in force. Its earlier order is cancelled."),
        pressing=Turn(215, lambda case: case.move.stage == CLEARED and lacks_order(case)),
        ready=Turn(5, _reminds),
    ),
)

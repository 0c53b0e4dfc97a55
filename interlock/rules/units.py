"""Material trains, track machines and tower wagons at work in a line block (SR 15.06.3, 15.06.4).

No Line Clear is asked. Each unit is proposed by the end that it leaves from, permitted by the other end under a Private
Number of its own, and given a written authority.
"""

from collections.abc import Callable
from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Guard, Message, OneOf, Rule, Turn, always, guard, needs
from interlock.rules import cautions, gates, reception
from interlock.senders import By
from interlock.state import AGREED, CLEARED, ENTERED, PROPOSED, UNIT, Movement, State
from interlock.words import _

_FORM_NUMBERS = {"material_train": "462", "track_machine": "465", "tower_wagon": "1708"}
UNIT_FORMS = tuple(f"{prefix}{number}" for number in _FORM_NUMBERS.values() for prefix in ("T/", "T/A "))


@guard("SR 15.06.3", _("The %(line)s line is not under a line block. Impose the block before any unit is sent."))
def under_a_block(case: Case) -> str:
    return case.line.blocked


def _in_the_way(case: Case) -> list[Movement]:
    """Whatever is on the line and is not a unit at work as planned."""
    return [it for it in case.line.moves if it.purpose != UNIT or it.reported or it.assisted]


def _naming(found: Callable[[Case], list[Movement]]) -> Callable[[Case], dict[str, str]]:
    return lambda case: {"unit": found(case)[0].train}


@guard(
    after("SR 15.06.3"),
    _("%(unit)s is on the %(line)s line, and is not a unit at work. Account for it before a unit is sent."),
    blanks=_naming(_in_the_way),
)
def only_units(case: Case) -> bool:
    return not _in_the_way(case)


@guard(OWN_POLICY, _("%(train)s is already on that line. Give this one its own number."), field="train")
def has_own_number(case: Case) -> bool:
    return not case.move.run


def _material_trains(case: Case) -> list[Movement]:
    return [it for it in case.line.units if it.unit == "material_train"]


@guard(
    "SR 15.06.4",
    _("Only one material train may work in a line block, and %(unit)s is there."),
    field="unit",
    blanks=_naming(_material_trains),
)
def one_material_train(case: Case) -> bool:
    return case.fields["unit"] != "material_train" or not _material_trains(case)


def _opposing(case: Case) -> list[Movement]:
    return [it for it in case.line.units if it.origin != case.station]


def _coming_through(case: Case) -> list[Movement]:
    return [it for it in _opposing(case) if not it.returns]


@guard(
    "SR 15.06.4.5",
    _("%(unit)s is coming through from %(other)s. Send nothing towards it until it is out."),
    blanks=_naming(_coming_through),
)
def none_coming_through(case: Case) -> bool:
    return not _coming_through(case)


@guard(
    "SR 15.06.4.5",
    _("%(unit)s works from %(other)s. Units from opposite ends must both return, so this one cannot go through."),
    field="clear_to",
    blanks=_naming(_opposing),
)
def returns_if_opposed(case: Case) -> bool:
    return case.fields["clear_to"] == case.station or not _opposing(case)


def _coming_back(case: Case) -> list[Movement]:
    return [it for it in case.others if it.purpose == UNIT and it.stage == ENTERED and it.returns]


@guard(
    after("SR 15.06.4.1"),
    _("%(unit)s is ahead and will come back, so %(train)s cannot get through. Wait until %(unit)s is out."),
    blanks=_naming(_coming_back),
)
def way_through_is_open(case: Case) -> bool:
    return case.move.purpose != UNIT or case.move.returns or not _coming_back(case)


def _fouling(case: Case) -> list[str]:
    return [it.station for it in case.state.station_orders if it.fouls == case.line.name]


@guard(
    "SR 15.06.9",
    _("A shunting order at %(origin)s fouls the %(line)s line. Cancel it before a unit is sent."),
    blanks=lambda case: {"origin": _fouling(case)[0]},
)
def no_shunt_towards_block(case: Case) -> bool:
    return not _fouling(case)


def _at_the_wrong_end(case: Case) -> bool:
    return case.move.clear_to == case.other and not case.move.assisted


cleared_elsewhere = needs(
    "reason", after("SR 15.06.3"), _("%(train)s was to come out at %(other)s. If it is here, give the reason.")
)(_at_the_wrong_end)


def arrival_facts(case: Case) -> dict[str, str]:
    return {"was_to_clear_to": case.other} if _at_the_wrong_end(case) else {}


def proposal_open(purpose: str, paragraph: str) -> Guard:
    """The permission may be given afresh until its Private Number has been repeated."""

    def proposal_open(case: Case) -> bool:
        return case.move.purpose == purpose and case.move.stage in (PROPOSED, AGREED)

    return guard(paragraph, _("No request for %(train)s awaits permission. %(other)s must ask first."))(proposal_open)


def permitted(purpose: str, paragraph: str) -> Guard:
    def permitted(case: Case) -> bool:
        return case.move.purpose == purpose and case.move.stage == AGREED

    return guard(paragraph, _("No permission from %(other)s awaits an authority for %(train)s. Ask first."))(permitted)


def permission_due(case: Case) -> bool:
    return case.move.pn is None or case.move.pn.entry in case.step.spent_pns


def give_authority(case: Case, form: str) -> State:
    return case.change_move(stage=CLEARED, pn=effects.repeated(case.move.pn), **effects.written(case, form))


def _propose(case: Case) -> State:
    return effects.begin(case, stage=PROPOSED, purpose=UNIT, unit=case.fields["unit"], clear_to=case.fields["clear_to"])


def _suspends(case: Case) -> bool:
    """The first unit suspends the line. A later one does so again only if S&T has certified it in between."""
    failure = case.state.failure
    return not (case.line.suspended and failure and "line_block" in failure.causes and not failure.certified)


def _permit(case: Case) -> State:
    state = case.change_move(stage=AGREED, pn=case.pn)
    return effects.suspend(case.then(state), "line_block", (case.line.name,)) if _suspends(case) else state


def _form(case: Case) -> str:
    return ("T/" if case.move.returns else "T/A ") + _FORM_NUMBERS[case.move.unit]


def _authority_facts(case: Case) -> dict[str, Any]:
    others = [{"train": it.train, "unit": it.unit, "from": it.origin, "clear_to": it.clear_to} for it in case.others]
    block = {"reason": case.line.blocked, "until": case.line.block_until, "units": others}
    return {"block": block, **cautions.listed(case), **gates.to_stop_at(case, case.move.returns)}


_SAFE_TO_SEND = (
    guards.acknowledged,
    guards.no_danger,
    guards.nothing_unaccounted_for,
    only_units,
    no_shunt_towards_block,
)
_SAFE_TO_AUTHORISE = (*_SAFE_TO_SEND, guards.not_barred, reception.no_runaway_approaching)

ROWS = (
    Rule(
        "ask_unit",
        _("Ask to send a unit into the block"),
        "SR 15.06.3",
        By.EITHER_END,
        required=("train", "unit", "clear_to"),
        optional=("km", "in_charge"),
        guards=(
            under_a_block,
            guards.not_interrupted.citing("SR 15.06.3"),
            *_SAFE_TO_SEND,
            none_coming_through,
            has_own_number,
            one_material_train,
            returns_if_opposed,
        ),
        effect=_propose,
        about="line",
        begins_run=True,
        red=always,
        changes=_("The unit awaits the other end's permission. The block cannot be lifted until it is accounted for."),
        columns=("enquired",),
        ready=Turn(15),
        message=Message("May %(train)s work in the line block%(on_line)s, and clear to %(clear_to)s?"),
    ),
    Rule(
        "permit_unit",
        _("Permit the unit"),
        "SR 15.06.3, BWM 6.13(m)",
        By.OTHER_END,
        required=("train",),
        optional=("pn",),
        guards=(proposal_open(UNIT, "SR 15.06.3"), guards.by_giver, *_SAFE_TO_AUTHORISE),
        effect=_permit,
        red=always,
        gives_pn=always,
        facts=lambda case: {"suspends": "line_block"} if _suspends(case) else {},
        changes=_("The unit has a Private Number of its own. Block working on that line is suspended."),
        gives_line_clear_pn=True,
        pressing=Turn(82, permission_due),
        suspends_for=lambda layout, said: said.get("suspends", ""),
    ),
    Rule(
        "issue_unit_authority",
        _("Issue authority for the unit"),
        "SR 15.06.4",
        By.END_THAT_PROPOSED,
        required=("train", "pn", "loco_pilot"),
        optional=("signals", "book_serial"),
        guards=(
            permitted(UNIT, "SR 15.06.3"),
            guards.by_origin,
            *_SAFE_TO_AUTHORISE,
            way_through_is_open,
        ),
        effect=lambda case: give_authority(case, _form(case)),
        red=always,
        forms=OneOf(UNIT_FORMS, lambda case: (_form(case),)),
        repeats_pn=lambda case: case.move.pn,
        facts=_authority_facts,
        changes=_("The unit holds its authority, and may enter the block."),
        pressing=Turn(192),
    ),
)

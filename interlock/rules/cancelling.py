"""Cancelling a Line Clear by consent (BWM 6.11(b)), with the single line instruments' time release."""

import math

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Rule, Turn, always, guard, needs
from interlock.rules import gates
from interlock.rules.units import UNIT_FORMS
from interlock.senders import By
from interlock.state import State
from interlock.words import _

WITHOUT_LINE_CLEAR = ("T/A 602", "T/B 602", "T/C 602", "T/G 602", "T/H 602", "T/1525", *UNIT_FORMS)


def seconds_to_release(case: Case) -> int:
    consented = case.move.consented
    return max(0, math.ceil(case.layout.instrument.time_release - case.seconds_since(consented))) if consented else 0


@guard(OWN_POLICY, _("%(train)s goes without Line Clear, so there is none to cancel. Take back its authority."))
def runs_on_line_clear(case: Case) -> bool:
    return case.move.authority not in WITHOUT_LINE_CLEAR


@guard("BWM 6.11(b)", _("%(other)s has no request to cancel standing, so there is nothing to consent to."))
def cancellation_asked(case: Case) -> bool:
    return case.move.cancelling == "asked"


@guard("BWM 6.11(b)", _("%(other)s has not consented. Ask to cancel, give the reason and wait for consent."))
def consented(case: Case) -> bool:
    # With no means left to ask by, the end that holds the train at its platform decides alone.
    alone = case.state.interrupted and case.move.origin == case.station
    return case.move.cancelling == "consented" or (alone and case.move.cancelling == "asked")


@guard(
    "SCR BWM B 3.2, 3.3, 3.5",
    _("The time release has %(seconds)s seconds to run. Cancel when it has run out."),
    blanks=lambda case: {"seconds": str(seconds_to_release(case))},
)
def time_released(case: Case) -> bool:
    return not seconds_to_release(case)


def _gave_authority(case: Case) -> bool:
    held = case.move.authority or case.move.shunt_key or effects.token_out(case)  # a key outlasts a spoiled order
    return case.station == case.move.origin and bool(held)


needs_recovered = needs(
    "recovered",
    "SCR BWM Annex 1.10, A 3.3; BWM 6.16(1)(e)",
    _("%(train)s still holds its ticket, token or order. Take it back and say so."),
)(_gave_authority)


def _recover(case: Case) -> Case:
    if not _gave_authority(case):
        return case
    if effects.token_out(case):
        case = case.then(effects.count_tokens(case, case.station, +1))
    return case.then(case.change_move(token="", shunt_key=False, **effects.TAKEN_BACK))


def _under_pn(case: Case) -> bool:
    return case.layout.instrument.cancel_under_pn or case.layout.rule_book.cancel_under_pn


def _ask(case: Case) -> State:
    return (_recover(case) if case.fields.get("recovered") else case).change_move(cancelling="asked")


def _consent(case: Case) -> State:
    pn = case.pn if case.step.pn else None
    return _recover(case).change_move(cancelling="consented", consented=case.moment, cancel_pn=pn)


def _cancelled(case: Case) -> State:
    state = effects.release(case)
    if case.layout.rule_book.ticket_after_cancel and case.layout.is_double and case.move.purpose == "train":
        return case.then(state).change_line(ticket_next=not case.line.suspended)
    return state


@guard(OWN_POLICY, _("No cancellation of the Line Clear for %(train)s has been asked for."))
def cancellation_begun(case: Case) -> str:
    return case.move.cancelling


def _stands_again(case: Case) -> State:
    """What was taken back from the Loco Pilot stays taken back, and a danger still bars the train."""
    if not case.move.run:
        return case.state
    again = gates.to_be_closed_afresh(case.move) if case.move.cancelling else case.move
    return case.change_move(**again._replace(cancelling="", consented=None, cancel_pn=None)._asdict())


_STANDING = (guards.known_train, guards.has_line_clear, guards.acknowledged)

ROWS = (
    Rule(
        "ask_cancel",
        _("Ask to cancel"),
        "BWM 6.11(b)",
        By.SENDING_END,
        required=("reason",),
        optional=("train", "recovered"),
        guards=(*_STANDING, guards.by_asker, runs_on_line_clear, guards.not_cancelling),
        effect=_ask,
        bells=("1",),
        changes=_("The train may no longer start on its Line Clear, which still holds the line."),
        pressing=Turn(110, lambda case: case.move.barred),
    ),
    Rule(
        "consent",
        _("Consent to cancel"),
        "BWM 6.11(b)",
        By.RECEIVING_END,
        optional=("train", "recovered", "pn"),
        guards=(*_STANDING, guards.by_giver, cancellation_asked, needs_recovered),
        effect=_consent,
        bells=("1",),
        gives_pn=_under_pn,
        changes=_("The Line Clear may now be cancelled. The time release starts, if the instrument has one."),
        grants_cancellation=True,
        pressing=Turn(90),
    ),
    Rule(
        "cancel",
        _("Cancel Line Clear"),
        "BWM 6.11(b)",
        By.SENDING_END,
        optional=("train", "recovered", "pn", "counter"),
        guards=(*_STANDING, guards.by_asker, consented, time_released, needs_recovered),
        effect=lambda case: effects.read_counters(_recover(case)),
        bells=("5",),
        repeats_pn=lambda case: case.move.cancel_pn,
        awaits=always,
        settle=_cancelled,
        before=effects.papers_before,
        undo=effects.papers_out_again,
        changes=_("The ticket, token or order is taken back. Once acknowledged, the movement is off the line."),
        grants_cancellation=True,
        pressing=Turn(100),
    ),
    Rule(
        "decline_cancel",
        _("Decline to cancel"),
        after("BWM 6.11(b)"),
        By.RECEIVING_END,
        required=("reason",),
        optional=("train",),
        guards=(*_STANDING, guards.by_giver, guards.not_interrupted, cancellation_asked),
        bells=("1",),
        awaits=always,
        settle=_stands_again,
        changes=_(
            "Once acknowledged, the Line Clear stands again. What was taken back from the Loco Pilot stays taken back."
        ),
    ),
    Rule(
        "withdraw_cancel",
        _("Take back the request to cancel"),
        after("BWM 6.11(b)"),
        By.SENDING_END,
        optional=("train", "reason"),
        guards=(*_STANDING, guards.by_asker, guards.not_interrupted, cancellation_begun),
        bells=("1",),
        awaits=always,
        settle=_stands_again,
        changes=_(
            "Once acknowledged, the Line Clear stands again. What was taken back from the Loco Pilot stays taken back."
        ),
    ),
)

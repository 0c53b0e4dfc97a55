"""A trolley or lorry with no block protection (SR 15.26, 15.27), and a motor trolley behind a train (SR 15.25.7.4).

A motor trolley that has the section to itself goes by the ticket rows.
"""

from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Message, Rule, Turn, always, guard, only
from interlock.rules import cautions, gates, reception, units
from interlock.senders import By
from interlock.state import AGREED, ENTERED, FOLLOWING, PROPOSED, Movement, State
from interlock.words import _

NOTICE, FOLLOWING_PERMIT = "T/1518", "T/1525"
_UNPROTECTED, _BEHIND_A_TRAIN = "SR 15.26.2, 15.27.2", "SR 15.25.7.4"


@guard(_UNPROTECTED, _("No trolley or lorry is on the line under that entry. Check the entry number."))
def notice_stands(case: Case) -> object:
    caution = cautions.named(case)
    return caution and caution.trolley


def _origin(case: Case) -> str:
    waiting = case.move.purpose == FOLLOWING and case.move.stage != ENTERED
    return case.move.origin if waiting else case.station


def _ahead(case: Case) -> list[Movement]:
    """What is on the line, but for the trolleys that follow from this movement's end."""
    return [it for it in case.line.moves if (it.purpose, it.origin) != (FOLLOWING, _origin(case)) or it.reported]


@guard(_BEHIND_A_TRAIN, _("A motor trolley may follow only one sound train that has entered from its own end."))
def train_runs_ahead(case: Case) -> bool:
    ahead = [(it.stage, it.purpose, it.origin, it.assisted or it.barred) for it in _ahead(case)]
    # A trolley or lorry that has the section to itself may stop anywhere, and is no train to follow.
    a_train = not any(it.train_type in guards.TROLLEYS for it in _ahead(case))
    return a_train and ahead == [(ENTERED, "train", _origin(case), False)]


@guard(OWN_POLICY, _("The trolley before this one has yet to enter. See it off, or withdraw it, first."))
def one_trolley_at_a_time(case: Case) -> bool:
    return all(it.stage == ENTERED for it in case.line.moves)


@guard(_BEHIND_A_TRAIN, _("A motor trolley follows a train only by day, in clear weather."), field="clear_day")
def by_clear_day(case: Case) -> bool:
    return bool(case.fields["clear_day"])


def _place(case: Case) -> State:
    fields = case.fields
    return cautions.add(case, reason=fields.get("details", ""), km=fields["km"], each_train=True, trolley=case.train)


def _propose(case: Case) -> State:
    state = effects.begin(case, stage=PROPOSED, purpose=FOLLOWING)
    return case.then(state).change_move(train_type="trolley")


def _permit_facts(case: Case) -> dict[str, Any]:
    ahead = _ahead(case)[0]
    return {"train_ahead": ahead.train, "train_ahead_left_at": ahead.left_at, **gates.to_stop_at(case)}


_SAFE_TO_FOLLOW = (train_runs_ahead, guards.acknowledged)

ROWS = (
    Rule(
        "trolley_notice",
        _("Trolley or lorry on the line, under T/1518"),
        _UNPROTECTED,
        By.EITHER_END,
        required=("train", "km", "in_charge"),
        optional=("until", "details", "book_serial", "pn"),
        effect=_place,
        about="line",
        red=always,
        forms=only(NOTICE),
        gives_pn=cautions.under_pn,
        facts=lambda case: {"expected": [it.train for it in case.line.moves]},
        awaits=always,
        undo_when_agreed=cautions.never_imposed,
        changes=_("Trains keep running, but each one on that line needs a caution order until the trolley is off."),
        in_caution_register="begins",
        message=Message("Trolley or lorry %(train)s is on the line at km %(km)s%(on_line)s from %(time)s."),
    ),
    Rule(
        "end_trolley_notice",
        _("Trolley or lorry under T/1518 is off the line"),
        _UNPROTECTED,
        By.EITHER_END,
        required=("entry",),
        optional=("details", "pn"),
        guards=(notice_stands, guards.not_interrupted, cautions.caution_settled),
        about="caution",
        red=always,
        gives_pn=always,
        awaits=always,
        settle=cautions.lift_named,
        terms=("entry",),
        changes=_("Once acknowledged, trains need no caution order for that trolley."),
        in_caution_register="ends",
        ready=Turn(22),
        message=Message("The trolley or lorry of entry %(entry)s is off the line at %(time)s."),
    ),
    Rule(
        "ask_following_trolley",
        _("Ask for a motor trolley to follow"),
        _BEHIND_A_TRAIN,
        By.SENDING_END,
        required=("train", "clear_day"),
        guards=(
            *_SAFE_TO_FOLLOW,
            one_trolley_at_a_time,
            guards.not_interrupted,
            guards.no_line_block,
            units.has_own_number,
            by_clear_day,
        ),
        effect=_propose,
        about="line",
        begins_run=True,
        red=always,
        changes=_("The trolley awaits the other end's permission. No train is offered until it is accounted for."),
        columns=("enquired",),
        message=Message("May motor trolley %(train)s follow the train in the section%(on_line)s?"),
    ),
    Rule(
        "permit_following_trolley",
        _("Permit the motor trolley to follow"),
        _BEHIND_A_TRAIN,
        By.OTHER_END,
        required=("train",),
        optional=("pn",),
        guards=(
            units.proposal_open(FOLLOWING, _BEHIND_A_TRAIN),
            guards.by_giver,
            *_SAFE_TO_FOLLOW,
            reception.no_runaway_approaching,
        ),
        effect=lambda case: case.change_move(stage=AGREED, pn=case.pn),
        red=always,
        gives_pn=always,
        changes=_("The trolley has a Private Number of its own."),
        gives_line_clear_pn=True,
        pressing=Turn(84, units.permission_due),
    ),
    Rule(
        "issue_following_permit",
        _("Issue the motor trolley's permit"),
        _BEHIND_A_TRAIN,
        By.END_THAT_PROPOSED,
        required=("train", "pn", "loco_pilot"),
        optional=("signals", "book_serial"),
        guards=(units.permitted(FOLLOWING, _BEHIND_A_TRAIN), guards.by_origin, *_SAFE_TO_FOLLOW),
        effect=lambda case: units.give_authority(case, FOLLOWING_PERMIT),
        red=always,
        forms=only(FOLLOWING_PERMIT),
        repeats_pn=lambda case: case.move.pn,
        facts=_permit_facts,
        changes=_("The trolley may follow the train. The line stays occupied until both are out."),
        pressing=Turn(194),
    ),
)

"""Total interruption of communications: beginning and ending it, and trains on a double line (SR 6.02.3)."""

import math
from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.fields import MEANS
from interlock.rule import Message, Particular, Rule, Turn, always, every_line, guard, only, pn_if_asked
from interlock.rules import cancelling, failure, gates
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, UNIT, Line, Moment, State
from interlock.words import _

INTERVAL = 30 * 60
FOLLOWING_SPEEDS = {"speed_kmh": 25, "poor_view_kmh": 10}
# What was sent about a train before the interruption may still be acknowledged. Every other signal lapses.
_STILL_ANSWERED = (
    "train_entering",
    "train_out",
    "push_back",
    "cancel",
    "shunt_complete",
    "trolley_through",
    "trolley_removed",
    "gap",
)


@guard(after("BWM 9.3(2)"), _("The instrument is still in use. Suspend it on every line first."))
def section_suspended(case: Case) -> bool:
    return all(line.suspended for line in case.state.lines)


@guard("BWM 9.3(2)", _("Interruption is total only when all five means have failed. Try each."), field="unavailable")
def every_means_failed(case: Case) -> bool:
    return set(case.fields["unavailable"]) == set(MEANS)


@guard("SR 6.02", _("Communication is not totally interrupted. Obtain Line Clear in the usual way."))
def interrupted(case: Case) -> bool:
    return case.state.interrupted


@guard("SR 6.02.4", _("Trains use the %(line)s line both ways. Send an engine to open communication first."))
def one_way(case: Case) -> bool:
    return not case.two_way


@guard(
    after("SR 6.02.3"),
    _("%(holder)s stands in the way on the %(line)s line. A train may follow only those running ahead of it."),
)
def only_trains_ahead(case: Case) -> bool:
    return all(
        move.stage == ENTERED and move.purpose == "train" and move.origin == case.station and not move.assisted
        for move in case.line.moves
    )


@guard(OWN_POLICY, _("%(train)s is already in the section. Check the train number."), field="train")
def not_already_inside(case: Case) -> bool:
    return not case.move.run


def minutes_to_wait(case: Case, since: Moment | None) -> int:
    return max(0, math.ceil((INTERVAL - case.seconds_since(since)) / 60)) if since else 0


@guard(
    "SR 6.02.3",
    _("Trains must be 30 minutes apart. Wait %(minutes)s more minutes."),
    blanks=lambda case: {"minutes": str(minutes_to_wait(case, case.line.last_entered))},
)
def interval_passed(case: Case) -> bool:
    return not minutes_to_wait(case, case.line.last_entered)


@guard(OWN_POLICY, _("%(train)s holds no unused authority to go without Line Clear."))
def unused_authority(case: Case) -> bool:
    return case.move.stage == CLEARED and case.move.authority in cancelling.WITHOUT_LINE_CLEAR


@guard(
    "SR 6.02.3(14), 6.02.4(22) to (24)",
    _("A train is in the section or holds an authority. Account for every one first."),
)
def every_train_accounted_for(case: Case) -> bool:
    return not any(line.moves for line in case.state.lines)


def _cut_off(line: Line) -> Line:
    """Drops what cannot be finished without the other end: an enquiry, a unit's request, a test or a reset."""
    line = line._replace(moves=tuple(move for move in line.moves if move.holds_line or move.purpose != UNIT))
    return effects.end_test(effects.void_enquiries(line))._replace(reset="", reset_by="")


def _interrupt(case: Case) -> State:
    kept = tuple(signal for signal in case.state.awaited if signal.action in _STILL_ANSWERED)
    lines = tuple(map(_cut_off, case.state.lines))
    return failure.change_failure(case, means="")._replace(interrupted=True, awaited=kept, lines=lines)


def _take_back(case: Case) -> State:
    opening = case.line.opening
    if opening and case.move.purpose == "train":  # the reply still names it
        case = case.then(case.change_line(opening=opening._replace(waiting=(case.train, *opening.waiting))))
    return effects.release(case)


def _restored(case: Case) -> State:
    state = failure.change_failure(case, means=case.signal.term("means"))
    return state._replace(
        interrupted=False,
        awaited=tuple(signal for signal in state.awaited if signal.entry > case.signal.entry),
        lines=tuple(line._replace(opening=None) for line in state.lines),
    )


def train_ahead(case: Case) -> dict[str, Any]:
    ahead = case.line.moves[-1] if case.line.moves else None
    return {"train_ahead": ahead.train, "train_ahead_left_at": ahead.left_at} if ahead else {}


MAY_SEND = (interrupted, guards.acknowledged, guards.no_danger, guards.no_line_block, guards.nothing_unaccounted_for)

ROWS = (
    Rule(
        "interrupt",
        _("Total interruption"),
        "BWM 9.3(2), SR 6.02",
        By.EITHER_END_ALONE,
        required=("unavailable",),
        guards=(section_suspended, every_means_failed),
        effect=_interrupt,
        about="section",
        lines=every_line,
        red=always,
        changes=_(
            "The section is worked without communication. Enquiries and tests lapse, and most signals await no answer."
        ),
    ),
    Rule(
        "issue_authority",
        _("Issue authority without Line Clear"),
        "SR 6.02.3",
        By.SENDING_END,
        required=("train", "loco_pilot"),
        optional=("description", "signals", "book_serial"),
        guards=(
            *MAY_SEND,
            guards.line_not_shut,
            one_way,
            guards.by_sending_end,
            only_trains_ahead,
            interval_passed,
            not_already_inside,
        ),
        effect=lambda case: effects.begin(case, stage=CLEARED, **effects.written(case, "T/C 602")),
        about="line",
        begins_run=True,
        red=always,
        forms=only("T/C 602"),
        facts=lambda case: FOLLOWING_SPEEDS | train_ahead(case) | gates.to_stop_at(case),
        changes=_("The train holds the line, and may enter without Line Clear at restricted speed."),
        offers_train=True,
        may_follow_train=True,
        may_detain_train=True,
        ready=Turn(50),
    ),
    Rule(
        "cancel_authority",
        _("Take back an unused authority"),
        OWN_POLICY,
        By.SENDING_END,
        required=("recovered",),
        optional=("train", "reason"),
        guards=(
            guards.named_if_several,
            unused_authority,
            guards.by_origin,
            guards.acknowledged,
            cancelling.needs_recovered,
        ),
        effect=_take_back,
        red=always,
        changes=_("The authority is cancelled, and the train is off the line at once."),
        pressing=Turn(120, lambda case: case.move.barred or case.move.misnamed),
    ),
    Rule(
        "restore",
        _("Restore communication"),
        "SR 6.02.3, 6.02.4",
        By.EITHER_END,
        required=("means",),
        optional=("unavailable", "book_serial", "pn", "under_pn"),
        gives_pn=pn_if_asked,
        particulars=(Particular("pn", always),),  # T/I 602 goes under Private Numbers
        guards=(interrupted, guards.section_acknowledged, every_train_accounted_for),
        about="section",
        lines=every_line,
        red=always,
        forms=only("T/I 602"),
        awaits=always,
        settle=_restored,
        terms=("means",),
        never_alone=True,
        changes=_(
            "Once acknowledged, the interruption is over, and Line Clear is obtained by message over this means."
        ),
        ready=Turn(80),
        message=Message(
            "Communication between %(ends)s is restored at %(time)s through %(means)s. Every train has arrived."
        ),
    ),
)

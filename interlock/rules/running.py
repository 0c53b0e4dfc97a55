"""A train entering the section and leaving it (BWM 6.9 to 6.11(a), 9.5)."""

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, guard, needs
from interlock.rules.cancelling import WITHOUT_LINE_CLEAR
from interlock.state import ENTERED, State
from interlock.words import _


def _cleared_before_failure(case: Case) -> bool:
    """Its Line Clear was on the instrument, and no message has confirmed it since."""
    move = case.move
    on_instrument = move.purpose == "train" and not move.paper and move.authority not in WITHOUT_LINE_CLEAR
    return case.line.suspended and on_instrument


@guard("BWM 6.11(c), (d)", _("%(train)s has no shunting order. Issue the T/806 first."))
def shunt_has_order(case: Case) -> bool:
    return not case.move.is_shunt or bool(case.move.authority)


@guard("BWM 6.2(b)", _("%(train)s needs a Paper Line Clear Ticket. Issue it before the train starts."))
def has_ticket_if_needed(case: Case) -> bool:
    return bool(case.move.authority) or not (case.move.paper or case.move.needs_ticket)


@guard("GR 14.12", _("No token is recorded for %(train)s. Issue the token first."))
def has_token_if_needed(case: Case) -> bool:
    move = case.move
    on_paper = bool(move.paper) or move.authority in WITHOUT_LINE_CLEAR
    return not case.layout.instrument.has_tokens or move.purpose != "train" or bool(move.token) or on_paper


needs_left_before_failure = needs(
    "left_before_failure",
    "BWM 9.5(a)",
    _("Block working is suspended, so %(train)s needs a ticket. If it left before the failure, say so."),
)(_cleared_before_failure)


@guard("BWM 6.11(i)", _("%(train)s is running towards %(other)s, which records its arrival."))
def by_arrival_end(case: Case) -> bool:
    return case.station != case.move.origin or case.move.assisted


def _carries_token(case: Case) -> bool:
    return effects.token_out(case) and not case.move.paper


needs_token = needs("token", "GR 14.12", _("Give the number of the token that %(train)s brought in."))(_carries_token)


@guard(
    "GR 14.12",
    _("That is not the token issued to %(train)s. Read it again; if it is another, suspend block working."),
    field="token",
)
def same_token(case: Case) -> bool:
    return not case.move.token or case.fields.get("token", case.move.token) == case.move.token


@needs("last_portion", "SR 6.02.6", _("%(train)s is being brought out in parts. Confirm that the last one is in."))
def needs_last_portion(case: Case) -> bool:
    return case.move.divided


def _enter(case: Case) -> State:
    move = case.move
    state = effects.note_time(case.change_move(stage=ENTERED, left_at=case.step.at), move.run, left_at=case.step.at)
    if move.is_shunt:
        return state
    line = state.line(case.line.name)
    opening = line.opening
    if opening and opening.stage == "returned" and move.purpose == "train":
        opening = opening._replace(last_sent=case.moment)
    return state.with_line(line._replace(last_entered=case.moment, ticket_next=False, opening=opening))


def _token_in(case: Case) -> State:
    """The sender of the settled signal put the train's token into his instrument."""
    if effects.token_out(case) and effects.still_stands(case):
        return effects.count_tokens(case, case.signal.station, +1)
    return case.state


def _ran_on_ticket(case: Case) -> State:
    """Only a train that went all the way counts as the first over the line."""
    state, origin = case.state, case.move.origin
    working = state.single_line
    if working and case.two_way and origin not in working.sent_from:
        state = state._replace(single_line=working._replace(sent_from=(*working.sent_from, origin)))
    return state._replace(failure=state.failure and state.failure._replace(ticket_run=True))


def _arrived(case: Case) -> State:
    through = case.signal.station != case.move.origin
    if case.move.paper and through and effects.still_stands(case):
        case = case.then(_ran_on_ticket(case))
    elif _carries_token(case):
        case = case.then(_token_in(case))
    return effects.release(case, arrived=through)


def _suspends(case: Case) -> bool:
    return case.layout.is_double


def _push_back(case: Case) -> State:
    case = case.then(effects.read_counters(case))
    return effects.suspend(case, "train_backed", (case.line.name,)) if _suspends(case) else case.state


ROWS = (
    Rule(
        "train_entering",
        _("Train Entering Section"),
        "BWM 6.9",
        "S, or the shunting end",
        required=("train",),
        optional=("left_before_failure",),
        guards=(
            guards.known_train,
            guards.by_origin,
            guards.has_line_clear,
            guards.not_barred,
            guards.not_cancelling,
            guards.acknowledged_but_for_failure,
            shunt_has_order,
            has_ticket_if_needed,
            has_token_if_needed,
            needs_left_before_failure,
        ),
        effect=_enter,
        bells=lambda case: ("1",) if case.move.purpose == "block_back" else ("3",),
        awaits=always,
    ),
    Rule(
        "train_out",
        _("Train Out of Section"),
        "BWM 6.10, 6.11",
        "R",
        required=("train", "proof"),
        optional=("token", "guard", "guard_pn", "last_portion"),
        guards=(
            guards.known_train,
            guards.not_a_shunt,
            by_arrival_end,
            guards.in_section,
            guards.acknowledged_but_for_failure,
            needs_token,
            same_token,
            needs_last_portion,
        ),
        effect=lambda case: effects.note_time(case.state, case.move.run, arrived_at=case.step.at),
        bells=("4",),
        awaits=always,
        settle=_arrived,
    ),
    Rule(
        "push_back",
        _("Train pushed back"),
        "BWM 6.13(l)",
        "S",
        required=("train",),
        optional=("reason", "token", "counter", "last_portion"),
        guards=(
            guards.known_train,
            guards.not_a_shunt,
            guards.by_origin,
            guards.in_section,
            guards.acknowledged_but_for_failure,
            same_token,
            needs_last_portion,
        ),
        effect=_push_back,
        red=_suspends,
        awaits=always,
        settle=lambda case: effects.release(case.then(_token_in(case))),
    ),
)

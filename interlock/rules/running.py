"""A train entering the section and leaving it (BWM 6.9 to 6.11(a), 9.5)."""

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.causes import AXLE_COUNTER_FAULTS
from interlock.citations import OWN_POLICY, after
from interlock.rule import Message, OneOf, Particular, Rule, Turn, always, guard, needs
from interlock.rules import cautions, danger, gates, units
from interlock.rules.cancelling import WITHOUT_LINE_CLEAR
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, UNIT, Moment, State
from interlock.words import _

FIRST_TRAIN_KMH = 25  # SR 6.02.1(13), (17)


def _cleared_before_failure(case: Case) -> bool:
    """Its Line Clear was on the instrument, and no message has confirmed it since."""
    out_of_use = case.line.suspended or case.reported(hazards.WITH_ST) or case.reported(hazards.DISCONNECTED)
    return case.move.purpose == "train" and _on_instrument(case) and bool(out_of_use)


def _on_instrument(case: Case) -> bool:
    return not case.move.paper and case.move.authority not in WITHOUT_LINE_CLEAR


@needs(
    "left_before_correction",
    "BWM 9.8(i)(b), (c)",
    _("The authority for %(train)s bears its wrong number. Cancel it and write another, unless the train has left."),
)
def authority_is_misnamed(case: Case) -> bool:
    return case.move.misnamed and bool(case.move.authority)


@guard("BWM 6.11(c), (d)", _("%(train)s has no shunting order. Issue the T/806 first."))
def shunt_has_order(case: Case) -> bool:
    return not case.move.is_shunt or bool(case.move.authority)


@guard(
    "BWM 9.8(i), SCR BWM C 5.5, 8.1", _("%(train)s needs a Paper Line Clear Ticket. Issue it before the train starts.")
)
def has_ticket_if_needed(case: Case) -> bool:
    return bool(case.move.authority) or not (
        case.move.paper or case.move.needs_ticket or guards.signal_has_failed(case)
    )


@guard("GR 14.08, 14.12", _("No token is recorded for %(train)s. Issue the token first."))
def has_token_if_needed(case: Case) -> bool:
    move = case.move
    on_paper = not _on_instrument(case) or (move.token_recovered and bool(move.authority))
    return not case.layout.instrument.has_tokens or move.purpose != "train" or bool(move.token) or on_paper


needs_left_before_failure = needs(
    "left_before_failure",
    after("BWM 9.4(a), 9.5(a)"),
    _("The instrument is out of use, so %(train)s needs a ticket. If it left before that, say so."),
)(_cleared_before_failure)


@guard("GR 14.10", _("%(train)s is running towards %(other)s, which records its arrival."))
def by_arrival_end(case: Case) -> bool:
    return case.station != case.move.origin or case.move.assisted or case.move.purpose == UNIT


def _carries_token(case: Case) -> bool:
    return effects.token_out(case) and not case.move.paper


def _token_is_in_doubt(case: Case) -> bool:
    causes = case.state.failure.causes if case.state.failure else ()
    return "wrong_token" in causes or case.move.token in case.state.lost_tokens


needs_token = needs("token", "GR 14.12", _("Give the number of the token that %(train)s brought in."))(
    lambda case: _carries_token(case) and not _token_is_in_doubt(case)
)


@guard(
    "SCR BWM A 8.1(o)",
    _("That is not the token issued to %(train)s. Read it again; if it is another, suspend block working."),
    field="token",
)
def same_token(case: Case) -> bool:
    return not case.move.token or case.fields.get("token") in (None, case.move.token) or _token_is_in_doubt(case)


def _signalled_as_divided(case: Case) -> bool:
    return any(it.train == case.move.train for it in hazards.of_kind(case.line.hazards, *danger.MAY_BE_DIVIDED))


@guard(
    "SCR BWM C 5.9",
    _("%(train)s was signalled as divided, or without its tail lamp. Get the Guard's word, or count every vehicle in."),
    field="last_portion",
)
def proved_whole(case: Case) -> bool:
    proved = case.fields.get("last_portion") or case.fields.get("proof") == "guard_pn"
    return bool(proved) or not _signalled_as_divided(case)


@guard("SR 14.10.2", _("The axle counter has failed, so it proves nothing. Give other proof."), field="proof")
def axle_counter_works(case: Case) -> bool:
    if case.fields["proof"] != "axle_counter":
        return True
    failure = case.state.failure if case.line.suspended else None
    faulty = failure and not failure.certified and not AXLE_COUNTER_FAULTS.isdisjoint(failure.causes)
    out_of_use = faulty or case.reported(hazards.WITH_ST) or case.reported(hazards.DISCONNECTED)
    return not (case.layout.instrument.has_axle_counter and out_of_use) and not case.reported(
        hazards.AXLE_COUNTER_FAILED
    )


@guard(OWN_POLICY, _("%(train)s was not offered as a trolley or lorry, so it must arrive at a station."))
def is_trolley(case: Case) -> bool:
    return case.move.train_type in guards.TROLLEYS and not case.move.guessed


@needs("last_portion", "GR 6.09, 14.10", _("%(train)s is being brought out in parts. Confirm that the last one is in."))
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


def _other_end_told(case: Case) -> State:
    """An engine has brought word of single line working, so the end that began it may no longer end it alone."""
    working = case.state.single_line
    return case.state._replace(single_line=working and working._replace(begun_alone_by=""))


def _arrived(case: Case) -> State:
    through = case.signal.station != case.move.origin
    if through and case.move.purpose == "opening":
        case = case.then(_other_end_told(case))
    if case.move.paper and through and effects.still_stands(case):
        case = case.then(_ran_on_ticket(case))
    elif _carries_token(case):
        case = case.then(_token_in(case))
    # A unit works under its own speed limit, so it does not stand for the first train over a repaired line.
    return effects.release(case, arrived=through and case.move.purpose != UNIT)


def _times_before(case: Case) -> dict[str, object]:
    opening = case.line.opening
    times = {"last_entered": case.line.last_entered, "last_sent": opening and opening.last_sent}
    return {name: f"{it.at},{it.recorded_at}" for name, it in times.items() if it} | {
        "ticket_next": case.line.ticket_next
    }


def _never_entered(case: Case) -> State:
    if case.move.stage != CLEARED or case.move.is_shunt:
        return case.state
    term, opening = case.signal.term, case.line.opening
    last_entered, last_sent = (
        Moment(*map(float, term(name).split(","))) if term(name) else None for name in ("last_entered", "last_sent")
    )
    opening = opening and opening._replace(last_sent=last_sent)
    return case.change_line(last_entered=last_entered, opening=opening, ticket_next=bool(term("ticket_next")))


def note_arrival(case: Case) -> State:
    return effects.note_time(case.state, case.move.run, arrived_at=case.step.at)


def _backed(case: Case) -> bool:
    """Whether a train that turned the dial is now in rear of the Last Stop Signal again, under its own power or not."""
    back = case.station == case.move.origin and case.move.purpose == "train"
    return back and case.layout.is_double and _on_instrument(case)


def _suspend_if_backed(case: Case) -> State:
    return effects.suspend(case, "train_backed", (case.line.name,)) if _backed(case) else case.state


def _arrival_facts(case: Case) -> dict[str, str]:
    return {"suspends": "train_backed"} if _backed(case) else units.arrival_facts(case)


def _never_backed(case: Case) -> State:
    """The suspension goes with the signal, unless anything else has a part in it."""
    failure, entry = case.state.failure, int(case.signal.term("withdrawn_entry"))
    if failure is None or not failure.entry == failure.last_cause == entry or case.state.interrupted:
        return case.state
    return case.change_line(suspended=False)._replace(failure=None)


def _may_start(case: Case) -> bool:
    # With the line suspended it needs a ticket first, unless it had already left.
    return (not case.line.suspended or bool(case.move.authority)) and not cautions.lacks_order(case)


def _entering_bells(case: Case) -> tuple[str, ...]:
    return (case.layout.rule_book.block_back_enters_with,) if case.move.purpose == "block_back" else ("3",)


def _entering_facts(case: Case) -> dict[str, int]:
    return {"first_train_kmh": FIRST_TRAIN_KMH} if case.line.repaired else {}


_PUSH_BACK = guards.further_pn(lambda case: not case.layout.is_double, "reason", "token", "counter", "last_portion")
_COUNTED_IN = Particular("last_portion", _signalled_as_divided, ("proof", "tail_lamp", "axle_counter"))

ROWS = (
    Rule(
        "train_entering",
        _("Train Entering Section"),
        "BWM 6.9",
        By.STARTING_END,
        required=("train",),
        optional=("left_before_failure", "left_before_correction", "left_before_warning"),
        guards=(
            guards.known_train,
            guards.by_origin,
            guards.has_line_clear,
            guards.not_barred,
            guards.not_cancelling,
            guards.not_doubted,
            guards.acknowledged_but_for_failure,
            shunt_has_order,
            has_ticket_if_needed,
            has_token_if_needed,
            units.way_through_is_open,
            *cautions.WARNED,
            *gates.EXCHANGES_STAND,
            needs_left_before_failure,
            authority_is_misnamed,
        ),
        effect=_enter,
        bells=OneOf(("3", "1"), _entering_bells),
        facts=_entering_facts,
        awaits=always,
        before=_times_before,
        undo_when_agreed=_never_entered,
        changes=_("The train is in the section at once, and the line shows Train On Line."),
        columns=("entered",),
        routine=True,
        pressing=Turn(220, _may_start),
        message=Message("Train %(train)s left %(station)s at %(time)s.", "on_a_suspended_line"),
    ),
    Rule(
        "train_out",
        _("Train Out of Section"),
        "BWM 6.10, 6.11",
        By.RECEIVING_END,
        required=("train", "proof"),
        optional=("token", "guard", "guard_pn", "last_portion", "reason"),
        guards=(
            guards.known_train,
            guards.not_a_shunt,
            by_arrival_end,
            guards.in_section,
            guards.acknowledged_but_for_failure,
            needs_token,
            same_token,
            needs_last_portion,
            proved_whole,
            axle_counter_works,
            units.cleared_elsewhere,
        ),
        effect=lambda case: _suspend_if_backed(case.then(note_arrival(case))),
        bells=("4",),
        red=_backed,
        particulars=(
            Particular("guard_pn", always, ("proof", "guard_pn")),  # SR 14.10.2 to 6
            Particular("guard", always, ("proof", "guard_pn")),
            _COUNTED_IN,
        ),
        facts=_arrival_facts,
        awaits=always,
        settle=_arrived,
        undo=lambda case: effects.note_time(case.state, case.move.run, arrived_at=0),
        undo_when_agreed=_never_backed,
        changes=_("Once acknowledged, the train is off the line, and its token is back in an instrument."),
        red_when=_("It is red if the train has come back on a double line."),
        columns=("out",),
        routine=True,
        arrival_of="train",
        pressing=Turn(230, lambda case: case.move.clear_to in ("", case.station)),
        message=Message("Train %(train)s arrived complete at %(station)s at %(time)s.", "on_a_suspended_line"),
        suspends_for=lambda layout, said: said.get("suspends", ""),
    ),
    Rule(
        "push_back",
        _("Train pushed back"),
        "BWM 6.13(l), SCR BWM A 3.3, B 3.2, 3.3",
        By.SENDING_END,
        required=("train",),
        **_PUSH_BACK,
        guards=(
            guards.known_train,
            guards.not_a_shunt,
            guards.by_origin,
            guards.in_section,
            guards.acknowledged_but_for_failure,
            same_token,
            needs_last_portion,
            proved_whole.demanding_when(_signalled_as_divided),
            units.cleared_elsewhere,
        ),
        effect=lambda case: _suspend_if_backed(case.then(effects.read_counters(case))),
        bells=OneOf(("4",), lambda case: () if case.layout.is_double else ("4",)),
        red=lambda case: case.layout.is_double,
        facts=_arrival_facts,
        awaits=always,
        settle=lambda case: effects.release(case.then(_token_in(case))),
        undo_when_agreed=_never_backed,
        changes=_(
            "Once acknowledged, the train is off the line. A double line that it entered on the instrument is "
            "suspended at once."
        ),
        red_when=_("It is red on a double line."),
        columns=("out",),
        arrival_of="train",
        message=Message("Train %(train)s is back complete at %(station)s at %(time)s.", "on_a_suspended_line"),
        suspends_for=lambda layout, said: said.get("suspends", ""),
    ),
    Rule(
        "trolley_removed",
        _("Trolley taken off the line"),
        after("BWM 6.15(a)(iii)"),
        By.EITHER_END,
        required=("train", "km"),
        optional=("details",),
        guards=(guards.known_train, is_trolley, guards.in_section, guards.acknowledged_but_for_failure),
        bells=("4",),
        red=always,
        awaits=always,
        settle=danger.struck_off,
        changes=_("Once acknowledged, the trolley is off the line. A token or key that is still out becomes a hazard."),
        columns=("out",),
        message=Message("Trolley %(train)s was taken off the line at km %(km)s at %(time)s.", "on_a_suspended_line"),
    ),
)

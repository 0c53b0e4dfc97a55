"""Block forward, block back and shunting within the station section (BWM 6.11(c) to (e), 6.16)."""

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Message, Particular, Rule, Turn, always, guard, needs, only
from interlock.rules import gates
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Hazard, State, StationOrder
from interlock.words import _

ORDER = "T/806"


@guard(OWN_POLICY, _("%(train)s was not offered as a shunt. Enquire for block forward or block back."))
def is_shunt(case: Case) -> bool:
    return case.move.is_shunt


@guard(
    "BWM 6.11(c) note (vi), (d) note (v)",
    _("Block working is suspended. Exchange messages for %(train)s before it shunts."),
)
def messages_exchanged(case: Case) -> bool:
    move = case.move
    return not case.line.suspended or move.paper == "replied" or (move.from_book and not move.paper)


def _pn_unrepeated(case: Case) -> bool:
    return case.move.pn is not None and not case.move.pn.repeated


@guard("BWM 6.11(d) step 6", _("%(other)s has not repeated your Private Number. Wait for it."))
def own_pn_repeated(case: Case) -> bool:
    return case.station == case.move.asker or not _pn_unrepeated(case)


needs_pn = needs("pn", "BWM 6.11(c) note (vi), (d) note (v)", guards.needs_pn.message)(_pn_unrepeated)


@needs(
    "return_by",
    "BWM 6.11(c) note (iii), (d) note (iv)",
    _("A material train needs a memo. Give the time by which it returns."),
)
def needs_return_time(case: Case) -> bool:
    return case.move.train_type == "material"


@needs("key_restored", "BWM 6.16(1)(e)", _("The shunt key is out with %(train)s. Put it back in its lock and say so."))
def needs_key(case: Case) -> bool:
    # With no communication, an earlier Shunting Complete may be waiting unanswered, and may have been wrong.
    return case.move.shunt_key or any(it.run == case.move.run and it.term("key") for it in case.state.awaited)


@guard("BWM 6.16(2)(c)", _("Only an officer's motor trolley on block back may run through. Others must return."))
def officers_trolley(case: Case) -> bool:
    move = case.move
    return move.purpose == "block_back" and move.train_type == "officer_trolley" and case.station != move.origin


def _approached_here(case: Case) -> bool:
    return case.two_way or case.station != case.layout.sender(case.line.name)


@guard(OWN_POLICY, _("Trains on the %(line)s line do not approach %(station)s. Choose the other line."), field="fouls")
def fouls_own_approach(case: Case) -> bool:
    return not case.fields.get("fouls") or _approached_here(case)


@guard(
    after("GR 8.05"),
    _("A train may approach on the %(line)s line. Wait until it is in, or keep the shunt clear of the approach."),
    field="fouls",
)
def nothing_approaching(case: Case) -> bool:
    approaching = (m.holds_line and not m.is_shunt and m.origin != case.station for m in case.line.moves)
    opening = case.line.opening
    promised = opening is not None and opening.gives_line_clear and opening.station != case.station
    # Its own engine may be back at any time, and has been told that the line will be kept clear (SR 6.02.4(6.3)).
    awaited = opening is not None and opening.station == case.station and opening.stage != "returned"
    # A unit in a line block may come out at either end, at any time (SR 15.06.9).
    units = any(it.holds_line for it in case.line.units)
    return not (case.fields.get("fouls") and (any(approaching) or promised or awaited or units))


@guard(OWN_POLICY, _("%(train)s holds no shunting order, so there is none to spoil."))
def order_out(case: Case) -> bool:
    return case.move.authority == ORDER


@guard(
    after("GR 8.06(3)"), _("A shunt may follow only one sound train that has left %(station)s on the %(line)s line.")
)
def behind_one_train(case: Case) -> bool:
    running = [(move.stage, move.purpose, move.origin, move.assisted) for move in case.line.moves]
    return not case.two_way and running == [(ENTERED, "train", case.station, False)]


@guard(OWN_POLICY, _("%(train)s is the train in the section. Give the shunt's own number."), field="train")
def shunt_has_own_number(case: Case) -> bool:
    return not case.move.run


@guard(
    after("GR 8.06(3)"), _("Block forward is due only once the train has arrived and the shunt behind it is still out.")
)
def left_behind(case: Case) -> bool:
    return case.move.behind and not case.others


def _station_order(case: Case) -> StationOrder | None:
    orders = case.state.station_orders
    return next((it for it in orders if it.entry == case.fields["entry"] and it.station == case.station), None)


@guard(OWN_POLICY, _("%(station)s has no shunting order standing under that entry. Check the entry number."))
def station_order_stands(case: Case) -> object:
    return _station_order(case)


def _issue_order(case: Case) -> State:
    return case.change_move(
        pn=effects.repeated(case.move.pn),
        shunt_key=case.fields.get("shunt_key") or case.move.shunt_key,
        return_by=case.fields.get("return_by") or case.move.return_by,
        misnamed=False,
        **effects.written(case, ORDER),
    )


def _follow_train(case: Case) -> State:
    until = case.fields.get("until", "")
    order = effects.written(case, ORDER)
    return effects.begin(case, stage=CLEARED, purpose="block_forward", behind=True, return_by=until, **order)


def _issue_station_order(case: Case) -> State:
    order = StationOrder(case.step.seq, case.station, case.train, case.line.name if case.fields.get("fouls") else "")
    return case.state._replace(station_orders=(*case.state.station_orders, order))


def _cancel_station_order(case: Case) -> State:
    return case.state._replace(station_orders=tuple(o for o in case.state.station_orders if o != _station_order(case)))


def _take_order_back(case: Case) -> State:
    return case.change_move(shunt_key=False, **effects.TAKEN_BACK)


def _ran_through(case: Case) -> State:
    """A shunt key that went with the trolley is now at the wrong station."""
    state, move, signal = effects.release(case), case.move, case.signal
    if not (signal.term("key") and move.run):
        return state
    return hazards.add(state, (case.line.name,), Hazard(signal.entry, hazards.SHUNT_KEY_OUT, move.origin, move.train))


def _ends_under_pn(case: Case) -> bool:
    return (case.line.suspended or case.layout.rule_book.pn_ends_shunt) and not case.state.interrupted


_INSIDE = (guards.known_train, is_shunt, guards.in_section, guards.acknowledged_but_for_failure)

ROWS = (
    Rule(
        "issue_order",
        _("Issue shunting order"),
        "BWM 6.11(c), (d)",
        By.SHUNTING_END,
        required=("train", "loco_pilot"),
        optional=("pn", "return_by", "shunt_key", "movement", "guard", "signals", "book_serial"),
        guards=(
            guards.known_train,
            is_shunt,
            guards.by_origin,
            guards.has_line_clear,
            guards.not_barred,
            guards.not_cancelling,
            guards.not_doubted,
            *guards.INSTRUMENT_IN_HAND,
            guards.acknowledged,
            guards.no_authority_out,
            messages_exchanged,
            own_pn_repeated,
            gates.gates_closed,
            needs_pn,
            needs_return_time,
        ),
        effect=_issue_order,
        forms=only(ORDER),
        repeats_pn=lambda case: case.move.pn,
        changes=_("The shunt holds its order, and the shunt key if that is handed over. It may now enter."),
        pressing=Turn(180),
    ),
    Rule(
        "spoil_order",
        _("Cancel a spoiled shunting order"),
        after("BWM 9.8(i)(b)"),
        By.SHUNTING_END,
        required=("reason",),
        optional=("train",),
        guards=(order_out, guards.by_origin, guards.has_line_clear, guards.acknowledged),
        effect=lambda case: case.change_move(**effects.TAKEN_BACK),
        changes=_("The order is cancelled. The shunt keeps the line, and needs a fresh order."),
        pressing=Turn(150, lambda case: case.move.misnamed),
    ),
    Rule(
        "shunt_behind_train",
        _("Shunt behind a departing train"),
        "GR 8.06(3)",
        By.SENDING_END,
        required=("train", "loco_pilot", "instruction"),
        optional=("until", "movement", "guard", "signals", "book_serial"),
        guards=(
            guards.on_instrument,
            *guards.INSTRUMENT_IN_HAND,
            behind_one_train,
            guards.acknowledged,
            guards.no_danger,
            guards.no_line_block,
            guards.nothing_unaccounted_for,
            guards.line_not_shut,
            shunt_has_own_number,
        ),
        effect=_follow_train,
        about="line",
        fits=lambda layout: layout.is_double,
        begins_run=True,
        red=always,
        forms=only(ORDER),
        particulars=(Particular("until", always),),
        facts=lambda case: gates.to_stop_at(case, comes_back=True),
        awaits=always,
        withdrawable=False,
        changes=_("A shunt holds an order to follow the train. The line stays occupied until both are out."),
    ),
    Rule(
        "allow_block_forward",
        _("Allow block forward for that shunt"),
        "GR 8.06(3)",
        By.RECEIVING_END,
        required=("train",),
        optional=("pn",),
        guards=(left_behind, guards.by_giver, guards.not_interrupted, guards.acknowledged),
        bells=("2",),
        gives_pn=always,
        awaits=always,
        settle=lambda case: case.change_move(behind=False) if case.move.run else case.state,
        changes=_("Once acknowledged, the shunt holds the line as an ordinary block forward."),
        pressing=Turn(240),
    ),
    Rule(
        "shunt_complete",
        _("Shunting complete"),
        "BWM 6.11(c), (d)",
        By.SHUNTING_END,
        required=("train",),
        optional=("key_restored", "pn"),
        guards=(*_INSIDE, guards.by_origin, needs_key),
        effect=_take_order_back,
        bells=("5",),
        gives_pn=_ends_under_pn,
        awaits=always,
        settle=effects.release,
        before=effects.papers_before,
        undo=effects.papers_out_again,
        changes=_("The order and the shunt key are taken back. Once acknowledged, the movement is off the line."),
        columns=("out",),
        arrival_of="shunt",
        pressing=Turn(250),
        message=Message(
            "Shunting of %(train)s is complete at %(station)s at %(time)s. The section is clear.", "on_a_suspended_line"
        ),
    ),
    Rule(
        "trolley_through",
        _("Officer's trolley arrived"),
        "BWM 6.16(2)(c)",
        By.FAR_END,
        required=("train",),
        optional=("pn",),
        guards=(*_INSIDE, officers_trolley),
        effect=_take_order_back,
        bells=("5",),
        gives_pn=_ends_under_pn,
        awaits=always,
        settle=_ran_through,
        before=effects.papers_before,
        undo=effects.papers_out_again,
        changes=_("The order is taken back. Once acknowledged, the trolley is off the line, but a shunt key holds it."),
        columns=("out",),
        arrival_of="shunt",
        pressing=Turn(260),
        message=Message(
            "Trolley %(train)s arrived at %(station)s at %(time)s. The section is clear.", "on_a_suspended_line"
        ),
    ),
    Rule(
        "issue_station_order",
        _("Shunt within the station section"),
        "BWM 6.11(e)",
        By.EITHER_END,
        required=("train", "loco_pilot", "movement"),
        optional=("fouls", "guard", "signals", "book_serial"),
        guards=(fouls_own_approach, nothing_approaching),
        effect=_issue_station_order,
        about="line",
        red=always,
        forms=only(ORDER),
        changes=_(
            "A shunting order stands at this station. If it fouls the approach, no train is given Line Clear "
            "towards it."
        ),
    ),
    Rule(
        "cancel_station_order",
        _("Station shunting complete"),
        "BWM 6.11(e)",
        By.OWN_STATION,
        required=("entry",),
        guards=(station_order_stands,),
        effect=_cancel_station_order,
        about="station_order",
        red=always,
        changes=_("The shunting order ends, and no longer fouls the approach."),
        ready=Turn(100),
    ),
)

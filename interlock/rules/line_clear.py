"""Obtaining Line Clear on the instrument (BWM 6.6 to 6.8, 6.11(a) steps 1 to 10)."""

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Particular, Rule, Turn, always, guard
from interlock.rules import gates, reception
from interlock.senders import By
from interlock.state import ASKED, CLEARED, ENQUIRED, PN_GIVEN, SHUNTS, PaperStage, Purpose, State
from interlock.words import _

ENQUIRY_FIELDS = ("description", "purpose", "train_type", "from", "until")
DURATION = Particular("until", always, ("purpose", *SHUNTS))  # BWM 6.11(c), (d), step 3


def purpose(case: Case) -> Purpose:
    chosen: Purpose = case.fields.get("purpose", "train")
    return chosen


def _at_receiving_end(case: Case) -> bool:
    return not case.two_way and case.station != case.layout.sender(case.line.name)


def may_ask_own_block_back(case: Case) -> bool:
    return case.layout.rule_book.shunting_end_asks_block_back and _at_receiving_end(case)


line_free = guards.line_free.citing("BWM 6.6(iv), (vi)")
by_enquiring_end = guards.by_sending_end.unless(
    may_ask_own_block_back, _("Under the South Central Railway's rules, the receiving end asks for its own block back.")
)


@guard(
    "SCR BWM C 5.4",
    _("On the %(line)s line you can only ask to block back."),
    field="purpose",
    needed=_at_receiving_end,
)
def receiving_end_only_blocks_back(case: Case) -> bool:
    return not _at_receiving_end(case) or purpose(case) == "block_back"


@guard("GR 1.02(9), 8.13", _("A single line has no block forward. Use block back."), field="purpose")
def block_forward_on_double_line(case: Case) -> bool:
    return case.layout.is_double or purpose(case) != "block_forward"


def origin(case: Case) -> str:
    """On a line used both ways, either end may be the one that blocks back, and `from` says which."""
    if purpose(case) != "block_back" or _at_receiving_end(case):
        return case.station
    return str(case.fields.get("from", case.other)) if case.two_way else case.other


@guard(OWN_POLICY, _("That movement does not start from that station. Check its purpose and line."), field="from")
def starts_from_there(case: Case) -> bool:
    return case.fields.get("from") in (None, origin(case))


@guard(
    "BWM 6.13(o)",
    _("A trolley or lorry goes on a ticket. Suspend block working for it first."),
    field="train_type",
)
def no_trolley_on_instrument(case: Case) -> bool:
    trolley = case.fields.get("train_type") in guards.TROLLEYS
    return not (trolley and case.layout.is_double and purpose(case) == "train")


@guard(OWN_POLICY, _("The Private Number for %(train)s has been repeated already. Go on to Line Clear."))
def pn_not_yet_repeated(case: Case) -> bool:
    return case.move.stage in (ENQUIRED, PN_GIVEN)


def _repeats_paper_block_back(case: Case) -> bool:
    """One that has gone in without waiting for its order stays in the section, whatever is said afterwards."""
    move = case.move
    waiting = move.stage == CLEARED and move.paper == "replied" and move.origin != move.asker
    return waiting and move.pn is not None and not move.pn.repeated


@guard("BWM 6.6(v)", _("There is no Private Number to repeat for %(train)s. Obtain one from %(other)s first."))
def pn_awaits_repeating(case: Case) -> bool:
    return case.move.stage == PN_GIVEN or _repeats_paper_block_back(case)


@guard("BWM 6.11(a)", _("%(other)s has not repeated the Private Number and asked Is Line Clear. Wait for it."))
def line_clear_asked(case: Case) -> bool:
    return case.move.stage == ASKED or case.move.doubted


@guard("BWM 6.11(b)", _("%(train)s is past the enquiry. Only a cancellation by consent releases the line now."))
def before_line_clear(case: Case) -> bool:
    return not case.move.holds_line


@guard("SCR BWM C 5.1, 5.2", _("No enquiry for %(train)s is open. To take back a Line Clear, send Obstruction Danger."))
def enquiry_open(case: Case) -> bool:
    return not case.move.holds_line or case.move.paper == "enquired"


def begin_enquiry(case: Case, paper: PaperStage = "") -> State:
    return effects.begin(
        case,
        origin(case),
        purpose=purpose(case),
        paper=paper,
        return_by=case.fields.get("until", "") if purpose(case) in SHUNTS else "",
        needs_ticket=case.line.ticket_next and purpose(case) == "train",
    )


def _ask(case: Case) -> State:
    return case.change_move(stage=CLEARED if case.move.holds_line else ASKED, pn=effects.repeated(case.move.pn))


def _give_line_clear(case: Case) -> State:
    return effects.remember(case.change_move(stage=CLEARED, doubted=False), case.move, case.move.pn)


def _refused(case: Case) -> State:
    if not case.move.holds_line:
        return effects.release(case)
    return case.change_move(paper="") if case.move.paper == "enquired" else case.state


ENQUIRY_GUARDS = (
    guards.no_danger,
    guards.nothing_unaccounted_for,
    guards.line_not_shut,
    receiving_end_only_blocks_back,
    block_forward_on_double_line,
    starts_from_there,
)

ROWS = (
    Rule(
        "enquire",
        _("Enquire"),
        "BWM 6.11(a)",
        By.SENDING_END,
        required=("train",),
        optional=ENQUIRY_FIELDS,
        guards=(
            by_enquiring_end,
            guards.on_instrument,
            *guards.INSTRUMENT_IN_HAND,
            line_free,
            guards.acknowledged,
            guards.no_line_block,
            *ENQUIRY_GUARDS,
            no_trolley_on_instrument,
        ),
        effect=begin_enquiry,
        particulars=(DURATION,),
        about="line",
        begins_run=True,
        bells=("1",),
        changes=_("A movement begins on the line, and no other can be offered. The line stays at Line Closed."),
        columns=("enquired",),
        routine=True,
        is_enquiry=True,
        offers_train=True,
        ready=Turn(30, guards.by_sending_end.holds),
    ),
    Rule(
        "give_pn",
        _("Give Private Number"),
        "BWM 6.7(v)",
        By.RECEIVING_END,
        required=("train",),
        optional=("pn",),
        guards=(
            guards.on_instrument,
            guards.known_train,
            guards.by_giver,
            guards.acknowledged,
            pn_not_yet_repeated,
            guards.no_danger,
        ),
        effect=lambda case: case.change_move(stage=PN_GIVEN, pn=case.pn),
        bells=("1",),
        gives_pn=always,
        changes=_("The movement has a Private Number, which stays secret until the other end repeats it."),
        routine=True,
        pn_in_column=True,
        gives_line_clear_pn=True,
        pressing=Turn(50, lambda case: case.move.stage == ENQUIRED),
    ),
    Rule(
        "ask_line_clear",
        _("Is Line Clear"),
        "BWM 6.6, 6.11(a)",
        By.SENDING_END,
        required=("train", "pn"),
        guards=(
            guards.known_train,
            guards.by_asker,
            guards.acknowledged,
            pn_awaits_repeating,
            guards.no_danger,
            gates.gates_closed,
        ),
        effect=_ask,
        bells=("1", "2"),
        repeats_pn=lambda case: case.move.pn,
        changes=_("The Private Number has been repeated, so the other end may give Line Clear."),
        columns=("asked",),
        routine=True,
        pn_in_column=True,
        pressing=Turn(60),
    ),
    Rule(
        "give_line_clear",
        _("Give Line Clear"),
        "BWM 6.8",
        By.RECEIVING_END,
        required=("train",),
        guards=(
            guards.on_instrument,
            guards.known_train,
            guards.by_giver,
            guards.acknowledged,
            line_clear_asked,
            guards.no_danger,
            *guards.INSTRUMENT_IN_HAND,
            guards.not_barred,
            guards.not_cancelling,
            guards.approach_clear,
            *reception.READY_TO_RECEIVE,
            *gates.BEFORE_GIVING,
        ),
        effect=_give_line_clear,
        bells=("2",),
        changes=_("The movement holds the line, which shows Line Clear, or Train On Line for a shunt."),
        columns=("line_clear",),
        routine=True,
        pressing=Turn(70),
    ),
    Rule(
        "withdraw",
        _("Withdraw enquiry"),
        OWN_POLICY,
        By.SENDING_END,
        optional=("train", "reason"),
        guards=(guards.named_if_several, guards.known_train, guards.by_asker, guards.acknowledged, before_line_clear),
        effect=effects.release,
        particulars=(Particular("reason", lambda case: case.move.paper),),  # T/A 1425 has a blank for it,
        changes=_("The enquiry ends, and the line is free for another."),
    ),
    Rule(
        "refuse",
        _("Refuse Line Clear"),
        "SCR BWM C 5.1, B 5.1",
        By.RECEIVING_END,
        required=("reason",),
        **guards.further_pn(guards.under_scr, "train"),
        guards=(guards.named_if_several, guards.known_train, guards.by_giver, guards.acknowledged, enquiry_open),
        bells=("6",),
        awaits=always,
        settle=_refused,
        changes=_("Once acknowledged, the enquiry ends. A Line Clear that was given earlier still stands."),
    ),
)

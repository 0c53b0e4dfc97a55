"""Obtaining Line Clear on the instrument (BWM 6.6 to 6.8, 6.11(a) steps 1 to 10)."""

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, guard
from interlock.state import ASKED, CLEARED, ENQUIRED, PN_GIVEN, State
from interlock.words import _

ENQUIRY_FIELDS = ("description", "purpose", "train_type")


def purpose(case: Case) -> str:
    return str(case.fields.get("purpose", "train"))


def _at_receiving_end(case: Case) -> bool:
    return not case.two_way and case.station != case.layout.sender(case.line.name)


def may_ask_own_block_back(case: Case) -> bool:
    return case.layout.rule_book.shunting_end_asks_block_back and _at_receiving_end(case)


by_enquiring_end = guards.by_sending_end._replace(
    holds=lambda case: not _at_receiving_end(case) or may_ask_own_block_back(case)
)


@guard(
    "SCR BWM C 5.4",
    _("On the %(line)s line you can only ask to block back."),
    field="purpose",
    needed=_at_receiving_end,
)
def receiving_end_only_blocks_back(case: Case) -> bool:
    return not _at_receiving_end(case) or purpose(case) == "block_back"


@guard("GR 8.13", _("A single line has no block forward. Use block back."), field="purpose")
def block_forward_on_double_line(case: Case) -> bool:
    return case.layout.is_double or purpose(case) != "block_forward"


@guard(
    "BWM 6.13(o)",
    _("A trolley or lorry goes on a ticket. Suspend block working for it first."),
    field="train_type",
)
def no_trolley_on_instrument(case: Case) -> bool:
    trolley = case.fields.get("train_type") in ("trolley", "officer_trolley")
    return not (trolley and case.layout.is_double and purpose(case) == "train")


@guard("BWM 6.11(a)", _("The Private Number for %(train)s has been repeated already. Go on to Line Clear."))
def pn_not_yet_repeated(case: Case) -> bool:
    return case.move.stage in (ENQUIRED, PN_GIVEN)


def _repeats_paper_block_back(case: Case) -> bool:
    move = case.move
    return move.paper == "replied" and move.origin != move.asker and move.pn is not None and not move.pn.repeated


@guard("BWM 6.6(v)", _("There is no Private Number to repeat for %(train)s. Obtain one from %(other)s first."))
def pn_awaits_repeating(case: Case) -> bool:
    return case.move.stage == PN_GIVEN or _repeats_paper_block_back(case)


@guard("BWM 6.7(v)", _("%(other)s has not repeated the Private Number and asked Is Line Clear. Wait for it."))
def line_clear_asked(case: Case) -> bool:
    return case.move.stage == ASKED


@guard("BWM 6.11(b)", _("%(train)s is past the enquiry. Only a cancellation by consent releases the line now."))
def before_line_clear(case: Case) -> bool:
    return not case.move.holds_line


@guard("BWM 6.11(b)", _("No enquiry for %(train)s is open. To take back a Line Clear, send Obstruction Danger."))
def enquiry_open(case: Case) -> bool:
    return not case.move.holds_line or case.move.paper == "enquired"


def begin_enquiry(case: Case, paper: str = "") -> State:
    shunts_from_far_end = purpose(case) == "block_back" and not _at_receiving_end(case)
    return effects.begin(
        case,
        case.other if shunts_from_far_end else case.station,
        purpose=purpose(case),
        paper=paper,
        needs_ticket=case.line.ticket_next and purpose(case) == "train",
    )


def _ask(case: Case) -> State:
    return case.change_move(stage=CLEARED if case.move.holds_line else ASKED, pn=effects.repeated(case.move.pn))


def _give_line_clear(case: Case) -> State:
    return effects.remember(case.change_move(stage=CLEARED), case.move, case.move.pn)


def _refused(case: Case) -> State:
    if not case.move.holds_line:
        return effects.release(case)
    return case.change_move(paper="") if case.move.paper == "enquired" else case.state


ENQUIRY_GUARDS = (
    guards.no_danger,
    guards.line_not_shut,
    receiving_end_only_blocks_back,
    block_forward_on_double_line,
)

ROWS = (
    Rule(
        "enquire",
        _("Enquire"),
        "BWM 6.11(a)",
        "S",
        required=("train",),
        optional=ENQUIRY_FIELDS,
        guards=(
            by_enquiring_end,
            guards.on_instrument,
            guards.line_free,
            guards.acknowledged,
            guards.no_line_block,
            *ENQUIRY_GUARDS,
            no_trolley_on_instrument,
        ),
        effect=begin_enquiry,
        about="line",
        begins_run=True,
        bells=("1",),
    ),
    Rule(
        "give_pn",
        _("Give Private Number"),
        "BWM 6.7(v)",
        "R",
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
    ),
    Rule(
        "ask_line_clear",
        _("Is Line Clear"),
        "BWM 6.6",
        "S",
        required=("train", "pn"),
        guards=(guards.known_train, guards.by_asker, guards.acknowledged, pn_awaits_repeating, guards.no_danger),
        effect=_ask,
        bells=("1", "2"),
        repeats_pn=lambda case: case.move.pn,
    ),
    Rule(
        "give_line_clear",
        _("Give Line Clear"),
        "BWM 6.8",
        "R",
        required=("train",),
        guards=(
            guards.on_instrument,
            guards.known_train,
            guards.by_giver,
            guards.acknowledged,
            line_clear_asked,
            guards.no_danger,
            guards.approach_clear,
        ),
        effect=_give_line_clear,
        bells=("2",),
    ),
    Rule(
        "withdraw",
        _("Withdraw enquiry"),
        "GR 14.18",
        "S",
        optional=("train", "reason"),
        guards=(guards.known_train, guards.by_asker, guards.acknowledged, before_line_clear),
        effect=effects.release,
    ),
    Rule(
        "refuse",
        _("Refuse Line Clear"),
        "SCR BWM C 5.1",
        "R",
        required=("reason",),
        optional=("train",),
        guards=(guards.known_train, guards.by_giver, guards.acknowledged, enquiry_open),
        bells=("6",),
        awaits=always,
        settle=_refused,
    ),
)

"""Line Clear by message and the Paper Line Clear Ticket (BWM 9.3 to 9.8)."""

from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, guard, needs
from interlock.rules import line_clear
from interlock.state import CLEARED, State
from interlock.words import _

TICKETS = ("T/C 1425", "T/D 1425", "T/D 602")
INDIRECT_MEANS = ("railway_phone", "control", "vhf")
FIRST_TRAIN_KMH = 25


def _means(case: Case) -> str:
    return case.state.failure.means if case.state.failure and case.line.suspended else ""


@guard("BWM 9.3", _("The instrument is in use on the %(line)s line. Obtain Line Clear on it, or suspend it first."))
def on_paper(case: Case) -> bool:
    return case.line.suspended


@guard("BWM 9.3(3)", _("No means of communication is agreed. Adopt one and have it acknowledged first."))
def means_adopted(case: Case) -> str:
    return _means(case)


def _keeps_line(case: Case) -> bool:
    """The train's Line Clear was given on the instrument, and it has yet to be confirmed by message."""
    move = case.move
    usable = move.stage == CLEARED and not (move.paper or move.authority or move.barred or move.cancelling)
    return usable and move.asker == case.station and move.purpose != "test" and not case.others


line_free_or_kept = guards.line_free._replace(holds=lambda case: not case.line.moves or _keeps_line(case))


@guard(
    "BWM 9.3",
    _("%(train)s got its Line Clear for another purpose. Give that purpose, or cancel it first."),
    field="purpose",
    needed=lambda case: case.move.is_shunt,
)
def same_purpose(case: Case) -> bool:
    return not case.move.run or line_clear.purpose(case) == case.move.purpose


only_work_trains_in_block = guards.no_line_block._replace(
    message=_("The %(line)s line is under a line block. Only a material train or trolley may enter it."),
    holds=lambda case: not case.line.blocked or effects.train_type(case) in guards.WORK_TRAINS,
    field="train_type",
    needed=lambda case: case.line.blocked,
)


@needs("timings_repeated", "BWM 9.7(c)", _("Repeat the last three trains' timings to the Controller, and say so."))
def needs_timings(case: Case) -> bool:
    return _means(case) == "control"


@needs("controller", "BWM 9.7(b)", _("Give the name of the Controller who passed the message."))
def needs_controller(case: Case) -> bool:
    return _means(case) == "control"


def _identity_due(case: Case) -> bool:
    # A fresh number for a misheard one is part of a call whose identity is already proved.
    return _means(case) in INDIRECT_MEANS and bool(case.state.recent) and case.move.paper != "replied"


needs_last_pns = needs(
    "last_pns", "BWM 9.8(i)(g)", _("Have %(other)s read out the last three trains' Private Numbers, and type them.")
)(_identity_due)


@guard(
    "BWM 9.8(i)(g)",
    _("Those are not the last trains' Private Numbers, oldest first. Make sure that you are speaking to %(other)s."),
    field="last_pns",
)
def identity_proved(case: Case) -> bool:
    return not _identity_due(case) or list(case.fields.get("last_pns", ())) == [it.pn for it in case.state.recent]


@guard("GR 14.18", _("No enquiry by message for %(train)s awaits a reply. %(other)s must enquire first."))
def reply_due(case: Case) -> bool:
    move = case.move
    misheard = move.paper == "replied" and move.pn and not move.pn.repeated and move.pn.entry in case.step.spent_pns
    return move.paper == "enquired" or bool(misheard)


@guard("BWM 9.8(i)(e)", _("No ticket is due for %(train)s. On a suspended line, enquiry and reply come first."))
def ticket_due(case: Case) -> bool:
    return case.move.paper == "replied" if case.line.suspended else case.move.needs_ticket


@guard("BWM 9.8(i)(b)", _("%(train)s holds no Paper Line Clear Ticket, so there is none to spoil."))
def ticket_out(case: Case) -> bool:
    return case.move.authority in TICKETS


@guard("BWM 9.2(ii)", _("%(train)s is already to go on a ticket. Issue it."))
def signal_still_trusted(case: Case) -> bool:
    return not case.move.needs_ticket


def _enquire(case: Case) -> State:
    if case.move.run:  # so it was still at the station after the failure, whatever becomes of this enquiry
        return case.change_move(paper="enquired", needs_ticket=True)
    return line_clear.begin_enquiry(case, "enquired")


def _reply(case: Case) -> State:
    state = case.change_move(stage=CLEARED, paper="replied", pn=case.pn, means=_means(case))
    return effects.remember(state, case.move, case.pn)


def _ticket(case: Case) -> str:
    if case.state.single_line:
        return "T/D 602"
    return "T/C 1425" if case.layout.direction(case.move.origin) == "up" else "T/D 1425"


def _issue_ticket(case: Case) -> State:
    return case.change_move(pn=effects.repeated(case.move.pn), **effects.written(case, _ticket(case)))


def _ticket_facts(case: Case) -> dict[str, Any]:
    facts: dict[str, Any] = {"means": case.move.means}
    if working := case.state.single_line:
        facts["wrong_line"] = case.station != case.layout.sender(case.line.name)
        if case.station not in working.sent_from:
            facts["first_train_kmh"] = FIRST_TRAIN_KMH
    return facts


def _reply_facts(case: Case) -> dict[str, Any]:
    # The entries stand for their numbers, one of which may still be a secret.
    checked = [train.pn_entry for train in case.state.recent] if _identity_due(case) else []
    return {"means": _means(case), "identity_entries": checked}


_BY_MESSAGE = (on_paper, guards.not_interrupted, guards.acknowledged, means_adopted)
_ABOUT_TO_LEAVE = (guards.known_train, guards.not_a_shunt, guards.by_origin, guards.has_line_clear)
_MAY_LEAVE = (*_ABOUT_TO_LEAVE, guards.not_barred, guards.not_cancelling, guards.acknowledged)

ROWS = (
    Rule(
        "enquire_on_paper",
        _("Enquire by message"),
        "BWM 9.8(i)(a)",
        "S",
        required=("train",),
        optional=(*line_clear.ENQUIRY_FIELDS, "timings_repeated", "controller", "gates", "book_serial"),
        guards=(
            line_clear.by_enquiring_end,
            *_BY_MESSAGE,
            line_free_or_kept,
            *line_clear.ENQUIRY_GUARDS,
            same_purpose,
            only_work_trains_in_block,
            needs_timings,
        ),
        effect=_enquire,
        about="line_or_movement",
        begins_run=True,
        red=always,
        forms=lambda case: ("T/A 1425",),
        facts=lambda case: {"means": _means(case)},
    ),
    Rule(
        "reply_on_paper",
        _("Give Line Clear by message"),
        "BWM 9.8(i)(a), (g)",
        "R",
        required=("train",),
        optional=("pn", "last_pns", "timings_repeated", "controller", "gates", "book_serial"),
        guards=(
            *_BY_MESSAGE,
            guards.known_train,
            guards.by_giver,
            reply_due,
            guards.no_danger,
            guards.not_barred,
            guards.not_cancelling,
            guards.approach_clear,
            needs_timings,
            needs_controller,
            needs_last_pns,
            identity_proved,
        ),
        effect=_reply,
        red=always,
        forms=lambda case: ("T/B 1425",),
        gives_pn=always,
        facts=_reply_facts,
    ),
    Rule(
        "issue_ticket",
        _("Issue Paper Line Clear Ticket"),
        "BWM 9.8(i)",
        "S",
        required=("train", "pn", "loco_pilot"),
        optional=("signals", "gates", "book_serial"),
        guards=(*_MAY_LEAVE, guards.no_authority_out, ticket_due),
        effect=_issue_ticket,
        red=always,
        forms=lambda case: (_ticket(case),),
        repeats_pn=lambda case: case.move.pn,
        facts=_ticket_facts,
    ),
    Rule(
        "spoil_ticket",
        _("Cancel a spoiled ticket"),
        "BWM 9.8(i)(b)",
        "S",
        required=("reason",),
        optional=("train",),
        guards=(*_ABOUT_TO_LEAVE, guards.acknowledged, ticket_out),
        effect=lambda case: case.change_move(**effects.TAKEN_BACK),
        red=always,
    ),
    Rule(
        "lss_failed",
        _("Last Stop Signal failed"),
        "BWM 9.2(ii)",
        "S",
        optional=("train", "details"),
        guards=(guards.on_instrument, *_MAY_LEAVE, signal_still_trusted, guards.no_authority_out),
        effect=lambda case: case.change_move(needs_ticket=True),
        red=always,
    ),
)

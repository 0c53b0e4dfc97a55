"""Line Clear by message and the Paper Line Clear Ticket (BWM 9.3 to 9.8)."""

from typing import Any

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Message, OneOf, Particular, Rule, Turn, always, guard, needs, only, own_line
from interlock.rules import gates, line_clear, reception
from interlock.rules.running import FIRST_TRAIN_KMH, is_trolley
from interlock.senders import By
from interlock.state import CLEARED, Hazard, State
from interlock.words import _

TICKETS = ("T/C 1425", "T/D 1425", "T/D 602")
MOTOR_TROLLEY_PERMIT = "T/A 1525"  # in place of a ticket (SR 15.25.7.2)
INDIRECT_MEANS = ("railway_phone", "control", "vhf")


def _means(case: Case) -> str:
    return case.state.failure.means if case.state.failure and case.line.suspended else ""


@guard(
    after("BWM 9.3(1)"),
    _("The instrument is in use on the %(line)s line. Obtain Line Clear on it, or suspend it first."),
)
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


line_free_or_kept = line_clear.line_free.unless(
    _keeps_line, _("A train that had Line Clear on the instrument keeps the line, and has it confirmed by message.")
)


@guard(
    OWN_POLICY,
    _("%(train)s got its Line Clear for another purpose. Give that purpose, or cancel it first."),
    field="purpose",
    needed=lambda case: case.move.is_shunt,
)
def same_purpose(case: Case) -> bool:
    return not case.move.run or line_clear.purpose(case) == case.move.purpose


@guard(
    after("BWM 6.13(m), SR 15.06"),
    _("The %(line)s line is under a line block. Only a material train or trolley may enter it: choose its type."),
    code=guards.no_line_block.code,
    field="train_type",
    needed=lambda case: case.line.blocked,
)
def only_work_trains_in_block(case: Case) -> bool:
    return not case.line.blocked or case.fields.get("train_type") in guards.WORK_TRAINS


@needs("timings_repeated", "BWM 9.7(c)", _("Repeat the last three trains' timings to the Controller, and say so."))
def needs_timings(case: Case) -> bool:
    return _means(case) == "control"


@needs("controller", "BWM 9.7(b)", _("Give the name of the Controller who passed the message."))
def needs_controller(case: Case) -> bool:
    return _means(case) == "control"


def _identity_due(case: Case) -> bool:
    # A fresh number for a misheard one is part of a call whose identity is already proved.
    return _means(case) in INDIRECT_MEANS and bool(case.state.recent) and case.move.paper != "replied"


def _identity_wanted(case: Case) -> bool:
    """It is wanted, but not demanded, where only SCR's book asks for it, or only the paper book has the numbers."""
    state, scr = case.state, case.layout.rule_book.identity_on_station_phone
    by_this_means = _means(case) in INDIRECT_MEANS or (scr and _means(case) == "station_phone")
    return by_this_means and bool(state.recent or state.gapped) and case.move.paper != "replied"


def _identity_checked(case: Case) -> bool:
    return _identity_due(case) or (_identity_wanted(case) and "last_pns" in case.fields)


needs_last_pns = needs(
    "last_pns", "BWM 9.8(i)(g)", _("Have %(other)s read out the last three trains' Private Numbers, and type them.")
)(_identity_due)


@guard(
    "BWM 9.8(i)(g)",
    _("Those are not the last trains' Private Numbers, oldest first. Make sure that you are speaking to %(other)s."),
    field="last_pns",
)
def identity_proved(case: Case) -> bool:
    if not _identity_checked(case):
        return True
    typed, known = list(case.fields.get("last_pns", ())), [it.pn for it in case.state.recent]
    return (typed[max(0, len(typed) - len(known)) :] if case.state.gapped else typed) == known


@guard("BWM 9.8(i)(e)", _("No enquiry by message for %(train)s awaits a reply. %(other)s must enquire first."))
def reply_due(case: Case) -> bool:
    move = case.move
    misheard = move.paper == "replied" and move.pn and not move.pn.repeated and move.pn.entry in case.step.spent_pns
    return move.paper == "enquired" or bool(misheard) or (move.paper == "replied" and move.doubted)


@guard("BWM 9.8(i)(e)", _("No ticket is due for %(train)s. On a suspended line, enquiry and reply come first."))
def ticket_due(case: Case) -> bool:
    move = case.move
    if case.line.suspended:
        return move.paper == "replied" or (move.from_book and not move.paper)
    return move.needs_ticket or guards.signal_has_failed(case)


needs_token_back = needs("recovered", "GR 14.08, 14.12", _("%(train)s holds a token. Take it back, and say so."))(
    effects.token_out
)


@guard(OWN_POLICY, _("%(train)s holds no Paper Line Clear Ticket, so there is none to spoil."))
def ticket_out(case: Case) -> bool:
    return case.move.authority in (*TICKETS, MOTOR_TROLLEY_PERMIT)


@guard(
    "SR 15.25.7.2",
    _("%(train)s was not offered by message as a trolley, so it goes on an ordinary ticket."),
    field="motor_trolley",
)
def offered_as_trolley(case: Case) -> bool:
    return not case.fields.get("motor_trolley") or bool(is_trolley.holds(case) and case.move.paper)


def _failed_here(case: Case) -> list[Hazard]:
    return [it for it in case.reported(hazards.LSS_FAILED) if it.station == case.station]


@guard(OWN_POLICY, _("No failure of the Last Stop Signal at %(station)s stands on the %(line)s line."))
def signal_failure_stands(case: Case) -> object:
    return _failed_here(case)


@guard("SR 3.68.3", _("The signal is disconnected under a T/351. S&T must give the reconnection notice first."))
def signal_connected(case: Case) -> bool:
    return not any(it.station == case.station for it in case.reported(hazards.LSS_DISCONNECTED))


def _signal_failed(case: Case) -> State:
    state = case.change_move(needs_ticket=True)
    failed = Hazard(case.step.seq, hazards.LSS_FAILED, case.station)
    return state if _failed_here(case) else hazards.add(state, own_line(case), failed)


@guard(OWN_POLICY, _("%(train)s is already to go on a ticket. Issue it."))
def signal_still_trusted(case: Case) -> bool:
    return not case.move.needs_ticket


def _enquire(case: Case) -> State:
    if case.move.run:  # so it was still at the station after the failure, whatever becomes of this enquiry
        return case.change_move(paper="enquired", needs_ticket=True)
    return line_clear.begin_enquiry(case, "enquired")


def _reply(case: Case) -> State:
    state = case.change_move(stage=CLEARED, paper="replied", pn=case.pn, means=_means(case), doubted=False)
    return effects.remember(state, case.move, case.pn)


def ticket_form(case: Case, origin: str) -> str:
    if case.fields.get("motor_trolley") and not case.state.single_line:  # only T/D 602 warns of the wrong line
        return MOTOR_TROLLEY_PERMIT
    return "T/D 602" if case.state.single_line else case.layout.ticket(origin)


def _issue_ticket(case: Case) -> State:
    if case.fields.get("recovered") and effects.token_out(case):
        case = case.then(effects.count_tokens(case, case.station, +1))
        case = case.then(case.change_move(token="", token_recovered=True))
    paper = "replied" if case.move.from_book and case.line.suspended else case.move.paper
    written = effects.written(case, ticket_form(case, case.move.origin))
    return case.change_move(pn=effects.repeated(case.move.pn), paper=paper, misnamed=False, **written)


def _ticket_facts(case: Case) -> dict[str, Any]:
    facts: dict[str, Any] = {"means": case.move.means}
    if working := case.state.single_line:
        facts["wrong_line"] = case.station != case.layout.sender(case.line.name)
        if case.station not in working.sent_from:
            facts["first_train_kmh"] = FIRST_TRAIN_KMH
    elif case.line.repaired:
        facts["first_train_kmh"] = FIRST_TRAIN_KMH
    if guards.signal_has_failed(case):
        facts["signal_failed"] = True
    return facts


def _reply_facts(case: Case) -> dict[str, Any]:
    # The entries stand for their numbers, one of which may still be a secret.
    checked = [train.pn_entry for train in case.state.recent] if _identity_checked(case) else []
    return {"means": _means(case), "identity_entries": checked}


_BY_MESSAGE = (on_paper, guards.not_interrupted, guards.acknowledged, means_adopted)
_ABOUT_TO_LEAVE = (guards.known_train, guards.not_a_shunt, guards.by_origin, guards.has_line_clear)
_MAY_LEAVE = (*_ABOUT_TO_LEAVE, guards.not_barred, guards.not_cancelling, guards.acknowledged)

ROWS = (
    Rule(
        "enquire_on_paper",
        _("Enquire by message"),
        "BWM 9.8(i)(a)",
        By.SENDING_END,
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
        bells=("1", "2"),
        forms=only("T/A 1425"),
        particulars=(
            Particular("until", lambda case: not case.move.run, line_clear.DURATION.only_with),
            Particular("controller", lambda case: _means(case) == "control"),
        ),
        facts=lambda case: {"means": _means(case)},
        changes=_(
            "A movement begins and awaits a reply. One that had Line Clear on the instrument now needs a ticket."
        ),
        columns=("enquired", "asked"),
        is_enquiry=True,
        offers_train=True,
        pressing=Turn(130, lambda case: case.move.run and not case.move.from_book),
        ready=Turn(40, guards.by_sending_end.holds),
        message=Message("%(purpose)s is asked for %(train)s%(on_line)s at %(time)s%(until)s.", "before_a_shunt"),
    ),
    Rule(
        "reply_on_paper",
        _("Give Line Clear by message"),
        "BWM 9.8(i)(a), (g)",
        By.RECEIVING_END,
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
            *reception.READY_TO_RECEIVE,
            *gates.BEFORE_GIVING,
            needs_timings,
            needs_controller,
            needs_last_pns,
            identity_proved,
        ),
        effect=_reply,
        red=always,
        bells=("2",),
        forms=only("T/B 1425"),
        particulars=(Particular("last_pns", _identity_wanted),),
        gives_pn=always,
        facts=_reply_facts,
        changes=_("The movement holds the line under a Private Number. It cannot start without a written authority."),
        columns=("line_clear",),
        gives_line_clear_pn=True,
        pressing=Turn(80),
        message=Message("%(purpose)s is allowed for %(train)s%(on_line)s at %(time)s%(until)s.", "before_a_shunt"),
    ),
    Rule(
        "issue_ticket",
        _("Issue Paper Line Clear Ticket"),
        "BWM 9.8(i)",
        By.SENDING_END,
        required=("train", "pn", "loco_pilot"),
        optional=("signals", "gates", "book_serial", "recovered", "motor_trolley"),
        guards=(
            *_MAY_LEAVE,
            guards.not_doubted,
            *guards.INSTRUMENT_IN_HAND,
            guards.no_authority_out,
            ticket_due,
            gates.gates_closed,
            needs_token_back,
            offered_as_trolley,
        ),
        effect=_issue_ticket,
        red=always,
        forms=OneOf((*TICKETS, MOTOR_TROLLEY_PERMIT), lambda case: (ticket_form(case, case.move.origin),)),
        repeats_pn=lambda case: case.move.pn,
        facts=_ticket_facts,
        changes=_("The train holds its ticket, and may enter the section."),
        may_detain_train=True,
        pressing=Turn(170),
    ),
    Rule(
        "spoil_ticket",
        _("Cancel a spoiled ticket"),
        "BWM 9.8(i)(b)",
        By.SENDING_END,
        required=("reason",),
        optional=("train",),
        guards=(*_ABOUT_TO_LEAVE, guards.acknowledged, ticket_out),
        effect=lambda case: case.change_move(**effects.TAKEN_BACK),
        red=always,
        changes=_("The ticket is cancelled. The train keeps its Line Clear, and needs a fresh ticket."),
        pressing=Turn(140, lambda case: case.move.misnamed),
    ),
    Rule(
        "lss_failed",
        _("Last Stop Signal failed"),
        "BWM 9.2(ii), SCR BWM C 8.1, B 8.1(e)",
        By.SENDING_END,
        optional=("train", "details"),
        guards=(guards.on_instrument, *_MAY_LEAVE, signal_still_trusted, guards.no_authority_out),
        effect=_signal_failed,
        red=always,
        changes=_("Every train from this end on this line needs a ticket, until the signal is put right."),
        told_to_failure_register=True,
        message=Message(
            "The Last Stop Signal at %(station)s failed for train %(train)s, which will leave on a ticket."
        ),
    ),
    Rule(
        "lss_restored",
        _("Last Stop Signal put right"),
        after("SR 3.68.4"),
        By.ANY_AT_SENDING_END,
        required=("certified_by",),
        guards=(signal_failure_stands, signal_connected),
        effect=lambda case: hazards.lift(case.state, own_line(case), _failed_here(case).__contains__),
        about="line",
        any_station_master=True,
        red=always,
        changes=_("Later trains from this end start on the signal again."),
        told_to_failure_register=True,
        message=Message("The Last Stop Signal at %(station)s is put right at %(time)s. Certified by %(certified_by)s."),
    ),
)

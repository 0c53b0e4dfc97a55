"""An end that keeps a paper book, and taking up the register again after an outage."""

from typing import Any, cast

from interlock import effects, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import STATION_MASTER, Particular, Rule, Turn, always, guard, needs, own_line
from interlock.rules import cancelling, danger, shunting, tickets
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Movement, Purpose, Stage, State
from interlock.words import _

# A gap entry stands in for a line's missing steps, never for the other end's answer to these.
_ALWAYS_ANSWERED = ("emergency", "irregularity", "suspend", "take_charge", "token_lost", "start_single_line")
# A movement is known by the entry that began it. Where one gap entry begins several, each further one adds this.
FURTHER_RUN = 10**12
_ACCOUNTED_FOR = ("recovered", "key_restored", "last_portion")


def _named_side(case: Case) -> int:
    return case.layout.side(case.fields["end"])


def mark(case: Case, on_paper: bool, since: int = 0) -> State:
    side = _named_side(case)
    return case.state.with_end(side, case.state.ends[side]._replace(on_paper=on_paper, paper_since=since))


@guard(OWN_POLICY, _("One end is already kept on paper. Somebody must be left to keep this register."))
def both_ends_electronic(case: Case) -> bool:
    return not any(end.on_paper for end in case.state.ends)


@guard(OWN_POLICY, _("Neither end is kept on paper."))
def an_end_on_paper(case: Case) -> bool:
    return any(end.on_paper for end in case.state.ends)


@guard(OWN_POLICY, _("That end is not the one kept on paper. Choose the other."), field="end")
def that_end_on_paper(case: Case) -> bool:
    return case.state.ends[_named_side(case)].on_paper


@guard(OWN_POLICY, _("Only the Station Master in charge can mark an end as kept on paper. Take charge first."))
def in_charge_or_admin(case: Case) -> bool:
    return case.step.role == "admin" or case.end.in_charge == case.step.staff


@guard(OWN_POLICY, _("A gap entry for the %(line)s line awaits its second signature. Sign or withdraw that one."))
def no_gap_awaited(case: Case) -> bool:
    return not any(signal.action == "gap" and signal.line == case.line.name for signal in case.state.awaited)


@needs("train", OWN_POLICY, _("Name the train that holds the line."))
def needs_train(case: Case) -> bool:
    return case.fields.get("holds", "line_closed") != "line_closed" and "trains" not in case.fields


@guard(
    after("SR 6.02.3(14)"),
    _("Several trains are recorded as inside. List every train that is still there, in the order that they left."),
    field="trains",
)
def every_train_named(case: Case) -> bool:
    several = sum(move.stage == ENTERED for move in case.line.moves) > 1
    return not several or case.fields["holds"] == "line_closed" or "trains" in case.fields


@guard(OWN_POLICY, _("The list of trains does not agree with the rest of this entry. Check it."), field="trains")
def trains_agree(case: Case) -> bool:
    trains = case.fields.get("trains")
    if not trains:
        return True
    each_once = len(set(trains)) == len(trains)
    return each_once and case.fields["holds"] != "line_closed" and case.fields.get("train", trains[0]) in trains


@needs("from", OWN_POLICY, _("Trains use this line both ways. Name the station that the train starts from."))
def needs_origin(case: Case) -> bool:
    return case.two_way and case.fields.get("holds", "line_closed") != "line_closed"


def _gap_origin(case: Case) -> str:
    sender = case.layout.sender(case.line.name)
    if case.fields.get("purpose") == "block_back" and not case.two_way:
        return case.layout.other(sender)
    return sender if case.fields["holds"] == "line_clear" and not case.two_way else danger.stated_origin(case)


@guard(OWN_POLICY, _("No train from that end can hold Line Clear on the %(line)s line. Check the line."), field="from")
def line_clear_in_right_direction(case: Case) -> bool:
    if case.two_way or case.fields["holds"] != "line_clear" or case.fields.get("purpose") == "block_back":
        return True
    return case.fields.get("from") in (None, case.layout.sender(case.line.name))


def _authority_from_book(case: Case, move: Movement) -> dict[str, Any]:
    """What the Loco Pilot holds that was written in the paper book, or drawn from the instrument meanwhile."""
    signal, held = case.signal, {}
    if signal.term("token") and case.layout.instrument.has_tokens and not move.token:
        held["token"] = signal.term("token")
    if move.authority or not signal.term("book_serial"):
        return held
    if move.is_shunt:
        form = shunting.ORDER
    elif case.state.interrupted:
        form = case.layout.conditional_ticket(move.origin) if case.two_way else "T/C 602"
    else:
        form = tickets.ticket_form(case, move.origin)
    by_message = case.line.suspended and not case.state.interrupted
    return {**held, "authority": form, "authority_entry": signal.entry, "paper": "replied" if by_message else ""}


def _agreed_holders(case: Case) -> tuple[Movement, ...]:
    """Of several trains, only the last can still be waiting with its authority."""
    signal = case.signal
    if signal.term("holds") == "line_closed":
        return ()
    names = signal.term("trains").split(",") if signal.term("trains") else [signal.train]
    known = {move.train: move for move in case.line.moves}
    moves = []
    for place, name in enumerate(names):
        waiting = signal.term("holds") == "line_clear" and name == names[-1]
        moves.append(_holder(case, known.get(name), name, place, CLEARED if waiting else ENTERED))
    *ahead, last = moves
    last = last._replace(**_authority_from_book(case, last))
    return (*ahead, last if last.stage == ENTERED or _may_follow(last, ahead) else last._replace(barred=True))


def _may_follow(move: Movement, ahead: list[Movement]) -> bool:
    """No Line Clear leads into an occupied section. Only relief does, and what the rules let follow a sound train."""
    running_ahead = all((it.purpose, it.origin, it.assisted) == ("train", move.origin, False) for it in ahead)
    follows = move.behind or move.authority in cancelling.WITHOUT_LINE_CLEAR
    return not ahead or move.purpose == "relief" or (follows and running_ahead)


def _holder(case: Case, known: Movement | None, train: str, place: int, stage: Stage) -> Movement:
    signal, origin = case.signal, case.signal.term("origin")
    left_at = ((known and known.left_at) or case.step.at) if stage == ENTERED else 0
    # One of several may be a relief engine from the other end, which `from` cannot say.
    same_way = known and (known.origin == origin or (signal.term("trains") and known.stage == ENTERED))
    if known and same_way and known.stage in (CLEARED, stage):  # it keeps the authority it has
        return known._replace(stage=stage, left_at=left_at, cancelling="", doubted=False)
    run = signal.run if train == signal.train else signal.entry + FURTHER_RUN * (place + 1)
    from_book = stage == CLEARED and case.line.suspended and not case.state.interrupted
    means = case.state.failure.means if from_book and case.state.failure else ""
    purpose = cast(Purpose, signal.term("purpose") or "train")
    move = Movement(run, train, origin, origin, stage, purpose, left_at=left_at, from_book=from_book, means=means)
    if known is None:
        return move
    divided = known.divided and stage == ENTERED  # otherwise its portion becomes a hazard of the line
    return move._replace(run=known.run, token=known.token, shunt_key=known.shunt_key, divided=divided)


def taken_up(case: Case, moves: tuple[Movement, ...]) -> State:
    # Nobody knows when the last train entered during the gap, so a following one waits from now.
    line = case.line._replace(moves=moves, opening=None, reset="", reset_by="", last_entered=case.moment)
    shut = case.state.single_line is not None and not case.two_way
    if line.danger or line.blocked or shut or hazards.of_kind(line.hazards, *hazards.UNACCOUNTED):
        line = effects.bar(line)
    awaited = tuple(it for it in case.state.awaited if line.name not in it.holds or it.action in _ALWAYS_ANSWERED)
    return case.state.with_line(line)._replace(awaited=awaited)


def _gap_signed(case: Case) -> State:
    if case.line.alarm > case.signal.entry:
        return case.state
    moves, state = _agreed_holders(case), case.state
    kept = {move.run: move for move in moves}
    for old in case.line.moves:
        for hazard in effects.left_over(case, old):
            if old.run not in kept or (hazard.kind == hazards.PORTION and not kept[old.run].divided):
                state = hazards.add(state, own_line(case), hazard)
    # The last three trains are now those of the paper book.
    return taken_up(case.then(state), moves)._replace(recent=(), gapped=True)


ROWS = (
    Rule(
        "keep_on_paper",
        _("Mark an end as kept on paper"),
        OWN_POLICY,
        By.ADMIN_OR_IN_CHARGE,
        required=("end", "reason"),
        guards=(in_charge_or_admin, both_ends_electronic),
        effect=lambda case: mark(case, on_paper=True, since=case.step.seq),
        about="section",
        roles=("admin", *STATION_MASTER),
        any_station_master=True,
        red=always,
        changes=_("That end keeps a paper book, and the other end records its signals as heard."),
    ),
    Rule(
        "leave_paper",
        _("Bring an end back from paper"),
        OWN_POLICY,
        By.ADMIN_OR_ANY,
        required=("end",),
        guards=(an_end_on_paper, that_end_on_paper),
        effect=lambda case: mark(case, on_paper=False),
        facts=lambda case: {"paper_since": case.state.ends[_named_side(case)].paper_since},
        about="section",
        roles=("admin", *STATION_MASTER),
        any_station_master=True,
        red=always,
        changes=_("That end makes its own entries here again."),
        pressing=Turn(20, lambda case: case.end.on_paper),
    ),
    Rule(
        "gap",
        _("Gap entry"),
        OWN_POLICY,
        By.EITHER_END,
        required=("pages", "holds"),
        optional=("train", "trains", "from", "purpose", "reason", "book_serial", "token", *_ACCOUNTED_FOR),
        guards=(
            no_gap_awaited,
            needs_train,
            every_train_named,
            trains_agree,
            needs_origin,
            line_clear_in_right_direction,
        ),
        particulars=tuple(
            Particular(it.field, it.when, only_with=("holds", "line_closed"))
            for it in (
                *danger.ACCOUNTING,
                Particular("last_portion", lambda case: any(m.divided for m in case.line.moves)),
            )
        ),
        about="line",
        begins_run=True,
        red=always,
        facts=lambda case: {"origin": _gap_origin(case)},
        awaits=always,
        settle=_gap_signed,
        terms=("holds", "origin", "purpose", "trains", "book_serial", "token", *_ACCOUNTED_FOR),
        never_alone=True,
        changes=_("Once acknowledged, the line holds what the paper book says. Every hazard on it still stands."),
    ),
)

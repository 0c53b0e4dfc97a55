"""An end that keeps a paper book, and taking up the register again after an outage."""

from interlock import effects
from interlock.case import Case
from interlock.rule import STATION_MASTER, Rule, always, guard, needs
from interlock.rules import danger
from interlock.state import CLEARED, ENTERED, Movement, State
from interlock.words import _

# A gap entry stands in for a line's missing steps, never for the other end's answer to these.
_ALWAYS_ANSWERED = ("emergency", "irregularity", "suspend", "take_charge", "token_lost", "start_single_line")


def _named_side(case: Case) -> int:
    return case.layout.side(case.fields["end"])


def _mark(case: Case, on_paper: bool) -> State:
    side = _named_side(case)
    return case.state.with_end(side, case.state.ends[side]._replace(on_paper=on_paper))


@guard("GR 14.07", _("One end is already kept on paper. Somebody must be left to keep this register."))
def both_ends_electronic(case: Case) -> bool:
    return not any(end.on_paper for end in case.state.ends)


@guard("GR 14.07", _("Neither end is kept on paper."))
def an_end_on_paper(case: Case) -> bool:
    return any(end.on_paper for end in case.state.ends)


@guard("GR 14.07", _("That end is not the one kept on paper. Choose the other."), field="end")
def that_end_on_paper(case: Case) -> bool:
    return case.state.ends[_named_side(case)].on_paper


@guard("GR 14.07", _("Only the Station Master in charge can mark an end as kept on paper. Take charge first."))
def in_charge_or_admin(case: Case) -> bool:
    return case.step.role == "admin" or case.end.in_charge == case.step.staff


@guard("GR 14.06", _("A gap entry for the %(line)s line awaits its second signature. Sign or withdraw that one."))
def no_gap_awaited(case: Case) -> bool:
    return not any(signal.action == "gap" and signal.line == case.line.name for signal in case.state.awaited)


@needs("train", "GR 14.07", _("Name the train that holds the line."))
def needs_train(case: Case) -> bool:
    return case.fields.get("holds", "line_closed") != "line_closed"


@needs("from", "GR 14.07", _("Trains use this line both ways. Name the station that the train starts from."))
def needs_origin(case: Case) -> bool:
    return case.two_way and case.fields.get("holds", "line_closed") != "line_closed"


def _gap_origin(case: Case) -> str:
    sender = case.layout.sender(case.line.name)
    if case.fields.get("purpose") == "block_back" and not case.two_way:
        return case.layout.other(sender)
    return sender if case.fields["holds"] == "line_clear" and not case.two_way else danger.stated_origin(case)


@guard("BWM 6.6", _("No train from that end can hold Line Clear on the %(line)s line. Check the line."), field="from")
def line_clear_in_right_direction(case: Case) -> bool:
    if case.two_way or case.fields["holds"] != "line_clear" or case.fields.get("purpose") == "block_back":
        return True
    return case.fields.get("from") in (None, case.layout.sender(case.line.name))


def _agreed_holder(case: Case) -> tuple[Movement, ...]:
    signal = case.signal
    if signal.term("holds") == "line_closed":
        return ()
    origin, stage = signal.term("origin"), ENTERED if signal.term("holds") == "train_on_line" else CLEARED
    move = case.move
    left_at = (move.left_at or case.step.at) if stage == ENTERED else 0
    if move.origin == origin and move.stage in (CLEARED, stage):  # it keeps the authority it has
        return (move._replace(stage=stage, left_at=left_at, cancelling=""),)
    purpose = signal.term("purpose") or "train"
    return (Movement(signal.run, signal.train, origin, origin, stage, purpose, left_at=left_at),)


def _gap_signed(case: Case) -> State:
    line, signal = case.line, case.signal
    if line.alarm > signal.entry:
        return case.state
    # Nobody knows when the last train entered during the gap, so a following one waits from now.
    line = line._replace(moves=_agreed_holder(case), opening=None, reset="", reset_by="", last_entered=case.moment)
    shut = case.state.single_line is not None and not case.two_way
    if line.danger or line.blocked or shut:
        line = effects.bar(line)
    awaited = tuple(it for it in case.state.awaited if line.name not in it.holds or it.action in _ALWAYS_ANSWERED)
    return case.state.with_line(line)._replace(awaited=awaited)


ROWS = (
    Rule(
        "keep_on_paper",
        _("Mark an end as kept on paper"),
        "GR 14.07",
        "admin, or the SM in charge",
        required=("end", "reason"),
        guards=(in_charge_or_admin, both_ends_electronic),
        effect=lambda case: _mark(case, True),
        about="section",
        roles=("admin", *STATION_MASTER),
        any_station_master=True,
        red=always,
    ),
    Rule(
        "leave_paper",
        _("Bring an end back from paper"),
        "GR 14.07",
        "admin, or any SM",
        required=("end",),
        guards=(an_end_on_paper, that_end_on_paper),
        effect=lambda case: _mark(case, False),
        about="section",
        roles=("admin", *STATION_MASTER),
        any_station_master=True,
        red=always,
    ),
    Rule(
        "gap",
        _("Gap entry"),
        "GR 14.07",
        "either",
        required=("pages", "holds"),
        optional=("train", "from", "purpose", "reason"),
        guards=(no_gap_awaited, needs_train, needs_origin, line_clear_in_right_direction),
        about="line",
        begins_run=True,
        red=always,
        facts=lambda case: {"origin": _gap_origin(case)},
        awaits=always,
        settle=_gap_signed,
        terms=("holds", "origin", "purpose"),
        never_alone=True,
    ),
)

"""Nominating, blocking and clearing a running line (GR 5.09, SR 5.19, SCR BWM C 3.2(B))."""

from interlock.citations import OWN_POLICY, after
from interlock.station.rule import Case, Rule, always, guard
from interlock.station.yard import Block, Nomination, Paper, Yard
from interlock.words import _

OBSTRUCTED_LINE = "T/509"


def _obstructed(case: Case) -> bool:
    return bool(case.fields.get("obstructed"))


@guard(
    after("GR 3.38(1)"),
    _("Line %(line)s is nominated for %(expected)s. Choose another line, or withdraw that nomination first."),
    "running_line",
)
def line_not_nominated(case: Case) -> bool:
    return not case.line.nomination or (case.line.expected == case.train and _obstructed(case))


@guard(
    "SR 5.19.2, GR 5.09",
    _("Line %(line)s is blocked: %(blocks)s. Choose another line, or receive %(train)s on it with a T/509."),
    "running_line",
)
def line_not_blocked(case: Case) -> bool:
    return not case.line.blocks or _obstructed(case)


@guard(
    "GR 3.38(1), 5.09",
    _("Line %(line)s is occupied by %(standing)s. Choose another line, or receive %(train)s on it with a T/509."),
    "running_line",
)
def line_not_occupied(case: Case) -> bool:
    return not case.line.trains or _obstructed(case)


@guard(
    after("GR 5.09"),
    _("Line %(line)s is not recorded as obstructed. Record what blocks it first, or nominate it without a T/509."),
    "obstructed",
)
def obstruction_recorded(case: Case) -> bool:
    return case.line.is_obstructed or not _obstructed(case)


@guard("GR 5.09", _("A T/509 is written to the Loco Pilot. Give the name."), "loco_pilot")
def needs_loco_pilot(case: Case) -> bool:
    return "loco_pilot" in case.fields or not _obstructed(case)


@guard(
    after("GR 5.09"),
    _("The Loco Pilot of %(train)s holds a %(forms)s. Take it back and cancel it first."),
)
def no_form_out(case: Case) -> bool:
    return not case.yard.admitting(case.train)


@guard(OWN_POLICY, _("No running line is nominated for %(train)s. Check the train's number."), "train")
def train_nominated(case: Case) -> bool:
    return case.train in case.yard.unplaced or any(case.train in (it.expected, it.voided) for it in case.yard.lines)


@guard(
    "GR 8.02",
    _("%(train)s has Line Clear on the strength of this line. Nominate another line for it, or cancel the Line Clear."),
)
def no_line_clear_on_it(case: Case) -> bool:
    relied_on = case.step.class_a and case.train in case.step.with_line_clear
    return not (relied_on and case.line.nomination)


@guard(OWN_POLICY, _("That entry does not block line %(line)s. Check the entry number."), "entry")
def block_stands(case: Case) -> bool:
    return "entry" not in case.fields or any(it.entry == case.fields["entry"] for it in case.line.blocks)


@guard(OWN_POLICY, _("A late entry cannot go before the last entry on line %(line)s. Check the time."), "at")
def in_time_order(case: Case) -> bool:
    return not case.step.late or case.step.at >= case.line.last_at


def _nominate(case: Case) -> Yard:
    yard = case.yard.unexpect(case.train).change(case.line.name, nomination=Nomination(case.train, _obstructed(case)))
    papers = [Paper(case.step.seq, OBSTRUCTED_LINE, case.train, admits=True)] if _obstructed(case) else []
    return yard._replace(papers=(*yard.papers, *papers))


def _withdraw(case: Case) -> Yard:
    """One thing at a time: a train that has no line is let go only when no nomination is left to withdraw."""
    yard = case.yard.unexpect(case.train)
    return yard if case.line.nomination else yard.accounted_for(case.train)


def _block(case: Case) -> Yard:
    block = Block(case.step.seq, case.fields["reason"])
    return case.yard.void(case.line.name).change(case.line.name, blocks=(*case.line.blocks, block))


def _clear(case: Case) -> Yard:
    if "entry" in case.fields:
        left = tuple(it for it in case.line.blocks if it.entry != case.fields["entry"])
        return case.yard.change(case.line.name, blocks=left)
    return case.yard.change(case.line.name, blocks=(), trains=())


def _place(case: Case) -> Yard:
    """It frees no other line: a train of the same name may still stand there."""
    yard = case.yard.unexpect(case.train).accounted_for(case.train).without_papers(case.train, admits=True)
    return yard if case.train in case.line.trains else yard.stand(case.train, case.line.name)


ROWS = (
    Rule(
        "nominate",
        _("Nominate a running line"),
        "GR 3.38, 5.09, SCR BWM C 3.2(B)",
        required=("train", "running_line"),
        optional=("obstructed", "loco_pilot"),
        guards=(
            line_not_nominated,
            line_not_blocked,
            line_not_occupied,
            obstruction_recorded,
            no_form_out,
            needs_loco_pilot,
            in_time_order,
        ),
        effect=_nominate,
        changes=_("The line is kept for this train, and any other line that was kept for it is free."),
        form=OBSTRUCTED_LINE,
        issues=_obstructed,
        red=_obstructed,
        red_when=_("It is red if the line is obstructed."),
        places_train=True,
    ),
    Rule(
        "withdraw_nomination",
        _("Withdraw a nomination"),
        OWN_POLICY,
        required=("train",),
        optional=("reason",),
        guards=(train_nominated, no_form_out, no_line_clear_on_it, in_time_order),
        effect=_withdraw,
        changes=_("No line is kept for this train. If it arrived with no line, it is taken to stand on none."),
    ),
    Rule(
        "block_running_line",
        _("Block a running line"),
        "SR 5.19.2",
        required=("running_line", "reason"),
        effect=_block,
        changes=_("The line is blocked. A nomination to it is void, and the forms that were written on it are barred."),
        red=always,
        in_train_signal_register=True,
        any_station_master=True,
    ),
    Rule(
        "clear_running_line",
        _("Record a running line as clear"),
        "SR 5.19.2",
        required=("running_line",),
        optional=("entry",),
        guards=(block_stands, in_time_order),
        effect=_clear,
        changes=_("Every block and every train is off the line. If an entry is named, only that block ends."),
        red=always,
        in_train_signal_register=True,
    ),
    Rule(
        "place_train",
        _("Train stands on a running line"),
        after("SR 5.19.2"),
        required=("train", "running_line"),
        effect=_place,
        changes=_("The line is occupied by this train. Another train's nomination to it is void."),
        places_train=True,
        any_station_master=True,
        uses_forms=True,
    ),
)

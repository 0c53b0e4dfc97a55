"""Taking a line out of traffic for engineering work (SR 15.06)."""

from interlock import guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Rule, Turn, always, guard
from interlock.senders import By
from interlock.state import State
from interlock.words import _


@guard(OWN_POLICY, _("A line block already stands on the %(line)s line. Lift it before imposing another."))
def not_blocked(case: Case) -> bool:
    return not case.line.blocked


@guard(OWN_POLICY, _("No line block stands on the %(line)s line, so there is none to lift or extend."))
def block_stands(case: Case) -> str:
    return case.line.blocked


@guard(
    "SR 15.06.11",
    _("%(unit)s is not accounted for. Record it as out, or withdraw its request or authority, then lift the block."),
    blanks=lambda case: {"unit": case.line.units[0].train},
)
def every_unit_out(case: Case) -> bool:
    return not case.line.units


def _impose(case: Case) -> State:
    until = case.fields.get("until", "")
    return case.change_line(blocked=case.fields["reason"], block_until=until, block_entry=case.step.seq)


def _extended(case: Case) -> State:
    signal = case.signal
    return case.change_line(block_until=signal.term("until"), block_entry=signal.entry)


ROWS = (
    Rule(
        "impose_block",
        _("Impose a line block"),
        "SR 15.06",
        By.EITHER_END,
        required=("reason",),
        optional=("until",),
        guards=(not_blocked, guards.not_interrupted.citing("SR 15.06.3"), guards.line_free, guards.acknowledged),
        effect=_impose,
        about="line",
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_(
            "The line is out of traffic at once. Only a unit, or a material train or trolley on paper, may enter."
        ),
    ),
    Rule(
        "extend_block",
        _("Extend the line block"),
        "SR 15.06.2.6",
        By.EITHER_END,
        required=("until",),
        optional=("controller", "reason"),
        guards=(block_stands, guards.not_interrupted, guards.acknowledged),
        about="line",
        red=always,
        awaits=always,
        settle=_extended,
        terms=("until",),
        changes=_("Once acknowledged, the line block is due to end at the new time."),
    ),
    Rule(
        "lift_block",
        _("Lift the line block"),
        "SR 15.06.11",
        By.EITHER_END,
        required=("certified_by",),
        guards=(block_stands, guards.not_interrupted, every_unit_out, guards.line_free, guards.acknowledged),
        about="line",
        red=always,
        awaits=always,
        settle=lambda case: case.change_line(blocked="", block_until="", block_entry=0),
        changes=_("Once acknowledged, the line block is over."),
        ready=Turn(20),
    ),
)

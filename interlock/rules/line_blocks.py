"""Taking a line out of traffic for engineering work (SR 15.06)."""

from interlock import guards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Rule, Turn, always, guard
from interlock.senders import By
from interlock.words import _


@guard(OWN_POLICY, _("A line block already stands on the %(line)s line. Lift it before imposing another."))
def not_blocked(case: Case) -> bool:
    return not case.line.blocked


@guard(OWN_POLICY, _("No line block stands on the %(line)s line, so there is none to lift."))
def block_stands(case: Case) -> str:
    return case.line.blocked


ROWS = (
    Rule(
        "impose_block",
        _("Impose a line block"),
        "SR 15.06",
        By.EITHER_END,
        required=("reason",),
        optional=("until",),
        guards=(not_blocked, guards.line_free, guards.acknowledged),
        effect=lambda case: case.change_line(blocked=case.fields["reason"]),
        about="line",
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_("The line is out of traffic at once. Only a material train or trolley may enter, on paper."),
    ),
    Rule(
        "lift_block",
        _("Lift the line block"),
        "SR 15.06.11",
        By.EITHER_END,
        required=("certified_by",),
        guards=(block_stands, guards.not_interrupted, guards.line_free, guards.acknowledged),
        about="line",
        red=always,
        awaits=always,
        settle=lambda case: case.change_line(blocked=""),
        changes=_("Once acknowledged, the line block is over."),
        ready=Turn(20),
    ),
)

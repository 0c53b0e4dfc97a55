"""What the station itself must be ready for before it gives Line Clear (GR 8.02, SCR BWM C 5.11, 5.12)."""

from interlock.case import Case
from interlock.rule import guard
from interlock.surroundings import AtStation, Runaway
from interlock.words import _


def _here(case: Case) -> AtStation:
    return next((it for it in case.step.stations if it.station == case.station), AtStation(case.station))


def _runaways(case: Case) -> list[Runaway]:
    """A Line Clear that is copied from the paper book may be from before the vehicles ran away."""
    return [it for it in _here(case).runaways if not case.step.late or it.since <= case.step.at]


@guard(
    "SCR BWM C 5.11(d)",
    _(
        "Vehicles are running away towards %(station)s in %(sections)s. Give no Line Clear until Obstruction Removed "
        "is acknowledged there."
    ),
    blanks=lambda case: {"sections": ", ".join(dict.fromkeys(it.section for it in _runaways(case)))},
)
def no_runaway_approaching(case: Case) -> bool:
    return not _runaways(case)


@guard(
    "GR 8.02",
    _("%(station)s is a class A station. Nominate a clear running line for %(train)s first."),
    code="reception_line_nominated",
)
def _line_nominated(case: Case) -> bool:
    here = _here(case)
    return not here.class_a or case.move.purpose != "train" or case.move.train in here.received


reception_line_nominated = _line_nominated.unless(
    lambda case: case.step.heard, _("A station that is kept on paper nominates in its own book.")
).unless(
    lambda case: case.step.late and case.step.at < _here(case).lines_changed_at,
    _("A Line Clear that is copied from the paper book needs none, if the running lines have changed since."),
)

READY_TO_RECEIVE = (no_runaway_approaching, reception_line_nominated)

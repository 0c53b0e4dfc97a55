"""The station's relief and its daily time check (SR 14.07, 4.01)."""

from interlock.station.rule import Rule
from interlock.station.yard import Yard
from interlock.words import _


def outstanding(yard: Yard) -> list[dict[str, str]]:
    """What the relieving Station Master must know: each item has `what`, `line` and `detail` (SR 5.19.2)."""
    items = []
    for line in yard.lines:
        items += [("blocked", line.name, it.reason) for it in line.blocks]
        items += [("occupied", line.name, train) for train in line.trains]
        items += [(what, line.name, it) for what, it in (("nominated", line.expected), ("voided", line.voided)) if it]
    items += [("unplaced", "", train) for train in yard.unplaced]
    items += [("barred" if it.barred else "form", "", f"{it.form}, {it.train}") for it in yard.papers]
    return [{"what": what, "line": line, "detail": detail} for what, line, detail in items]


TAKE_CHARGE = Rule(
    "take_charge",
    _("Take charge"),
    "BWM 6.5, SR 14.07.2",
    optional=("test", "reason", "sections"),
    changes=_("You are in charge of every instrument at the station, or of none if one section refuses."),
    any_station_master=True,
    changes_charge=True,
)
HAND_OVER = Rule(
    "hand_over",
    _("Hand over"),
    "SR 14.07.2",
    optional=("reason", "sections"),
    changes=_("You hand over every instrument at the station, or none. What is outstanding is written down."),
    changes_charge=True,
)
TIME_CHECK = Rule(
    "time_check",
    _("Time check"),
    "SR 4.01.1, 4.01.2",
    optional=("clock_error", "controller"),
    effect=lambda case: case.yard._replace(time_checked=max(case.step.at, case.yard.time_checked)),
    changes=_("The day's time check is no longer due."),
)

ROWS = (TAKE_CHARGE, HAND_OVER, TIME_CHECK)

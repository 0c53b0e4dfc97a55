"""Why a step that a Station Master may be looking for is not in the menu."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock import RULES, Rule, Step
from interlock.engine import hindrance
from register.clock_steps import allowances
from register.console.desk import Desk
from register.help.links import card_url
from register.sections import outside_facts, permissions
from register.templatetags.citations import cited


class Hindrance(NamedTuple):
    label: str
    reasons: list[str]
    card: str = ""


def hindrances(desk: Desk) -> list[Hindrance]:
    offered = {option.action for option in desk.options if option.station == desk.station}
    who = _who(desk)
    found = [
        Hindrance(_(rule.label), list(dict.fromkeys(_reasons(desk, who, rule))), card_url(rule.action))
        for rule in RULES.values()
        if rule.action not in offered and desk.staff.role in rule.roles and (not rule.fits or rule.fits(desk.layout))
    ]
    return [it for it in found if it.reasons]


def _reasons(desk: Desk, who: Step, rule: Rule) -> Iterator[str]:
    for line, fields in _subjects(desk, rule):
        if refusal := hindrance(desk.layout, desk.state, who._replace(action=rule.action, line=line, fields=fields)):
            yield f"{refusal.message(_)} ({cited(refusal.rule)})"


def _who(desk: Desk) -> Step:
    now = desk.now.timestamp()
    who = Step("", desk.station, desk.staff.staff_id, at=now, recorded_at=now, late=desk.late)
    who = who._replace(role=desk.staff.role, spent_pns=permissions.spent_pns(desk.section))
    outside = outside_facts.hazards_in_a_failure(desk.section, desk.state)
    return who._replace(clock_steps=allowances.for_waits(desk.state), elsewhere=outside)


def _subjects(desk: Desk, rule: Rule) -> list[tuple[str, dict[str, str]]]:
    if rule.about == "movement":
        return [(line.name, {"train": move.train}) for line in desk.state.lines for move in line.moves]
    if rule.on_a_line:
        return [(line.name, {}) for line in desk.state.lines]
    return [("", {})] if rule.about == "section" else []

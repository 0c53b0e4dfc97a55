"""Why a step that a Station Master may be looking for is not in the menu."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock import RULES, Rule, Step
from interlock.engine import hindrance
from register.console.desk import Desk
from register.help.links import card_url
from register.sections import permissions
from register.templatetags.citations import cited


class Hindrance(NamedTuple):
    label: str
    reasons: list[str]
    card: str = ""


def hindrances(desk: Desk) -> list[Hindrance]:
    offered = {option.action for option in desk.options if option.station == desk.station}
    who = permissions.blank_step(desk.staff, desk.section, desk.state, desk.now, desk.late)._replace(
        station=desk.station
    )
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


def _subjects(desk: Desk, rule: Rule) -> list[tuple[str, dict[str, str]]]:
    moves = [(line.name, {"train": move.train}) for line in desk.state.lines for move in line.moves]
    if rule.about == "movement":
        return moves
    if rule.about == "gate_and_movement":
        return [(line, {**train, "gate": gate.name}) for gate in desk.own_gates for line, train in moves]
    if rule.about == "gate":
        return [("", {"gate": gate.name}) for gate in desk.own_gates]
    if rule.on_a_line:
        return [(line.name, {}) for line in desk.state.lines]
    return [("", {})] if rule.about == "section" else []

"""Follows the sections' logs: copies each arrival and departure that changes a station's lines into its own log."""

import logging
from typing import Any
from uuid import UUID, uuid5

from django.db import transaction
from django.dispatch import receiver

from interlock.case import Case
from interlock.station import Decision, Rule, Step, apply, decide, events
from register.models import StationLog
from register.sections import entry_body
from register.signals import Recorded, entry_recorded
from register.stations import appending

logger = logging.getLogger(__name__)


@receiver(entry_recorded)
def follow(recorded: Recorded, station_log: StationLog | None = None, **signal: Any) -> None:
    """`station_log` is locked already. Nothing that goes wrong here may cost the Station Master the entry."""
    if station_log is None:
        return
    try:
        if event := _event(recorded):
            with transaction.atomic():
                _copy(recorded, station_log, *event)
    except Exception:
        logger.exception("%s could not be followed in the log of %s", recorded.entry, station_log)


def _event(recorded: Recorded) -> tuple[Rule, dict[str, Any]] | None:
    section, entry, before, after = recorded
    facts = entry.data.get("facts", {})
    moves = {move.run: move for line in before.lines for move in line.moves}
    move = moves.get(entry.run) or Case(section.layout, before, entry_body.step_of(entry.data, entry.pn)).move
    return events.event_of(entry.action, move, facts, after)


def _copy(recorded: Recorded, log: StationLog, rule: Rule, fields: dict[str, Any]) -> None:
    entry, yard = recorded.entry, log.yard
    if not log.lines:  # so there is no line on which to look for a train
        fields = fields | {"no_lines": True}
    step = Step(rule.action, log.seq + 1, fields, entry.at.timestamp(), late=entry.late)
    decision = decide(yard, step)
    if apply(yard, step) == yard or not isinstance(decision, Decision):
        return
    said = {name: entry.data.get(name) for name in ("staff_id", "staff_name", "at", "recorded_at", "late_reason")}
    said["id"] = str(uuid5(UUID(entry.data["id"]), log.station))
    said["follows"] = {"section": recorded.section.id, "seq": entry.seq, "hash": entry.hash}
    appending.append(log, step, decision, said, "")

"""The demo's past engineering work: line blocks with their units, cautions, and gates that fail."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from interlock.rules.gates import has_failed
from register.models import Section
from tsr.demo import upkeep
from tsr.demo.days import MINUTE, Days, Story


class Unit(NamedTuple):
    name: str
    kind: str
    end: int = 0  # where it goes in and comes out


class Block(NamedTuple):
    reason: str
    minutes: int
    units: Sequence[Unit] = ()


TAMPING = Block("Tamping", 120, [Unit("CSM 952", "track_machine")])
OVERHEAD = Block("Overhead wire inspection", 90, [Unit("TW 14", "tower_wagon", 1)])
WELDING = Block("Rail welding", 60)
SCREENING = Block(
    "Deep screening",
    180,
    [Unit("BCM 318", "track_machine"), Unit("BT 7", "material_train"), Unit("TW 21", "tower_wagon", 1)],
)


def line_block(past: Days, section: Section, block: Block, late_by: int = -12, ends: bool = True) -> Story:
    """The work ends `late_by` minutes after its time. Without `ends`, the units stay inside."""
    station, line = section.up_from_id, section.layout.instrument.lines[0]
    yield from past.claim(section)
    until = past.in_minutes(block.minutes)
    yield from past.signal(section, station, "impose_block", line=line, reason=block.reason, until=until)
    for unit in block.units:
        yield from _send(past, section, line, unit)
    others = [it for it in section.layout.instrument.lines if it != line]
    if others:
        past.release(section, *others)
    if not ends:
        return
    yield (block.minutes + late_by - 4 * len(block.units)) * MINUTE
    if others:
        yield from past.claim(section, *others)
    for unit in reversed(block.units):
        step = {"line": line, "train": unit.name, "proof": "tail_lamp"}
        yield from past.signal(section, section.ends[unit.end], "train_out", **step)
        yield MINUTE
    yield from past.signal(section, station, "lift_block", line=line, certified_by="SSE (Permanent Way)")
    if block.units:
        past.record(section, station, "certify", past.staff["SE"], **upkeep.AFTER_A_BLOCK)
        yield MINUTE
        yield from past.signal(section, station, "resume")
    past.release(section)


def _send(past: Days, section: Section, line: str, unit: Unit) -> Story:
    here, there = section.ends[unit.end], section.ends[1 - unit.end]
    step: dict[str, Any] = {"line": line, "train": unit.name}
    past.record(section, here, "ask_unit", unit=unit.kind, clear_to=here, in_charge="JE (Permanent Way)", **step)
    yield 30
    pn = past.record(section, there, "permit_unit", **step).pn
    yield 50
    pilot = f"Operator of {unit.name}"
    past.record(section, here, "issue_unit_authority", pn=pn, loco_pilot=pilot, **step)
    yield 80
    if past.needs_caution_order(section, line):
        past.record(section, here, "issue_caution_order", loco_pilot=pilot, **step)
    yield from past.signal(section, here, "train_entering", **step)


def caution(past: Days, section: Section, hours: float | None, **particulars: Any) -> Story:
    """With no `hours`, it stays in force."""
    station = section.up_from_id
    yield from past.claim(section)
    yield from past.signal(section, station, "impose_caution", **particulars)
    entry = past.state(section).cautions[-1].entry
    past.release(section)
    if hours:
        yield hours * 60 * MINUTE
        yield from past.claim(section)
        yield from past.signal(section, station, "cancel_caution", entry=entry)
        past.release(section)


def gate_failure(past: Days, section: Section, hours: float | None) -> Story:
    gate = section.gates[0]
    if has_failed(past.state(section), gate.name):
        return
    yield from past.claim(section)
    yield from past.signal(section, gate.station, "gate_failed", gate=gate.name, details="Boom broken by a lorry")
    past.release(section)
    if hours:
        yield hours * 60 * MINUTE
        yield from past.claim(section)
        yield from past.signal(section, gate.station, "gate_restored", gate=gate.name, certified_by="Signal maintainer")
        past.release(section)

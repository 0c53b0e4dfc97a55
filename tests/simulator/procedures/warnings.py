"""Level crossing gates, and the cautions that a Loco Pilot must be told of."""

from functools import partial

from tests.simulator.moves import FIRST, IF_STUCK, Event, say, say_of, setting, source
from tests.simulator.world import ENDS, WAITING, Caution

_GATES = {"1": "X", "2": "Y"}


@source(30, "gates")
def import_gates(world, console):
    def imported():
        if console.register.import_gates(_GATES):
            world.gates = _GATES

    if not world.gates and not world.trains:
        yield Event("gates_imported", None, "a gate at each end is imported", imported)


@source(40, homeward=IF_STUCK)
def work_gates(world, console):
    for train in world.trains_at(WAITING) if world.gates else ():
        for gate, keeper in world.gates.items():
            if gate in train.gates_advised:
                answer = say_of(train, keeper, "gate_closed", gate=gate, pn="58")
                yield answer.that(about=(train.tag, gate), then=partial(_shut, train, gate))
            if gate not in train.gates_shut or world.pick(*range(8)) == 0:
                advice = say_of(train, keeper, "advise_gate", gate=gate)
                yield advice.that(about=(train.tag, gate), then=partial(_advised, train, gate))


def _advised(train, gate, entry):
    train.gates_advised.add(gate)
    train.gates_shut.discard(gate)


def _shut(train, gate, entry):
    train.gates_advised.discard(gate)
    train.gates_shut.add(gate)


@source(1, "gates", trouble=True)
def gate_fails(world, console):
    for gate, keeper in world.gates.items():
        ending = "gate_restored", {"gate": gate, "certified_by": "Maintainer"}
        noted = partial(_note, world, world.lines, keeper, ending, gate)
        yield say(keeper, "gate_failed", gate=gate, details="No answer").that(about=gate, then=noted)


@source(2, "cautions", trouble=True)
def find_a_bad_place(world, console):
    line, station = world.pick("", *world.lines), world.pick(*ENDS)
    if len(world.cautions) < 3:
        caution = say(station, "impose_caution", line, km="4/2", speed=20, reason="Weld failure", each_train=True)
        yield caution.that(
            then=partial(_note, world, (line,) if line else world.lines, station, ("cancel_caution", {}), "")
        )
        line = line or world.lines[0]
        notice = say(
            station, "trolley_notice", line, train=world.new_number("PT"), km="4/2", in_charge="Track engineer"
        )
        yield notice.that(then=partial(_note, world, (line,), station, ("end_trolley_notice", {}), ""))


def _note(world, lines, station, ending, gate, entry):
    action, fields = ending
    world.cautions.append(Caution(world.tag, entry.seq, lines, (action, fields | {"entry": entry.seq}), station, gate))
    world.spread("caution", lines)
    for train in world.trains:
        train.gates_shut.discard(gate)
        train.gates_advised.discard(gate)


@source(1, homeward=FIRST)
def end_caution(world, console):
    for caution in world.cautions:
        action, fields = caution.ending
        ending = say(caution.station, action, **fields)
        yield ending.that(
            about=caution.tag, then=setting(caution, present=False), agreed=partial(_ended, world, caution)
        )


def _ended(world, caution, signal):
    world.cautions.remove(caution)
    world.spread("caution", caution.lines)


@source(15, homeward=FIRST)
def hand_over_caution_order(world, console):
    for train in world.trains_at(WAITING) if world.cautions else ():
        listed = {it.entry for it in world.cautions if train.line in it.lines}
        if not listed <= train.warned_of:
            order = say_of(train, train.origin, "issue_caution_order", loco_pilot="Loco Pilot")
            yield order.that(then=setting(train, warned_of=listed))
